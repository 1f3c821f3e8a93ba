// Translate: the working of `trap14 translate`, for a problem or for the running kernel's tables.

import type {Place} from "../page/address";
import type {Files} from "../page/files";
import type {Keys, Panel} from "../page/panel";
import {button, checkbox, fill, html, set} from "../views/dom";
import type {Answer, Command, Job, Jobs, Solved} from "../worker/protocol";
import {KernelForm} from "./kernel_form";
import {ProblemForm} from "./problem_form";
import type {TranslationState} from "./state";
import {Working} from "./working";

/** What the view needs of the page around it. */
export interface Host {
  answer: Answer;
  command: Command;
  files: Files;
  place?: Place;
  ask<Kind extends keyof Jobs>(job: Job & {kind: Kind}): Promise<Jobs[Kind][1]>;
  /** Shows that the page is busy, and then why the work failed, if it did. */
  attempt(work: () => Promise<void>): void;
  /** A new problem gets an entry of its own in the browser's history. */
  changed(state: TranslationState, place: Place | undefined, isNew: boolean): void;
}

export class TranslationView implements Panel {
  readonly element: HTMLElement;
  private readonly problemForm: ProblemForm;
  private readonly kernelForm: KernelForm;
  private readonly sources = [button("A problem", () => this.submit(false)),
                              button("The running kernel", () => this.submit(true))];
  private readonly result = html("div");
  private solved?: Solved;
  private working?: Working;

  constructor(private state: TranslationState, private readonly host: Host) {
    this.problemForm = new ProblemForm(state.problem, () => this.submit(false),
                                       (files) => this.open(files));
    this.kernelForm = new KernelForm(host.answer, host.place, state.walk ?? "",
                                     () => this.submit(true));
    const test = checkbox("Test yourself on it", state.isTest, (isTest) => {
      this.change({isTest, position: isTest ? undefined : this.state.position});
      this.showWorking();
    });
    this.element = html("div", {id: "translate"},
      html("div", {class: "bar", id: "sources"}, this.sources, test),
      this.problemForm.element, this.kernelForm.element, this.result);
    this.solve(false);
  }

  get keys(): Keys | undefined {
    return this.working?.keys;
  }

  /** A problem has nothing to do with the run. */
  get conceals(): Panel["conceals"] {
    return this.isKernel ? undefined : "everything";
  }

  get files(): string[] | undefined {
    return this.isKernel ? undefined : this.solved?.files;
  }

  private get isKernel(): boolean {
    return this.state.walk !== undefined;
  }

  draw(): void {
    this.problemForm.element.hidden = this.isKernel;
    this.kernelForm.element.hidden = !this.isKernel;
    this.sources.forEach((source, at) =>
      set(source, {"aria-pressed": String(at === Number(this.isKernel))}));
  }

  open(files: File[]): boolean {
    if (this.isKernel || !files.length) return false;
    this.host.attempt(async () => {
      for (const file of files) await this.host.files.add(file);
      const {problem} = this.problemForm;
      const named = await this.host.ask<"problemFiles">({kind: "problemFiles", problem});
      const unnamed = files.map(({name}) => name).filter((name) => !named.includes(name));
      this.problemForm.askAbout(unnamed);
      if (unnamed.length) return;
      this.takeForms(false);
      await this.getSolution(false);
    });
    return true;
  }

  private change(changes: Partial<TranslationState>, isNew = false): void {
    const {scene} = this.kernelForm;
    this.state = {...this.state, ...changes};
    this.host.changed(this.state, this.isKernel && scene ? {step: scene.step, stage: scene.stage} :
                      this.host.place, isNew);
  }

  /** The same problem keeps its position, so that a link's step waits for its file. */
  private takeForms(isKernel: boolean): void {
    const {problem} = this.problemForm, walk = isKernel ? this.kernelForm.typed : undefined;
    const isNew = walk !== this.state.walk ||
      JSON.stringify(problem) !== JSON.stringify(this.state.problem);
    const keeps = !isNew && !this.solved && !isKernel;
    this.change({problem, walk, position: keeps ? this.state.position : undefined}, isNew);
    this.draw();
  }

  private submit(isKernel: boolean): void {
    this.takeForms(isKernel);
    // The lists of steps and stages keep the focus, because the arrow keys move through them.
    this.solve(!(document.activeElement instanceof HTMLSelectElement));
  }

  private solve(takesFocus: boolean): void {
    this.host.attempt(() => this.getSolution(takesFocus));
  }

  private async getSolution(takesFocus: boolean): Promise<void> {
    const {host, kernelForm: {scene, addresses}} = this, {command} = host;
    const focused = document.activeElement;
    this.solved = undefined;
    this.showWorking();
    if (!this.isKernel)
      this.solved = await host.ask<"translate">(
        {kind: "translate", problem: this.state.problem, files: command.files});
    else if (scene?.moment)
      this.solved = await host.ask<"walk">(
        {kind: "walk", command, moment: host.answer.moments.indexOf(scene.moment), addresses});
    this.showWorking();
    if (takesFocus && focused === document.activeElement) this.working?.focus();
  }

  private showWorking(): void {
    const {solved, state: {isTest, position}} = this;
    this.working = solved &&
      new Working(solved, isTest, position, (reached) => this.change({position: reached}));
    fill(this.result, this.working?.element);
  }
}
