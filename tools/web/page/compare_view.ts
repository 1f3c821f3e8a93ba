// Compare: several policies on the same string, side by side and against frames.

import {Comparison} from "../views/comparison";
import {button, checkbox, fill, html, note} from "../views/dom";
import {FrameTable} from "../views/frame_table";
import type {Row, Start} from "../views/log";
import {Timeline} from "../views/timeline";
import {counted} from "../views/words";
import type {Compared} from "../worker/protocol";
import type {Panel} from "./panel";

export const USUAL_RIVALS = ["fifo", "clock", "lru", "opt"];

const CHART_SIZE = {width: 820, height: 440};

/** An empty Frames box means all of RAM. That one point would squeeze the curve into a corner. */
function withoutOutlier(rows: Row[], frames: number): Row[] {
  const others = rows.filter((row) => row.frames !== frames);
  return others.length && others.every((row) => frames > 2 * row.frames) ? others : rows;
}

export class CompareView implements Panel {
  readonly element: HTMLElement;
  readonly conceals?: Panel["conceals"];
  private readonly results = html("div", {id: "compared"});
  private comparison?: Comparison;

  /** `chosen` always holds the run's own policy, which the page's headline is about. */
  constructor(policies: string[], usual: string[], readonly chosen: Set<string>,
              private readonly start: Start, private readonly title: string,
              private readonly measure: () => void) {
    // A program is recorded again for the comparison, so the first run's counts are not these.
    if (start.workload === "program") this.conceals = "counts";
    const box = (name: string) => checkbox(name, chosen.has(name), (on) => {
      chosen[on ? "add" : "delete"](name);
      measure();
    }, name === start.policy);
    const boxes = (wanted: boolean) => policies
      .filter((name) => (chosen.has(name) || usual.includes(name)) === wanted).map(box);
    this.element = html("div", {id: "compare"}, html("div", {class: "bar", id: "rivals"},
      boxes(true), html("details", {}, html("summary", {}, "More policies"),
                        html("div", {class: "bar"}, boxes(false)))), this.results);
  }

  /** The old results go at once, so that they never stand beside another choice of policies. */
  clear(): void {
    this.comparison = undefined;
    fill(this.results);
  }

  showUnfinished(): void {
    fill(this.results, note("The comparison did not finish. ", button("Try again", this.measure)));
  }

  /** `own` names the policies that the visitor has written or changed. */
  show({rows, logs, refused}: Compared, own: string[]): void {
    const {frames, workload} = this.start;
    const rivals = rows.filter((row) => row.frames === frames).map(({policy, faults}) => {
      const log = logs.find(({start}) => start.policy === policy);
      const run = log && new Timeline(log), table = run && new FrameTable(run, {});
      table?.draw((run?.length ?? 0) + 1);
      return html("div", {class: "rival"}, html("h3", {}, `${policy}: ${counted(faults, "fault")} `,
                  html("small", {}, `with ${counted(frames, "frame")}`,
                       own.includes(policy) && ", from your code")), table?.element);
    });
    this.comparison = rows.length ?
      new Comparison(withoutOutlier(rows, frames), this.title, CHART_SIZE) : undefined;
    fill(this.results, refused.map((message) => note(message)), this.comparison?.charts,
         html("div", {id: "side-by-side"}, rivals), this.comparison?.numbers(),
         note(own.length ? "Your policy is measured in the kernel. The other" : "These",
              " counts come from the simulator, which runs the kernel's own policy files.",
              workload === "program" && " The program was first recorded in exact mode, where " +
              "time counts references. So they can differ from the counts in the other tabs."));
  }

  draw(): void {
    this.comparison?.draw();
  }
}
