// Test yourself: predict each of the kernel's steps, and be told why. Until the last question has
// been answered, nothing that is shown depends on a later step.

import {type Child, fill, html, note} from "../views/dom";
import {settings} from "../views/figures";
import {FrameTable} from "../views/frame_table";
import type {Candidate, Step} from "../views/log";
import {fullName} from "../views/names";
import {type Timeline, whyVictim} from "../views/timeline";
import {distinct} from "../views/words";
import type {Moment} from "../worker/protocol";
import type {Sources} from "./contents";
import {memoryTable} from "./memory_table";
import type {Keys, Panel} from "./panel";
import {framesBefore, type HitQuestion, type Question, questionsOf,
        type VictimQuestion} from "./questions";
import {scenesOf} from "./scenes";
import {StepsView} from "./steps_view";

const PENDING: Record<string, string | undefined> = {
  aging: "With pending=on, the R bit counts as one more digit at the left of the counter.",
  nfu: "With pending=on, the R bit is added to the counter.",
};

/** The second click of a double click would land on the next question, so it does nothing. */
export function answerButton(label: Child, act: () => void, disabled = false): HTMLButtonElement {
  const element = html("button", {type: "button", disabled}, label);
  element.addEventListener("click", ({detail}) => {
    if (detail <= 1) act();
  });
  element.addEventListener("keydown", (event) => {
    if (event.repeat && event.key === "Enter") event.preventDefault();
  });
  return element;
}

/** A key that is held down answers one question only. */
export const once = (act: () => void) => (event: KeyboardEvent): void => {
  if (!event.repeat) act();
};

export class QuizView implements Panel {
  readonly element = html("div", {id: "quiz"});
  private readonly sheet: HTMLElement;
  private readonly table: FrameTable;
  private readonly verdict = html("p", {id: "verdict", "aria-live": "polite"});
  private readonly question = html("div", {id: "question"});
  private readonly memory = html("div", {id: "memory"});
  private readonly score = html("span", {id: "score"});
  private readonly questions: Question[];
  private readonly stepsWithStages: Set<number>;
  private readonly pagesAreOneKey: boolean;
  private answerKeys: Keys = {};
  private watched?: StepsView;
  private asked = 0;
  private typed = "";
  private marks: boolean[] = [];

  /** `changed` is called when `conceals` may have changed. */
  constructor(private readonly run: Timeline, private readonly moments: Moment[],
              private readonly sources: Sources, private readonly changed: () => void) {
    const {start} = run.log, {policy, summary, workload} = start;
    this.questions = questionsOf(run);
    this.stepsWithStages = new Set(
      scenesOf(run, moments).filter(({stage}) => stage === 2).map(({step}) => step));
    this.pagesAreOneKey = run.steps.flatMap(({page, victim}) => [page, victim])
      .concat(run.memory(0).map((view) => view?.page)).every((page = "") => page.length <= 1);
    this.table = new FrameTable(run, {secret: true});
    this.table.element.hidden = workload === "program";
    this.sheet = html("div", {},
      html("div", {class: "bar"}, html("h2", {}, `Be the kernel, under ${policy}`), this.score,
           answerButton("Start again", () => this.start())),
      note(`${summary}. `, settings(start) && html("span", {id: "settings"},
           `The options are ${settings(start)}. `), !!start.options.pending && PENDING[policy]),
      html("div", {class: "halves"},
           html("div", {}, this.table.element, this.verdict, this.question), this.memory),
      workload === "replay" && note("Press H for a hit, or F for a fault. To name a victim, type " +
                                    `its page${this.pagesAreOneKey ? "" : " and press Enter"}.`));
    fill(this.element, this.sheet);
  }

  get keys(): Keys {
    return this.watched?.keys ?? this.answerKeys;
  }

  get conceals(): Panel["conceals"] {
    return this.asked < this.questions.length ? "everything" : undefined;
  }

  draw(): void {
    if (this.watched) {
      this.watched.draw();
      return;
    }
    const hadFocus = this.sheet.contains(document.activeElement);
    const question = this.questions[this.asked], right = this.marks.filter(Boolean).length;
    fill(this.score, this.marks.length > 0 && `${right} of ${this.marks.length} right`);
    if (!question) this.finish();
    else if (question.choice) this.askVictim(question);
    else this.askHit(question);
    if (!this.table.element.hidden)
      this.table.draw(question?.position ?? this.questions.at(-1)?.position ?? 0, !!question);
    if (hadFocus)
      this.sheet.querySelector<HTMLElement>(":is(#question, #memory) button:enabled")
        ?.focus({preventScroll: true});
  }

  private start(): void {
    this.marks = [];
    fill(this.verdict);
    this.turnTo(0);
  }

  private turnTo(asked: number): void {
    this.asked = asked;
    this.typed = "";
    this.draw();
    this.changed();
  }

  /** An answer that is neither right nor wrong is left out of the score. */
  private judge(isRight: boolean | undefined, ...why: Child[]): void {
    if (isRight !== undefined) this.marks.push(isRight);
    const [name, word] = isRight === undefined ? ["unmarked", "Not marked. "] :
      isRight ? ["right", "✓ Right. "] : ["wrong", "✗ Wrong. "];
    this.verdict.className = name;
    fill(this.verdict, html("b", {}, word), why);
    this.turnTo(this.asked + 1);
  }

  private prompt(text: Child, ...below: Child[]): void {
    fill(this.question, html("p", {class: "headline"}, text), html("div", {class: "bar"}, below));
  }

  private finish(): void {
    const {questions, run} = this;
    const {start, end, choice, result} = run.log;
    const isWhole = choice?.length === result.evictions &&
      (end.all_steps || start.workload === "program");
    this.answerKeys = {};
    fill(this.memory);
    if (!questions.length)
      this.prompt(`There is nothing to ask, because ${isWhole ? "no page is evicted" :
        "too many frames are in use"}. Try fewer frames.`);
    else
      this.prompt(["That was the last question.", !isWhole && " The run itself is longer."],
                  answerButton("Start again", () => this.start()));
  }

  private nameOf({page}: Candidate, time: number): string {
    return fullName(this.run.names.of(page, time));
  }

  private askHit({position, step}: HitQuestion): void {
    const {run} = this, frames = framesBefore(run, position, step);
    fill(this.memory, html("h3", {}, "Memory before this reference"),
         memoryTable(run, {frames, hand: run.hand(position - 1)},
                     (candidate) => this.nameOf(candidate, step.time)));

    const guess = (kind: Step["kind"]) => () => this.judge(kind === step.kind, this.explain(step));
    this.answerKeys = {h: once(guess("hit")), f: once(guess("fault"))};
    this.prompt(`${run.opening(step)} Is it a hit or a fault?`,
                answerButton("Hit", guess("hit")), answerButton("Fault", guess("fault")));
  }

  private explain(step: Step): string {
    const page = this.run.names.phrase(step.page ?? "", step.time);
    const frame = this.run.frameName(step.frame);
    if (step.kind === "hit") return `It is a hit: ${page} is in ${frame}.`;
    return `It is a fault: ${page} was in no frame.` +
      (step.victim === undefined ? ` It takes free ${frame}.` : "");
  }

  private askVictim(question: VictimQuestion): void {
    const {run} = this, {step, choice} = question, {time, chooser} = choice;
    const guess = (candidate: Candidate) => this.guessVictim(question, candidate);
    fill(this.memory, html("h3", {}, "Memory as the policy sees it"),
         memoryTable(run, {...choice, isFull: step && !step.share_full}, (candidate) =>
           answerButton(this.nameOf(candidate, time), () => guess(candidate), !!candidate.barred)));
    const lead = step ? `${run.opening({...step, time})} It is a fault. ${whyVictim(step)}` :
      `At ${run.log.start.unit === "ms" ? `${time} ms` : `reference ${time}`}, the kernel needs ` +
      "a free frame.";
    this.prompt([lead, chooser !== run.log.start.policy && ` The choice is left to ${chooser}.`,
                 " Which page is evicted?"],
      html("span", {id: "typed"}, this.typed ? `You have typed ${this.typed}. Press Enter.` :
        "Choose a page in the table of memory."));
    this.answerKeys = run.log.start.workload === "replay" ?
      this.typingKeys(choice.frames.filter(({barred}) => !barred), guess) : {};
  }

  /** Page 12 begins like page 1, so a name of several keys ends with Enter. */
  private typingKeys(candidates: Candidate[], guess: (candidate: Candidate) => void): Keys {
    const submit = (text: string) => {
      const named = candidates.find(({page}) => page.toLowerCase() === text);
      type("");
      if (named) guess(named);
      else fill(this.question.querySelector("#typed") ?? html("span"),
                `Page ${text} is not one of those that can be evicted.`);
    };
    const type = (text: string) => {
      this.typed = text;
      this.draw();
    };
    const characters = distinct(["0123456789", ...candidates.map(({page}) => page.toLowerCase())]
      .flatMap((page) => page.split("")));
    return {
      ...Object.fromEntries(characters.map((key) =>
        [key, once(() => this.pagesAreOneKey ? submit(key) : type(this.typed + key))])),
      ...this.typed && {Enter: once(() => submit(this.typed)),
                        Backspace: () => type(this.typed.slice(0, -1))}};
  }

  private guessVictim({position, choice}: VictimQuestion, {frame}: Candidate): void {
    const {names, log} = this.run, isRight = frame === choice.frame;
    const victim = choice.frames.find((candidate) => candidate.frame === choice.frame);
    this.judge(choice.by_lot ? undefined : isRight,
      choice.by_lot && "The policy drew a random number here. ",
      `The kernel evicted ${names.phrase(victim?.page ?? "", choice.time)}. `,
      choice.reason && `${log.start.policy}: ${choice.reason}. `,
      this.stepsWithStages.has(position) &&
        answerButton("Watch that fault", () => this.watch(position)));
  }

  private watch(step: number): void {
    this.watched = new StepsView(this.run, this.moments, this.sources, {step, stage: 2});
    const back = answerButton("‹ Back to the questions", () => {
      this.watched = undefined;
      fill(this.element, this.sheet);
      this.draw();
    });
    fill(this.element, html("div", {class: "bar"}, back), this.watched.element);
    this.draw();
    back.focus();
  }
}
