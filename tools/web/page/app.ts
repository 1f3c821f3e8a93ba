// Ties the page together: the address, the form, the runs and the tabs.

import {TranslationView} from "../translation/view";
import {button, fill, html, note, onNewWidth, set, shortcut} from "../views/dom";
import {figures} from "../views/figures";
import {runCharts} from "../views/run_charts";
import {Timeline} from "../views/timeline";
import {haveSameWords, only, quoted} from "../worker/options";
import {type Answer, type Command, type Dump, Failure, type Job, type Jobs, type Place as Line,
        type Read} from "../worker/protocol";
import {type Carried, fitsInLink, type Place, readAddress, readTexts, type State, type View,
        VIEWS} from "./address";
import {AddressBar} from "./address_bar";
import type {Bench, BenchHost} from "./bench";
import {comparePanel} from "./compare_panel";
import type {Contents} from "./contents";
import {type Engine, Stopped} from "./engine";
import {EXAMPLES, OPENING} from "./examples";
import {Files, titleOf} from "./files";
import {Form, OWN_SOURCE} from "./form";
import {onDrop, type Opened, useOf} from "./opened_files";
import {printout, remarks, tally} from "./outcome";
import {codeFor, completed, isSameCode, sourcesWith, unusedProgram} from "./own_code";
import type {Panel} from "./panel";
import {QuizView} from "./quiz_view";
import {Status} from "./status";
import {StepsView} from "./steps_view";
import {placeOfStop} from "./stop";

// What these options ask for is in the printed table alone.
const PRINTED_KEYS = ["show", "pagesize", "frame-numbers", "cold", "narrate", "table", "split"];

export class App implements BenchHost {
  readonly status = new Status(() => this.stop());
  private readonly files = new Files();
  private readonly bench: Bench;
  private readonly address = new AddressBar(() => this.state,
                                            () => this.bench.carried?.() ?? {texts: {}});
  private readonly form: Form;
  private readonly tabs = new Map<View, HTMLElement>();
  private readonly examples: HTMLAnchorElement[];
  private readonly tally = html("span", {id: "tally"});
  private readonly remarks = html("div", {id: "remarks"});
  private readonly stale = html("p", {id: "stale", class: "notice", hidden: true},
    "The code has changed. These results are from its earlier text. ",
    button("Run again", () => this.submit()));
  private readonly view = html("div", {id: "view"});
  private readonly result = html("code", {id: "result"});
  private readonly printout = html("div");
  private readonly outcome = html("section", {}, html("p", {}, this.result), this.printout);
  private readonly shown = html("div", {id: "shown", hidden: true});
  private state: State = readAddress(OPENING);
  /** Of the last run. Its code is the text as it stood then. */
  private command: Command = this.files.command([], {});
  private reached?: Line;
  private answer?: Answer;
  private panel?: Panel;
  /** An attempt at Test yourself lasts as long as its run does, whichever tabs are visited. */
  private readonly quizzes = new WeakMap<Answer, QuizView>();

  constructor(main: HTMLElement, private readonly contents: Contents,
              readonly engine: Engine, makeBench: (host: BenchHost) => Bench) {
    this.bench = makeBench(this);
    this.form = new Form(contents, () => this.submit(), (files) => this.open(files));
    this.examples = Object.entries(this.bench.examples ?? EXAMPLES)
      .map(([name, href]) => html("a", {href}, name));
    for (const [view, name] of Object.entries(VIEWS) as [View, string][])
      this.tabs.set(view, button(name, () => this.turnTo({...this.state, view})));
    const share = button("Copy link", () => this.share(share), {id: "share"});
    fill(this.shown,
         html("nav", {id: "tabs", "aria-label": "Views"},
              [...this.tabs.values()], this.tally, share),
         this.stale, this.remarks, this.view, this.outcome);
    main.querySelector("header")?.append(this.bench.buttons ?? "",
      html("nav", {id: "examples", "aria-label": "Examples"}, html("span", {}, "Try"),
           this.examples));
    main.append(this.form.element, this.bench.element, this.status.element, this.shown);
    this.listen();
    this.visit(location.hash);
  }

  /** For the tests: the guest's low memory at a moment, from another boot of the same run. */
  dump(moment: number): Promise<Dump> {
    return this.ask<"dump">({kind: "dump", command: this.command, moment});
  }

  policy(): string {
    return this.form.chosenPolicy ||
      (this.contents.policies.find((policy) => policy.default)?.name ?? "");
  }

  edited(): void {
    this.form.offer(this.bench.code());
    this.stale.hidden = !this.isStale;
    this.address.writeSoon();
  }

  run(policy?: string, runsProgram?: boolean): void {
    this.form.offer(this.bench.code());
    if (policy !== undefined) this.form.showPolicy(policy);
    if (runsProgram === undefined || runsProgram === this.form.runsOwnProgram) this.submit();
    else this.form.choose(runsProgram ? OWN_SOURCE : "refs");
  }

  follow(words: string[]): void {
    this.address.catchUp();
    this.address.push({...this.state, words, view: "steps", place: undefined});
    this.visit(location.hash);
  }

  /** An answer never stays beside options that it is not the answer to. */
  fail(error: unknown): void {
    if (error instanceof Stopped) return;
    this.shown.hidden = !this.answer;
    this.status.failedWith(error);
    if (error instanceof Failure && (error.diagnostics.length || !this.answer))
      this.bench.ran(error.diagnostics);
  }

  get words(): string[] {
    return this.command.words;
  }

  get isStale(): boolean {
    return !isSameCode(this.command.code ?? {}, codeFor(this.command.words, this.bench.code()));
  }

  private listen(): void {
    addEventListener("hashchange", () => this.visit(location.hash));
    onNewWidth(() => this.panel?.draw());
    for (const link of this.examples)
      link.addEventListener("click", () => {
        this.address.catchUp();
        if (link.hash === location.hash) this.visit(link.hash);
      });
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.stop();
      const act = this.panel?.keys?.[shortcut(event) ?? ""];
      if (act) event.preventDefault();
      act?.(event);
    });
    onDrop((files) => this.open(files));
  }

  private visit(hash: string): void {
    const state = readAddress(hash);
    this.bench.follow?.({texts: readTexts(hash),
                         drafts: history.state as Carried["drafts"] | null ?? undefined});
    this.address.forgetPending();
    state.words = completed(state.words, this.bench.code(), this.bench.opening ?? OPENING);
    this.form.offer(this.bench.code());
    this.state = state;
    this.form.show(state.words);
    if (state.words.every((word) => word.includes("="))) this.start(state);
    else this.attempt(async () => { // an address may hold a list in pieces, as in refs=7&0&1
      const line = state.words.map(quoted).join(" ");
      const words = await this.ask<"split">({kind: "split", line});
      this.form.show(words);
      this.start({...state, words});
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
    const source = this.form.takeSource();
    // After a change to a policy, the visitor sees what it now does at the same fault.
    const place = this.isStale && !this.form.runsOwnProgram ? this.state.place : undefined;
    if (source === undefined) this.attempt(async () => this.runTyped(await this.readForm(), place));
    else this.open([new File([source], "program.c")]);
  }

  /** Other options get an entry of their own in the history, so that Back returns to these. */
  private runTyped({words, notices, problem}: Read, place?: Place): void {
    this.address.catchUp();
    if (problem !== undefined) {
      this.poseProblem(problem);
      return;
    }
    // A problem in Translate would hide the run.
    const {view, translation} = this.state;
    const leaves = view === "translate" && translation.walk === undefined;
    const isNew = leaves || !haveSameWords(words, this.state.words);
    this.start({...this.state, words, view: leaves ? "steps" : view,
                place: isNew ? undefined : place}, notices);
    this.address[isNew ? "push" : "write"]();
  }

  /** The tabs need a run, so the opening one takes the place of a run that failed. */
  private poseProblem(options: string): void {
    const {isTest} = this.state.translation;
    this.address.push({words: this.answer ? this.state.words : [], view: "translate",
                       translation: {problem: {options, pasted: {}}, isTest}});
    this.visit(location.hash);
  }

  private open(files: File[]): void {
    this.attempt(async () => {
      const others = await this.bench.open(files), opened = [];
      if (others.length && this.panel?.open?.(others)) return;
      for (const file of others) {
        const {name} = file;
        opened.push({name, kind: await this.ask<"identify">(
          {kind: "identify", name, file: await this.files.add(file)})});
      }
      if (opened.length) await this.use(opened);
      else if (this.engine.isIdle) this.status.done();
    });
  }

  private async use(opened: Opened[]): Promise<void> {
    // If the form has a mistake, then a file takes its place or the next run reports it.
    const orElse = <Value>(value: Value) => (error: unknown) => {
      if (error instanceof Failure) return value;
      throw error;
    };
    const read = await this.readForm().catch(orElse<Read>({words: [], notices: []}));
    const named = await this.ask<"files">({kind: "files", words: read.words})
      .catch(orElse<string[]>([]));
    const {source, words} = useOf(opened, read.words, named, this.contents.programs);
    if (source) {
      this.form.choose(source);
    } else if (words) {
      this.form.show(words);
      this.runTyped({words, notices: []});
    } else {
      this.runTyped(read, this.state.place);
    }
  }

  private forgetAnswer(): void {
    this.answer = this.panel = undefined;
    fill(this.result);
  }

  private start(state: State, notices: string[] = []): void {
    this.state = state;
    for (const link of this.examples)
      set(link, {"aria-current":
        readAddress(link.hash).words.join() === state.words.join() && "true"});
    this.forgetAnswer();
    this.shown.inert = true;
    const code = this.bench.code(), all = [...notices, ...unusedProgram(state.words, code)];
    const command = this.command = this.files.command(state.words, codeFor(state.words, code));
    const working = (progress?: string, place?: Line) => { // it may count the faults
      this.reached = place;
      this.status.working("The kernel is running", state.view === "quiz" ? "" : progress);
    };
    working();
    this.engine.do<"run">({kind: "run", command}, working)
      .then((answer) => this.show({...answer, notices: [...all, ...answer.notices]}))
      .catch((error: unknown) => this.fail(error));
  }

  private show(answer: Answer): void {
    this.answer = answer;
    this.status.done();
    this.shown.hidden = this.shown.inert = false;
    this.stale.hidden = !this.isStale;
    this.bench.ran(answer.diagnostics ?? [], answer);
    fill(this.tally, tally(answer.log.result));
    fill(this.remarks, remarks(answer));
    fill(this.printout, printout(answer, answer.simulated.length > 0 ||
                                         only(this.state.words, ...PRINTED_KEYS).length > 0));
    fill(this.result, answer.resultLine);
    this.showPanel();
  }

  private stop(): void {
    if (!this.status.isBusy || !this.engine.stop()) return;
    const place = this.answer ? undefined : this.reached;
    this.fail(new Failure(place ? `Stopped at line ${place.line} of ${place.file}.` : "Stopped.",
      place && [{...place, severity: "error", text: "the run was stopped at this line"}]));
  }

  private turnTo(state: State): void {
    this.engine.stop();
    this.status.clear();
    this.state = state;
    this.address.write();
    if (this.isStale) this.submit();
    else this.showPanel();
  }

  private showPanel(): void {
    if (!this.answer) return;
    for (const [view, tab] of this.tabs)
      set(tab, {"aria-current": view === this.state.view && "page"});
    this.panel = this.makePanel(this.answer);
    fill(this.view, this.panel.element);
    this.conceal();
    this.panel.draw();
    this.bench.point?.(this.panel.faultingLine);
  }

  private conceal(): void {
    const conceals = this.panel?.conceals;
    this.tally.hidden = this.outcome.hidden = conceals !== undefined;
    this.remarks.hidden = conceals === "everything";
  }

  private makePanel(answer: Answer): Panel {
    const {log, moments} = answer, {view, words, place} = this.state, element = html("div");
    if (view === "compare")
      return comparePanel(this, {
        command: this.command, start: log.start, against: this.state.against,
        builtIn: this.contents.policies.map(({name}) => name), chose: (against) => {
          this.state.against = against;
          this.address.write();
        }});
    if (view === "translate") return this.translationPanel(answer);
    if (view === "charts")
      return {element,
              draw: () => fill(element, figures(log), runCharts(log, titleOf(words)))};
    if (!log.step.length) return {element, draw: () => fill(element, note("It took no steps."))};
    const run = new Timeline(log);
    const sources = sourcesWith(this.command.code ?? {}, this.contents.sources);
    if (view === "quiz") {
      const quiz = this.quizzes.get(answer) ??
        new QuizView(run, moments, sources, () => this.conceal());
      this.quizzes.set(answer, quiz);
      return quiz;
    }
    const start = place ?? placeOfStop(words, log, moments);
    return new StepsView(run, moments, sources, start, (reached) => {
      this.state.place = reached;
      this.bench.point?.(this.isStale ? undefined : this.panel?.faultingLine);
      this.address.writeSoon();
    });
  }

  private translationPanel(answer: Answer): Panel {
    const {place, translation} = this.state;
    return new TranslationView(translation, {
      answer, place, files: this.files, command: this.command,
      ask: this.ask.bind(this),
      attempt: (work) => {
        this.engine.stop();
        this.status.working("Translating");
        work().then(() => this.status.done(), (error: unknown) => this.fail(error));
      },
      changed: (reached, placeReached, isNew) => {
        if (isNew) this.address.catchUp();
        this.state = {...this.state, translation: reached, place: placeReached};
        if (isNew) this.address.push();
        else this.address.writeSoon();
        this.conceal();
      }});
  }

  private share(control: HTMLElement): void {
    const files = this.panel?.files ?? this.answer?.files ?? [];
    const {kernel = [], program = []} = this.bench.code();
    this.address.share(control, files.length > 0 || [...kernel, ...program]
      .some(({text}) => !this.bench.carried || !fitsInLink(text)));
  }
}
