// A run's headline figures and its settings.

import {html} from "./dom";
import type {RunLog, Start} from "./log";
import {grouped} from "./words";

/** The mean of the line that the chart draws. For a program outside exact mode the result's own
 * mean_resident is another figure, because it leaves out the time in which no program runs. */
function meanResident({start, result, levels: {points}, end}: RunLog): string | number | undefined {
  if (start.unit === "references" || !end.time) return result.mean_resident;
  const area = points.reduce((sum, [time, , pages], at) =>
    sum + pages * ((points[at + 1]?.[0] ?? end.time) - time), 0);
  return Number((area / end.time).toFixed(1));
}

export function figures(log: RunLog): HTMLElement {
  const {result} = log, ratio = result.hit_ratio;
  const all = {
    references: result.refs, faults: result.faults,
    "hit ratio": typeof ratio === "number" ? `${(100 * ratio).toFixed(2)}%` : undefined,
    evictions: result.evictions, "write-backs": result.writebacks,
    "mean resident set": meanResident(log),
    "exit status": result.exit === 0 ? undefined : result.exit,
  };
  return html("dl", {class: "figures"}, Object.entries(all).map(([name, value]) =>
    value !== undefined && html("div", {}, html("dt", {}, name), html("dd", {}, grouped(value)))));
}

/** Older logs list tick= and loadref= even where the timer ticks and the MMU sets R. */
export function settings({options, unit}: Start): string {
  return Object.entries(options)
    .filter(([key]) => unit === "references" || !["tick", "loadref"].includes(key))
    .map(([key, value]) => `${key}=${value === true ? "on" : value === false ? "off" : value}`)
    .join(" ");
}
