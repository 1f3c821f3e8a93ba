// The textbook's table: a column for each step, and a row for each frame.

import {checkbox, type Child, classes, fill, html, note} from "./dom";
import type {Step} from "./log";
import type {Timeline} from "./timeline";
import {clamp, distinct, range} from "./words";

const FEW_FRAMES = 10;
const COLUMNS = 100;
const CROWDED_COLUMNS = 8;

export interface TableOptions {
  /** Steps that are yet to come show their outcome, faintly. */
  foresight?: boolean;
  /** Nothing that is drawn depends on a later step. */
  secret?: boolean;
  /** Each frame's R, M and state, and the hand. */
  bits?: boolean;
  go?: (position: number) => void;
}

export const TABLE_KEY = "A page in white on black has just been loaded, and an underlined page " +
  "was a hit. w marks a write, and T a clock tick that changed something.";

export class FrameTable {
  readonly element = html("div", {class: "frame-table"});
  private readonly scroller = html("div", {class: "scroller"});
  private readonly crowding = note();
  private showsAll = false;
  private position = 0;
  private known = 0;

  constructor(private readonly run: Timeline, private readonly options: TableOptions) {
    fill(this.element, this.scroller, this.crowding);
    this.scroller.addEventListener("click", ({target}) => {
      const cell = target instanceof Element ? target.closest<HTMLElement>("[data-step]") : null;
      if (cell) options.go?.(Number(cell.dataset.step));
    });
  }

  get isCrowded(): boolean {
    return this.frames.length > FEW_FRAMES;
  }

  /** While a step is `open`, its column still shows the frames as they were before it. */
  draw(position: number, open = false): void {
    this.position = position;
    this.known = open ? position - 1 : position;
    this.explainCrowding();
    const room = this.isCrowded ? CROWDED_COLUMNS : COLUMNS;
    const last = this.options.secret ? Math.min(position, this.run.length) : this.run.length;
    const first = clamp(position - Math.ceil(room * 0.7), 0, last - room) + 1;
    const columns = range(first, Math.min(first + room, last + 1));
    if (first === 1 && this.run.memory(0).length) columns.unshift(0);

    fill(this.scroller, html("table", {class: classes({clickable: this.options.go})},
      html("thead", {}, this.headRow(columns)),
      html("tbody", {}, this.rowsFor(columns).map((frame) => this.frameRow(frame, columns))),
      html("tfoot", {}, this.footRows(columns))));
    this.reveal();
  }

  /** Scrolls the present column into view. The table must be in the document by now. */
  reveal(): void {
    const box = this.scroller, now = box.querySelector<HTMLElement>("thead .now");
    const bits = box.querySelector<HTMLElement>("thead .bits")?.offsetWidth ?? 0;
    if (now) box.scrollLeft = now.offsetLeft + now.offsetWidth - (box.clientWidth - bits) * 0.8;
  }

  /** The last step whose outcome may shape the table. */
  private get horizon(): number {
    return this.options.secret ? this.known : this.run.length;
  }

  private get frames(): number[] {
    const {frames} = this.run.log.start;
    return range(0, frames <= FEW_FRAMES ? frames : this.run.framesUsed(this.horizon));
  }

  private explainCrowding(): void {
    const label = `Show all ${this.frames.length}`;
    this.crowding.hidden = !this.isCrowded;
    if (this.crowding.textContent.endsWith(label)) return;
    fill(this.crowding, "Only the frames that these steps use are shown. ",
         checkbox(label, this.showsAll, (on) => {
           this.showsAll = on;
           this.draw(this.position, this.known < this.position);
         }));
  }

  private isShown(column: number): boolean {
    return column <= this.known || (!!this.options.foresight && column !== this.position);
  }

  private rowsFor(columns: number[]): number[] {
    if (!this.isCrowded || this.showsAll) return this.frames;
    const shown = columns.filter((column) => this.options.foresight ?? this.isShown(column));
    const used = shown.map((column) => this.run.step(column))
      .flatMap((step) => [step?.frame, step?.victim_frame]);
    const hand = this.options.bits ? this.run.hand(this.known) : undefined;
    return distinct([...used, hand].filter((frame) => frame !== undefined)).sort((a, b) => a - b);
  }

  private name(label: string | undefined, column: number,
               form: "brief" | "place" = "brief"): Child {
    if (label === undefined) return "";
    const name = this.run.names.of(label, this.run.step(column)?.time ?? 0);
    return [name[form] && html("small", {}, `${name[form]} `), name.page];
  }

  private cell(tag: "td" | "th", column: number, content: Child, flags = {}): HTMLElement {
    const names = classes({now: column === this.position, later: column > this.position, ...flags});
    return html(tag, {class: names, "data-step": column}, content);
  }

  private headRow(columns: number[]): HTMLElement {
    const {unit, workload} = this.run.log.start;
    const heading = (column: number, step = this.run.step(column)) => {
      if (!step) return "start";
      if (step.kind === "tick") return html("i", {}, "T");
      if (workload === "replay") return [step.page, step.write && "w"];
      return [this.name(step.page, column, "place"), step.write && html("small", {}, " write")];
    };
    return html("tr", {}, html("th", {}, unit === "references" ? "reference" : "page"),
      columns.map((column) => this.cell("th", column, heading(column))),
      this.bits("th", "", ["R", "M", "state"]));
  }

  private frameRow(frame: number, columns: number[]): HTMLElement {
    const cells = columns.map((column) => {
      const step = this.run.step(column), shown = this.isShown(column);
      if (!shown && column !== this.position) return this.cell("td", column, "");
      const view = this.run.memory(shown ? column : column - 1)[frame];
      const kind = shown && step?.frame === frame ? step.kind : undefined;
      return this.cell("td", column, view ? this.name(view.page, column) : "·",
                       {hit: kind === "hit", loaded: kind === "fault" && !step?.load});
    });
    const [now = [], before = []] = [this.known, this.known - 1].map((position) => {
      const view = this.run.memory(position)[frame];
      return view && [String(view.referenced), String(view.modified), view.state];
    });
    const hand = this.run.hand(this.known) === frame ? "hand ▸" : "";
    return html("tr", {}, html("th", {scope: "row"}, this.run.frameName(frame)), cells,
                this.bits("td", hand, now, before));
  }

  private bits(tag: "td" | "th", hand: string, now: string[], before = now): Child {
    if (!this.options.bits) return false;
    const {steps} = this.run;
    const widest = Math.max(0, ...steps.flatMap(({changes}) =>
      changes.map((change) => change[4]?.length ?? 0)));
    const names = ["referenced", "modified", ...(widest ? ["state"] : [])];
    return html(tag, {class: "bits"},
      steps.some((step) => step.hand !== undefined) && html("span", {class: "hand"}, hand),
      names.map((name, index) => html("span", {
        class: classes({[name]: true, changed: now[index] && now[index] !== before[index]}),
        style: name === "state" && `width: ${Math.max(widest, 5)}ch`}, now[index])));
  }

  private footRows(columns: number[]): Child {
    const row = (name: string, text: (step: Step, column: number) => Child) =>
      html("tr", {}, html("th", {scope: "row"}, name), columns.map((column) => {
        const step = this.run.step(column);
        return this.cell("td", column, step && (this.isShown(column) ? text(step, column) :
          column === this.position && name === "fault" && (this.options.foresight ? "F" : "?")));
      }), this.options.bits && html("td", {class: "bits"}));
    return [
      row("fault", ({kind}) => kind === "fault" && "F"),
      row("victim", ({victim}, column) => this.name(victim, column)),
      this.run.steps.slice(0, this.horizon).some(({writebacks}) => writebacks) &&
        row("write-back", ({writebacks}) => writebacks === 1 ? "W" : writebacks)];
  }
}
