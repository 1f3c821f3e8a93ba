// The --html report: of one run, or of a comparison.

import "../views/style.css";
import "./report.css";
import {Comparison} from "../views/comparison";
import {fill, html, note, numberTable, onNewWidth, section} from "../views/dom";
import {figures, settings} from "../views/figures";
import type {Row, RunLog} from "../views/log";
import {runCharts} from "../views/run_charts";
import {Timeline} from "../views/timeline";
import {counted, distinct, grouped} from "../views/words";
import {type Profile, profileSection, revealWorstLines} from "./profile";
import {showSizes, type Sizes} from "./sizes";
import {Stepper} from "./stepper";

function results({result, process}: RunLog): HTMLElement {
  const words = Object.entries(result).map(([key, value = ""]) => `${key}=${value}`);
  const keys = distinct(process.flatMap((row) => Object.keys(row)));
  return section("results", "Result", null, html("p", {}, html("code", {}, words.join(" "))),
    process.length > 1 && numberTable(keys, process.map((row) =>
      keys.map((key) => ({text: grouped(row[key] ?? "")})))));
}

function showRun(main: Element, log: RunLog & {profile?: Profile}, title: string): void {
  const {start} = log, given = settings(start);
  const profile = log.profile && profileSection(log.profile);
  const stepper = log.step.length ? new Stepper(new Timeline(log)) : undefined;
  const charts = html("div", {}, runCharts(log, title));
  onNewWidth(() => {
    fill(charts, runCharts(log, title));
    stepper?.table.reveal();
  });
  fill(main, html("h1", {}, `${start.policy} with ${counted(start.frames, "frame")}`),
       html("p", {id: "workload"}, title), note(start.summary, given && ` (${given})`),
       figures(log), profile,
       // With many frames the charts say more than the table does.
       stepper?.table.isCrowded ? [charts, stepper.element] : [stepper?.element, charts],
       results(log));
  stepper?.start();
  if (profile) revealWorstLines(profile);
}

function showComparison(main: Element, rows: Row[], title: string): void {
  const comparison = new Comparison(rows, title);
  onNewWidth(() => comparison.draw());
  fill(main, html("h1", {}, "Policies compared"), html("p", {id: "workload"}, title),
       comparison.switches, comparison.charts, comparison.numbers());
}

const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as
  {title: string} & (RunLog | {rows: Row[]} | {sizes: Sizes});
const main = document.querySelector("main") ?? document.body;
if ("rows" in data) showComparison(main, data.rows, data.title);
else if ("sizes" in data) showSizes(main, data.sizes, data.title);
else showRun(main, data, data.title);
