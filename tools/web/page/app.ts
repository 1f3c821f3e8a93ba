// Ties the page together: the address, the form, the runs and the tabs.

import {TranslationView} from "../translation/view";
import {button, fill, html, note, onNewWidth, set, shortcut} from "../views/dom";
import {figures} from "../views/figures";
import type {Start} from "../views/log";
import {runCharts} from "../views/run_charts";
import {Timeline} from "../views/timeline";
import {haveSameWords, only, quoted, without, withoutTable} from "../worker/options";
import {type Answer, type Dump, Failure, type FileKind, type Job, type Jobs,
        type Read} from "../worker/protocol";
import {addressOf, type Place, readAddress, type State, type View, VIEWS} from "./address";
import {CompareView, USUAL_RIVALS} from "./compare_view";
import type {Contents} from "./contents";
import {type Engine, Stopped} from "./engine";
import {EXAMPLES, LECTURE_STRING, OPENING} from "./examples";
import {Files, titleOf} from "./files";
import {Form} from "./form";
import {printout, remarks, tally} from "./outcome";
import type {Panel} from "./panel";
import {QuizView} from "./quiz_view";
import {Status} from "./status";
import {StepsView} from "./steps_view";
import {placeOfStop} from "./stop";

// What these options ask for is in the printed table alone.
const PRINTED_KEYS = ["show", "pagesize", "frame-numbers", "cold", "narrate", "table", "split"];

export class App {
  private readonly files = new Files();
  private readonly status = new Status(() => this.stop());
  private readonly form: Form;
  private readonly tabs = new Map<View, HTMLElement>();
  private readonly examples: HTMLAnchorElement[];
  private readonly tally = html("span", {id: "tally"});
  private readonly remarks = html("div", {id: "remarks"});
  private readonly view = html("div", {id: "view"});
  private readonly result = html("code", {id: "result"});
  private readonly printout = html("div");
  private readonly outcome = html("section", {}, html("p", {}, this.result), this.printout);
  private readonly shown = html("div", {id: "shown", hidden: true});
  private state: State = readAddress(OPENING);
  private answer?: Answer;
  private panel?: Panel;
  /** An attempt at Test yourself lasts as long as its run does, whichever tabs are visited. */
  private readonly quizzes = new WeakMap<Answer, QuizView>();
  private pendingAddress?: number;

  constructor(main: HTMLElement, private readonly contents: Contents,
              private readonly engine: Engine) {
    this.form = new Form(contents, () => this.submit(), (files) => this.open(files));
    this.examples = Object.entries(EXAMPLES).map(([name, href]) => html("a", {href}, name));
    for (const [view, name] of Object.entries(VIEWS) as [View, string][])
      this.tabs.set(view, button(name, () => this.turnTo({...this.state, view})));
    const share = button("Copy link", () => this.share(share), {id: "share"});
    fill(this.shown,
         html("nav", {id: "tabs", "aria-label": "Views"},
              [...this.tabs.values()], this.tally, share),
         this.remarks, this.view, this.outcome);
    main.querySelector("header")?.append(html("nav", {id: "examples", "aria-label": "Examples"},
                                              html("span", {}, "Try"), this.examples));
    main.append(this.form.element, this.status.element, this.shown);
    this.listen();
    this.follow(location.hash);
  }

  /** For the tests: the guest's low memory at a moment, from another boot of the same run. */
  dump(moment: number): Promise<Dump> {
    return this.ask<"dump">({kind: "dump", command: this.files.command(this.state.words), moment});
  }

  private listen(): void {
    addEventListener("hashchange", () => this.follow(location.hash));
    onNewWidth(() => this.panel?.draw());
    for (const link of this.examples)
      link.addEventListener("click", () => {
        this.catchUpAddress();
        if (link.hash === location.hash) this.follow(link.hash);
      });
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.stop();
      const act = this.panel?.keys?.[shortcut(event) ?? ""];
      if (act) event.preventDefault();
      act?.(event);
    });
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.add("dropping");
    });
    document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
    document.addEventListener("drop", (event) => {
      document.body.classList.remove("dropping");
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.open([...event.dataTransfer.files]);
    });
  }

  private follow(hash: string): void {
    this.forgetPendingAddress();
    const state = readAddress(hash);
    if (!state.words.length) state.words = readAddress(OPENING).words;
    this.state = state;
    this.form.show(state.words);
    if (state.words.every((word) => word.includes("="))) this.run(state);
    else this.attempt(async () => { // an address may hold a list in pieces, as in refs=7&0&1
      const line = state.words.map(quoted).join(" ");
      const words = await this.ask<"split">({kind: "split", line});
      this.form.show(words);
      this.run({...state, words});
    });
  }

  /** For work that leads to a run. If it fails, the answer to the earlier options goes too. */
  private attempt(work: () => Promise<void>): void {
    this.status.working("Reading");
    work().catch((error: unknown) => {
      if (!(error instanceof Stopped)) this.forgetAnswer();
      this.fail(error);
    });
  }

  private ask<Kind extends keyof Jobs>(job: Job & {kind: Kind}): Promise<Jobs[Kind][1]> {
    return this.engine.do<Kind>(job, () => undefined);
  }

  private async readForm(): Promise<Read> {
    if (this.form.untouchedWords?.every((word) => word.includes("=")))
      return {words: this.form.untouchedWords, notices: []};
    const {fields} = this.form;
    const read = await this.ask<"read">({kind: "read", typed: this.form.typed()});
    if (this.form.fields === fields) this.form.show(read.words); // or the visitor is still typing
    return read;
  }

  private submit(): void {
    this.attempt(async () => this.runTyped(await this.readForm()));
  }

  /** Other options get an entry of their own in the history, so that Back returns to these. */
  private runTyped({words, notices, problem}: Read, place?: Place): void {
    this.catchUpAddress();
    if (problem !== undefined) {
      this.poseProblem(problem);
      return;
    }
    // A problem in Translate would hide the run.
    const {view, translation} = this.state;
    const leaves = view === "translate" && translation.walk === undefined;
    const isNew = leaves || !haveSameWords(words, this.state.words);
    this.run({...this.state, words, view: leaves ? "steps" : view,
              place: isNew ? undefined : place}, notices);
    history[isNew ? "pushState" : "replaceState"](null, "", addressOf(this.state));
  }

  /** The tabs need a run, so the opening one takes the place of a run that failed. */
  private poseProblem(options: string): void {
    const {isTest} = this.state.translation;
    history.pushState(null, "", addressOf({
      words: this.answer ? this.state.words : [], view: "translate",
      translation: {problem: {options, pasted: {}}, isTest}}));
    this.follow(location.hash);
  }

  private open(files: File[]): void {
    if (this.panel?.open?.(files)) return;
    this.attempt(async () => {
      const opened = [];
      for (const file of files) {
        const {name} = file;
        opened.push({name, kind: await this.ask<"identify">(
          {kind: "identify", name, file: await this.files.add(file)})});
      }
      if (opened.length) await this.use(opened);
      else this.status.done();
    });
  }

  /** A file that the options name is the one that they were waiting for. Any other is run. */
  private async use(opened: {name: string; kind: FileKind}[]): Promise<void> {
    // If the form has a mistake, then a file takes its place or the next run reports it.
    const orElse = <Value>(value: Value) => (error: unknown) => {
      if (error instanceof Failure) return value;
      throw error;
    };
    const read = await this.readForm().catch(orElse<Read>({words: [], notices: []}));
    const named = await this.ask<"files">({kind: "files", words: read.words})
      .catch(orElse<string[]>([]));
    const [program, trace, state] = (["program", "trace", "state"] as const)
      .map((wanted) => opened.find(({kind}) => kind === wanted)?.name);

    if (named.includes(program ?? trace ?? state ?? "")) {
      this.runTyped(read, this.state.place);
    } else if (program !== undefined) {
      // As on the command line, "sort" is the bundled program and "./sort" is the visitor's own.
      const isAmbiguous = this.contents.programs.includes(program) || program.startsWith("@");
      this.form.choose(`run ${isAmbiguous ? "./" : ""}${program}`);
    } else if (state === undefined) {
      this.form.choose(`trace ${trace ?? ""}`);
    } else {
      const kept = only(read.words, "run").length ? only(read.words, "policy") :
        without(withoutTable(read.words), "frames", ...trace ? ["refs", "trace"] : []);
      const string = trace ? [`trace=${trace}`] :
        only(kept, "refs", "trace", "rbits").length ? [] : [`refs=${LECTURE_STRING}`];
      const words = [...kept, ...string, `state=${state}`];
      this.form.show(words);
      this.runTyped({words, notices: []});
    }
  }

  private forgetAnswer(): void {
    this.answer = this.panel = undefined;
    fill(this.result);
  }

  private run(state: State, notices: string[] = []): void {
    this.state = state;
    for (const link of this.examples)
      set(link, {"aria-current":
        readAddress(link.hash).words.join() === state.words.join() && "true"});
    this.forgetAnswer();
    this.shown.inert = true;
    const working = (progress?: string) => // it may count the faults
      this.status.working("The kernel is running", state.view === "quiz" ? "" : progress);
    working();
    this.engine.do<"run">({kind: "run", command: this.files.command(state.words)}, working)
      .then((answer) => this.show({...answer, notices: [...notices, ...answer.notices]}))
      .catch((error: unknown) => this.fail(error));
  }

  private show(answer: Answer): void {
    this.answer = answer;
    this.status.done();
    this.shown.hidden = this.shown.inert = false;
    fill(this.tally, tally(answer.log.result));
    fill(this.remarks, remarks(answer));
    fill(this.printout, printout(answer, answer.simulated.length > 0 ||
                                         only(this.state.words, ...PRINTED_KEYS).length > 0));
    fill(this.result, answer.resultLine);
    this.showPanel();
  }

  private stop(): void {
    if (this.engine.stop()) this.fail(new Failure("Stopped."));
  }

  /** An answer never stays beside options that it is not the answer to. */
  private fail(error: unknown): void {
    if (error instanceof Stopped) return;
    this.shown.hidden = !this.answer;
    const message = error instanceof Failure ? error.message :
      `This browser could not run the page (${String(error)}). A newer one should.`;
    const advice = /: No such file|there is no program/.test(message) &&
      "If that is a file of yours, open it here or drop it on this page. A link carries no files.";
    this.status.failed(message, html("span", {class: "advice"}, advice));
  }

  private turnTo(state: State): void {
    this.engine.stop();
    this.status.clear();
    this.state = state;
    this.writeAddress();
    this.showPanel();
  }

  private showPanel(): void {
    if (!this.answer) return;
    for (const [view, tab] of this.tabs)
      set(tab, {"aria-current": view === this.state.view && "page"});
    this.panel = this.makePanel(this.answer);
    fill(this.view, this.panel.element);
    this.conceal();
    this.panel.draw();
  }

  private conceal(): void {
    const conceals = this.panel?.conceals;
    this.tally.hidden = this.outcome.hidden = conceals !== undefined;
    this.remarks.hidden = conceals === "everything";
  }

  private makePanel(answer: Answer): Panel {
    const {log, moments} = answer, {view, words, place} = this.state, element = html("div");
    if (view === "compare") return this.comparePanel(log.start);
    if (view === "translate") return this.translationPanel(answer);
    if (view === "charts")
      return {element,
              draw: () => fill(element, figures(log), runCharts(log, titleOf(words)))};
    if (!log.step.length) return {element, draw: () => fill(element, note("It took no steps."))};
    const run = new Timeline(log);
    if (view === "quiz") {
      const quiz = this.quizzes.get(answer) ??
        new QuizView(run, moments, this.contents.sources, () => this.conceal());
      this.quizzes.set(answer, quiz);
      return quiz;
    }
    const start = place ?? placeOfStop(words, log, moments);
    return new StepsView(run, moments, this.contents.sources, start, (reached) => {
      this.state.place = reached;
      this.writeAddressSoon();
    });
  }

  private translationPanel(answer: Answer): Panel {
    const {words, place, translation} = this.state;
    return new TranslationView(translation, {
      answer, place, files: this.files, command: this.files.command(words),
      ask: this.ask.bind(this),
      attempt: (work) => {
        this.engine.stop();
        this.status.working("Translating");
        work().then(() => this.status.done(), (error: unknown) => this.fail(error));
      },
      changed: (reached, placeReached, isNew) => {
        if (isNew) this.catchUpAddress();
        this.state = {...this.state, translation: reached, place: placeReached};
        if (isNew) history.pushState(null, "", addressOf(this.state));
        else this.writeAddressSoon();
        this.conceal();
      }});
  }

  private comparePanel(start: Start): Panel {
    const {policy, frames} = start;
    const {words, against = USUAL_RIVALS} = this.state, {policies} = this.contents;
    const chosen = new Set([policy, ...against]
      .filter((wanted) => policies.some(({name}) => name === wanted)));
    const working = (progress?: string) => this.status.working("Comparing", progress);
    let attempts = 0;
    const measure = () => {
      const attempt = ++attempts;
      working();
      panel.clear();
      this.engine.do<"compare">({kind: "compare", command: this.files.command(words), frames,
                                 policies: [...chosen]}, working).then((compared) => {
        this.status.done();
        panel.show(compared);
      }).catch((error: unknown) => {
        if (attempt === attempts) panel.showUnfinished();
        this.fail(error);
      });
    };
    const panel = new CompareView(policies, chosen, start, titleOf(words), () => {
      this.state.against = [...chosen];
      this.writeAddress();
      measure();
    });
    measure();
    return panel;
  }

  private writeAddress(): void {
    this.forgetPendingAddress();
    history.replaceState(null, "", addressOf(this.state));
  }

  /** Browsers allow only so many changes of address a second, and a key may be held down. */
  private writeAddressSoon(): void {
    clearTimeout(this.pendingAddress);
    this.pendingAddress = window.setTimeout(() => this.writeAddress(), 150);
  }

  /** Before the visitor leaves this entry of the history, it gets the stage that was reached. */
  private catchUpAddress(): void {
    if (this.pendingAddress !== undefined) this.writeAddress();
  }

  private forgetPendingAddress(): void {
    clearTimeout(this.pendingAddress);
    this.pendingAddress = undefined;
  }

  private share(control: HTMLElement): void {
    this.writeAddress();
    const say = (text: string) => {
      fill(control, text);
      setTimeout(() => fill(control, "Copy link"), 2500);
    };
    const files = this.panel?.files ?? this.answer?.files;
    const caveat = files?.length ? "; send the file with it" : "";
    // A page that came over plain HTTP has no clipboard.
    Promise.resolve().then(() => navigator.clipboard.writeText(location.href))
      .then(() => say(`✓ Copied${caveat}`), () => say(`Copy the address bar${caveat}`));
  }
}
