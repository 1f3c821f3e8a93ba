// A report's frame table, one step at a time.

import {button, fill, html, note, section, shortcut} from "../views/dom";
import {FrameTable, TABLE_KEY} from "../views/frame_table";
import type {Timeline} from "../views/timeline";
import {clamp, counted} from "../views/words";

const PLAY_MS = 900;
const SEEN_WHOLE = 25; // steps

export class Stepper {
  readonly element: HTMLElement;
  readonly table: FrameTable;
  private readonly story = html("p", {id: "story", "aria-live": "polite"});
  private readonly counter = html("span", {id: "position"});
  private readonly slider: HTMLInputElement;
  private readonly playButton = button("Play", () => this.play(!this.timer));
  private position = 0;
  private timer = 0;

  constructor(private readonly run: Timeline) {
    this.table = new FrameTable(run, {bits: true, go: (position) => this.go(position)});
    this.table.element.id = "frames";
    this.slider = html("input", {type: "range", min: 0, max: run.length, "aria-label": "step"});
    this.slider.addEventListener("input", () => this.go(Number(this.slider.value)));

    const move = (name: string, target: () => number) => button(name, () => this.go(target()));
    const buttons: Record<string, HTMLButtonElement> = {
      Home: move("First", () => 0),
      ArrowLeft: move("← Back", () => this.position - 1),
      ArrowRight: move("Next →", () => this.position + 1),
      End: move("Last", () => run.length),
      f: move("Next fault", () => run.nextFault(this.position)),
      p: this.playButton,
    };
    document.addEventListener("keydown", (event) => {
      const pressed = buttons[shortcut(event) ?? ""];
      if (pressed) event.preventDefault();
      pressed?.click();
    });
    this.element = section("stepper", "Frame table",
      [Object.values(buttons), this.slider, this.counter], this.story, this.table.element,
      note(TABLE_KEY, " R, M and the policy's state are shown as they were after the outlined " +
           "step. Press ←, →, Home or End to move, F to go to the next fault, and P to play."),
      !run.log.end.all_steps &&
        note("The table holds the run's first steps. The charts cover all of it."));
  }

  start(): void {
    this.go(this.run.length <= SEEN_WHOLE ? this.run.length : this.run.firstEviction);
  }

  private play(on: boolean): void {
    clearInterval(this.timer);
    if (on && this.position === this.run.length) this.go(0);
    this.timer = on ? window.setInterval(() => this.go(this.position + 1), PLAY_MS) : 0;
    fill(this.playButton, on ? "Pause" : "Play");
  }

  private go(wanted: number): void {
    const {run} = this, position = this.position = clamp(wanted, 0, run.length);
    const step = run.step(position);
    if (position === run.length) this.play(false);
    this.slider.value = String(position);
    fill(this.counter,
         `step ${position} of ${run.length}, ${counted(run.faultsBy(position), "fault")}`);
    fill(this.story, step && `${run.opening(step)} `, run.outcome(position),
         html("strong", {}, run.reason(position)));
    this.table.draw(position);
  }
}
