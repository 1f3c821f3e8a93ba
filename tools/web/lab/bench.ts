// A lab's panel: the handout beside the editor, then the check and the archive.

import {download} from "../editor/download";
import {SavedWork} from "../editor/saved_work";
import {SourceEditor} from "../editor/source_editor";
import {baseName, textOf} from "../editor/text_file";
import {addressOf, readAddress} from "../page/address";
import type {Bench, BenchHost} from "../page/bench";
import {tally} from "../page/outcome";
import {button, checkbox, fill, html} from "../views/dom";
import {shortened} from "../views/words";
import {value} from "../worker/options";
import {type Answer, type Code, type Diagnostic, Failure,
        type SourceFile} from "../worker/protocol";
import {Documents} from "./documents";
import {HandIn, isPlot, unpack} from "./hand_in";
import type {Grading, Lab, Score} from "./lab";
import {scoreTable} from "./scores";

const COMPILE_AFTER_MS = 700;

const showViews = () => document.getElementById("form")?.scrollIntoView();

export class LabBench implements Bench {
  readonly element: HTMLElement;
  readonly opening: string;
  readonly examples = {};
  private readonly editor: SourceEditor;
  private readonly handIn: HandIn;
  private readonly seed: HTMLSelectElement;
  private readonly scores = html("div", {id: "scores"});
  private readonly outcome = html("p", {id: "lab-outcome", role: "status"});
  private readonly stale = html("p", {id: "stale-scores", class: "notice", hidden: true},
                                "You have changed your code since this check.");
  private readonly reference = checkbox("Run the reference policies instead of mine",
                                        false, () => this.host.run());
  /** The code that the scores are for. */
  private checked?: string;
  /** The next run was asked for in order to look at it. */
  private wantsViews = false;
  private pendingCompilation?: number;

  constructor(private readonly host: BenchHost, private readonly lab: Lab) {
    const work = new SavedWork(`lab-${lab.number}`);
    this.opening = addressOf({...readAddress(""), words: lab.firstRun}, {texts: {}});
    this.editor = new SourceEditor(work, {
      changed: () => this.changed(), run: () => this.runOwn(),
      tools: button("Start again", () => this.startAgain()),
    });
    this.editor.show(this.starters.map(({path, text}) => work.resume(baseName(path), text)));
    this.handIn = new HandIn(`lab${lab.number}-submission.zip`,
                             () => this.current(this.starters), (error) => host.fail(error));
    this.seed = html("select", {id: "seed"},
                     lab.gradings.map(({seed}) => html("option", {}, seed)));
    this.seed.addEventListener("change", () => this.showScores(this.grading));
    this.reference.hidden = Boolean(lab.grader.ownPolicy); // a new policy has no reference
    this.element = html("div", {id: "lab"},
      new Documents(lab.documents).element,
      html("div", {}, this.editor.element, this.outcome),
      html("div", {id: "checking"},
        html("div", {class: "bar"}, html("h2", {}, "Points"), html("label", {}, "Seed ", this.seed),
             button("Check my code", () => this.check(), {id: "check", class: "primary"})),
        this.stale, this.scores),
      this.handIn.element, html("p", {id: "whose"}, this.reference));
    this.showScores(this.grading);
  }

  code(): Code {
    return this.referenceBox.checked ? {} : {kernel: this.current(this.lab.files)};
  }

  ran(diagnostics: Diagnostic[], answer?: Answer): void {
    if (!this.host.isStale) clearTimeout(this.pendingCompilation);
    this.editor.mark(diagnostics);
    this.editor.showError();
    if (this.wantsViews) requestAnimationFrame(showViews);
    this.wantsViews = false;
    const whose = this.referenceBox.checked ? "The reference for " : "";
    fill(this.outcome, answer ? [`${whose}${answer.log.start.policy}: `, tally(answer.log.result)] :
      "The run failed.", " ", button(answer ? "Show the run" : "Show why", showViews));
  }

  async open(given: File[]): Promise<File[]> {
    const names = this.starters.map(({path}) => baseName(path));
    const files = (await Promise.all(given.map((file) => unpack(file, names)))).flat();
    await this.handIn.add(files.filter(isPlot));
    const isText = ({name}: File) => /\.(c|md)$/i.test(name);
    for (const file of files.filter(isText)) {
      if (!names.includes(file.name))
        throw new Failure(`${file.name} is not one of this lab's files: ${names.join(", ")}`);
      this.editor.replace(file.name, await textOf(file));
    }
    return files.filter((file) => !isPlot(file) && !isText(file));
  }

  private get starters(): SourceFile[] {
    return [...this.lab.files, this.lab.answers];
  }

  private get grading(): Grading {
    return this.lab.gradings[this.seed.selectedIndex] as Grading;
  }

  private get referenceBox(): HTMLInputElement {
    return this.reference.querySelector("input") as HTMLInputElement;
  }

  private current(files: SourceFile[]): SourceFile[] {
    return files.map(({path}) =>
      ({path, text: this.editor.drafts.find(({name}) => name === baseName(path))?.text ?? ""}));
  }

  private changed(): void {
    this.markIfStale();
    this.host.edited();
    fill(this.outcome);
    clearTimeout(this.pendingCompilation);
    this.pendingCompilation = window.setTimeout(() => this.compile(), COMPILE_AFTER_MS);
  }

  /** Shows errors in a pause of the typing. It never stops a run or a check. */
  private compile(): void {
    const {engine, status} = this.host, {pendingCompilation} = this;
    if (!engine.isIdle || status.isBusy) return;
    engine.do<"compile">({kind: "compile", code: {kernel: this.current(this.lab.files)}},
                         () => undefined).then(({diagnostics}) => {
      if (pendingCompilation === this.pendingCompilation) this.editor.mark(diagnostics);
    }, () => undefined); // the next run reports any failure
  }

  private markIfStale(): void {
    this.stale.hidden = [undefined, JSON.stringify(this.current(this.lab.files))]
      .includes(this.checked);
  }

  private get starterInFront(): SourceFile | undefined {
    return this.starters.find(({path}) => baseName(path) === this.editor.current?.name);
  }

  private runOwn(): void {
    this.referenceBox.checked = false;
    this.host.run(Object.entries(this.lab.grader.policies)
      .find(([, file]) => file === this.starterInFront?.path)?.[0]);
  }

  /** The text that was there stays among the saved work. */
  private startAgain(): void {
    const starter = this.starterInFront;
    if (starter) this.editor.replace(baseName(starter.path), starter.text);
  }

  private check(): void {
    const {engine, status} = this.host, {grading} = this, kernel = this.current(this.lab.files);
    const working = (progress?: string) => status.working("Checking", progress);
    clearTimeout(this.pendingCompilation);
    this.showScores(grading);
    const job = engine.do<"check">(
      {kind: "check", code: {kernel}, grader: this.lab.grader, grading}, working);
    working();
    job.then(({scores, diagnostics}) => {
      status.done();
      this.editor.mark(diagnostics);
      this.showScores(grading, scores, JSON.stringify(kernel));
    }).catch((error: unknown) => {
      if (!(error instanceof Failure)) {
        this.host.fail(error);
        return;
      }
      status.done();
      this.editor.mark(error.diagnostics);
      this.editor.showError();
      this.scores.prepend(html("p", {id: "unchecked", class: "notice", role: "alert"},
                               `Nothing was checked.\n${shortened(error.message, 2000)}`));
    });
  }

  private showScores(grading: Grading, scores?: Score[], checked?: string): void {
    this.checked = checked;
    this.markIfStale();
    this.seed.selectedIndex = this.lab.gradings.indexOf(grading);
    fill(this.scores, scoreTable(this.lab, grading, scores, {
      stepThrough: (words) => {
        this.referenceBox.checked = false;
        this.wantsViews = true;
        this.host.follow(words);
      },
      saveTrace: ({contest}) => {
        if (!contest) return;
        const frames = value(contest.words, "frames") ?? "";
        download(`${contest.kind}-${grading.seed}-for-${frames}-frames.trace`, contest.trace);
      },
    }));
  }
}
