// Steps through the working of a solved problem. In Test yourself, a step is shown only once its
// question has been answered, and nothing of a later step is in the document.

import type {Keys} from "../page/panel";
import {answerButton, once} from "../page/quiz_view";
import {button, type Child, classes, fill, html, note, numberTable} from "../views/dom";
import {clamp} from "../views/words";
import type {Solved} from "../worker/protocol";
import {diagram} from "./diagram";
import {field, fields} from "./fields";
import {isRight} from "./marking";
import {type Part, partsOf} from "./parts";
import {type Blank, type Question, questionBefore} from "./questions";
import type {Position} from "./state";

export class Working {
  readonly element = html("div", {id: "working"});
  keys: Keys = {};
  private readonly parts: Part[];
  private readonly chooser = html("select", {id: "part", "aria-label": "The part of the problem"});
  private readonly score = html("span", {id: "score"});
  private readonly diagram = html("div", {id: "diagram"});
  private readonly lines = html("ol", {id: "lines", "aria-live": "polite"});
  private readonly verdict = html("p", {id: "verdict", "aria-live": "polite"});
  private readonly question = html("div", {id: "question"});
  private readonly answers = html("div", {id: "answers"});
  private marks: boolean[] = [];
  private at = 0;
  private line = 0;

  constructor(private readonly solved: Solved, private readonly isTest: boolean,
              start: Position | undefined, private readonly moved: (position: Position) => void) {
    this.parts = partsOf(solved);
    fill(this.chooser, this.parts.map(({title}) => html("option", {}, title)));
    this.chooser.addEventListener("change", () => this.open(this.chooser.selectedIndex));
    const sizes = solved.translations.length > 0 && solved.geometry_steps;
    fill(this.element, solved.notices.map((text) => html("p", {class: "notice"}, text)),
      html("div", {id: "controls"}, this.chooser,
           isTest ? [this.score, button("Start again", () => this.startAgain())] : this.stepper()),
      this.diagram, this.lines, isTest && [this.verdict, this.question],
      sizes && html("details", {}, html("summary", {}, "The widths of the fields, and the sizes"),
                    sizes.map(({text}) => html("p", {}, text))),
      this.answers,
      note(isTest ? "Answer in decimal, or in hex as in 0x1c, and press Enter. For a choice, " +
           "press its first letter." : "Press ← or → to move by one step, and hold Shift to move " +
           "by one address. Home goes to the start and End to the end."));
    if (!isTest) this.showAnswers(true);
    this.place((start?.part ?? 1) - 1, start?.line ?? 0);
  }

  focus(): void {
    this.element.querySelector<HTMLElement>("#next, #question :is(input, button)")?.focus();
  }

  private get part(): Part {
    return this.parts[this.at] ?? {title: "", steps: [], isHex: false};
  }

  private get isLastPart(): boolean {
    return this.at >= this.parts.length - 1;
  }

  private stepper(): Child {
    const back = () => this.line > 1 || this.at === 0 ? this.go(this.at, this.line - 1) :
      this.go(this.at - 1, Infinity);
    const next = () => this.line < this.part.steps.length || this.isLastPart ?
      this.go(this.at, this.line + 1) : this.go(this.at + 1, 1);
    this.keys = {
      ArrowLeft: back, ArrowRight: next, Home: () => this.go(0, 1),
      End: () => this.go(Infinity, Infinity), "Shift+ArrowLeft": () => this.go(this.at - 1, 1),
      "Shift+ArrowRight": () => this.go(this.at + 1, this.isLastPart ? Infinity : 1)};
    return [button("‹ Back", back), button("Next ›", next, {class: "primary", id: "next"})];
  }

  private open(at: number): void {
    fill(this.verdict);
    this.go(at, 0);
  }

  private startAgain(): void {
    this.marks = [];
    this.open(0);
    this.focus();
  }

  private go(at: number, line: number): void {
    this.place(at, line);
    this.moved({part: this.at + 1, line: this.line});
  }

  private place(at: number, line: number): void {
    this.at = clamp(at, 0, this.parts.length - 1);
    const {part, isTest} = this, asked = () => questionBefore(this.solved, part, this.line);
    this.line = clamp(line, isTest ? 0 : 1, part.steps.length);
    while (isTest && this.line < part.steps.length && !asked()) this.line++;
    const question = isTest ? asked() : undefined;

    this.chooser.selectedIndex = this.at;
    fill(this.diagram, diagram(part, this.line, !!question));
    fill(this.lines, part.steps.slice(0, this.line).map(({text}, index) =>
      html("li", {class: classes({now: !isTest && index === this.line - 1})}, text)));
    if (isTest) this.ask(question);
  }

  private showAnswers(isShown: boolean): void {
    const [headings = [], ...rows] = this.solved.table;
    fill(this.answers, isShown && rows.length > 0 &&
      html("details", {}, html("summary", {}, "All the answers"),
           numberTable(headings, rows.map((row) => row.map((text) => ({text}))))));
  }

  private ask(question: Question | undefined): void {
    const {marks} = this, right = marks.filter(Boolean).length;
    fill(this.score, marks.length > 0 && `${right} of ${marks.length} right`);
    this.showAnswers(!question && this.isLastPart);
    this.keys = {};
    if (question)
      fill(this.question, html("p", {class: "headline"}, question.prompt),
           "blanks" in question ? this.blanks(question.blanks) :
             this.choices(question.choices, question.isFirst));
    else if (this.isLastPart)
      fill(this.question, html("p", {class: "headline"}, "That was the last question."));
    else
      fill(this.question, answerButton("Go on ›", () => {
        this.open(this.at + 1);
        this.focus();
      }));
  }

  private choices(choices: string[], isFirst: boolean): HTMLElement {
    return html("div", {class: "bar"}, choices.map((choice, at) => {
      const choose = () => this.judge((at === 0) === isFirst);
      this.keys[choice.charAt(0).toLowerCase()] = once(choose);
      return answerButton(choice, choose);
    }));
  }

  private blanks(blanks: Blank[]): HTMLElement {
    const boxes = blanks.map((blank) => ({blank, input: html("input",
      {autocomplete: "off", autocapitalize: "off", spellcheck: "false"})}));
    const complaint = html("p", {class: "note", role: "alert"});
    const check = () => {
      const marks = boxes.map(({blank, input}) => isRight(blank, input.value, this.part.isHex));
      const unread = boxes[marks.indexOf(undefined)];
      if (unread) {
        fill(complaint, unread.input.value && "Type a number, such as 28 or 0x1c.");
        unread.input.focus();
        return;
      }
      this.judge(marks.every(Boolean), boxes.filter((_, at) => !marks[at]).map(({blank, input}) =>
        `For “${blank.label}” you gave ${input.value.trim()}. `));
    };
    return fields(check, boxes.map(({blank, input}) => field(blank.label, input)),
                  html("button", {class: "primary"}, "Check"), complaint);
  }

  private judge(right: boolean, ...mistakes: Child[]): void {
    this.marks.push(right);
    this.verdict.className = right ? "right" : "wrong";
    fill(this.verdict, html("b", {}, right ? "✓ Right. " : "✗ Wrong. "), mistakes,
         !right && "The working above has the answer.");
    this.go(this.at, this.line + 1);
    this.focus();
  }
}
