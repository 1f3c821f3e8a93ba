// Policies compared: faults against frames, with OPT as the lower bound.

import {scaleLinear} from "d3-scale";
import {area, symbolCircle} from "d3-shape";
import {Chart, drawSeries, INK, type Key, keyOf, logAxis, lookOf, moved, numberAxis, PALE, placed,
        type Point, type Series} from "./chart";
import {type Cell, checkbox, html, note, numberTable, section, svg} from "./dom";
import type {Row} from "./log";
import {counted, distinct, grouped, range} from "./words";

const OPT = "opt";
const FEW_SIZES = 40;
const FLOOR = {colour: INK, dash: "none", width: 5};
const RINGS: Key = {name: "Belady's anomaly", draw: (places) => places.map((place) =>
  svg("circle", {class: "anomaly", transform: moved(place), r: 12, fill: "none", stroke: INK,
                 "stroke-width": 2.5}))};

const KNEES: Key = {name: "a knee", draw: (places) => places.map((place) =>
  svg("path", {class: "knee", transform: moved(place), d: "M0,7l-8,-15h16z", fill: INK}))};

interface Scales { across: boolean; up: boolean }
interface Curve extends Series { policy: string; rows: Row[] }

/** Rows with one name make one curve. OPT comes first, so that the others are drawn over it. */
function gather(rows: Row[], name: (row: Row) => string, across: (row: Row) => number): Curve[] {
  const names = distinct(rows.filter(({policy}) => policy !== OPT).map(name));
  return distinct([...rows.filter(({policy}) => policy === OPT).map(name), ...names]).map((key) => {
    const own = rows.filter((row) => name(row) === key).sort((a, b) => across(a) - across(b));
    const policy = own[0]?.policy ?? "", look = policy === OPT ? FLOOR : lookOf(names.indexOf(key));
    return {name: key, policy, rows: own,
            look: own.length === 1 ? {symbol: symbolCircle, ...look} : look,
            points: own.map((row) => [across(row), row.faults])};
  });
}

/** A run on the real timer varies by itself, has no refs, and is left out. */
const anomaliesOf = ({rows}: Curve) => rows.filter((row, index) =>
  row.refs !== undefined && row.faults > (rows[index - 1]?.faults ?? Infinity));

const skipsSizes = ({rows}: Curve) =>
  rows.some(({frames}, index) => frames > (rows[index - 1]?.frames ?? frames) + 1);

const extent = (values: number[]): Point => [Math.min(...values), Math.max(...values)];

export class Comparison {
  readonly switches: HTMLElement;
  readonly charts: HTMLElement[];
  private readonly sizes: number[];
  private readonly byFrames: Curve[];
  private readonly hidden = new Set<string>();
  private readonly drawings: (() => void)[] = [];

  constructor(private readonly rows: Row[], private readonly title: string,
              private readonly size = {width: 1150, height: 540}) {
    const policies = distinct(rows.map(({policy}) => policy));
    const hasSweep = policies.some((policy) =>
      distinct(rows.filter((row) => row.policy === policy).map(({tau}) => tau)).length > 1);
    this.sizes = distinct(rows.map(({frames}) => frames)).sort((a, b) => a - b);
    this.byFrames = gather(rows, ({policy, tau}) =>
      hasSweep && tau !== undefined ? `${policy} tau=${tau}` : policy, ({frames}) => frames);
    this.switches = html("div", {class: "bar", id: "policies"}, policies.map((policy) =>
      checkbox(policy, true, (on) => {
        this.hidden[on ? "delete" : "add"](policy);
        this.draw();
      })));
    this.charts = [this.framesChart(), ...(hasSweep ? [this.sweepChart()] : [])];
    this.draw();
  }

  draw(): void {
    for (const draw of this.drawings) draw();
  }

  numbers(): HTMLElement {
    const anomalies = new Set(this.byFrames.flatMap(anomaliesOf));
    // LRU and OPT may have whole curves, of thousands of sizes.
    const others = this.rows.filter(({policy}) => policy !== OPT && policy !== "lru");
    const sizes = this.sizes.length <= FEW_SIZES ? this.sizes : this.sizes.filter((size, index) =>
      others.length ? others.some(({frames}) => frames === size) :
        index % Math.ceil(this.sizes.length / FEW_SIZES) === 0);
    const fewest = (size: number) => Math.min(...this.rows
      .filter(({policy, frames}) => policy !== OPT && frames === size).map(({faults}) => faults));
    const cell = (row?: Row): Cell => !row ? {text: ""} : {
      text: (anomalies.has(row) ? "▲ " : "") + grouped(row.faults),
      best: row.policy !== OPT && row.faults === fewest(row.frames)};
    const lines = [["frames", ...sizes].map((text): Cell => ({text: grouped(text)})),
      ...this.byFrames.map(({name, rows}) => [{text: name},
        ...sizes.map((size) => cell(rows.find(({frames}) => frames === size)))])];
    const turned = range(0, sizes.length + 1)
      .map((at) => lines.flatMap((line) => line[at] ?? []));
    const [headings = [], ...rest] =
      sizes.length > Math.max(this.byFrames.length, 8) ? turned : lines;
    return section("numbers", "The numbers", null,
      numberTable(headings.map(({text}) => text), rest),
      note("The table counts faults. The fewest apart from OPT's are in bold.",
           anomalies.size > 0 && " ▲ marks Belady's anomaly: more frames gave more faults."));
  }

  private visible(curves: Curve[]): Curve[] {
    return curves.filter(({policy}) => !this.hidden.has(policy));
  }

  private framesChart(): HTMLElement {
    if (this.sizes.length > 1)
      return this.curveChart("faults", "Faults against frames", this.byFrames, "frames",
        (this.byFrames[0]?.policy === OPT ?
          "OPT is the lower bound: no policy can enter the shaded area. " : "") +
        "Symbols for equal counts are drawn side by side." +
        (this.byFrames.some(skipsSizes) ? " Some numbers of frames were not tried, so Belady's " +
          "anomaly could be hidden between two points." : ""));
    const chart = new Chart("faults", "Faults");
    this.drawings.push(() => this.drawBars(chart));
    return section("faults", "Faults", chart.saveButtons(), chart.element);
  }

  private sweepChart(): HTMLElement {
    const name = ({policy, tau, frames}: Row) =>
      policy + (tau !== undefined && this.sizes.length > 1 ? `, ${counted(frames, "frame")}` : "");
    const optAtMean = this.rows.flatMap(({opt_faults_at_mean: faults, mean_resident: mean = 0}) =>
      faults === undefined ? [] : [{policy: OPT, frames: Math.ceil(mean), faults}]);
    const rows = this.rows.filter(({policy}) => policy !== OPT || !optAtMean.length);
    const curves = gather([...rows, ...optAtMean], name, (row) => row.mean_resident ?? row.frames);
    return this.curveChart("sweep", "Faults against mean resident set", curves,
      "mean resident set (pages)", "Each point of a swept policy is one value of tau. OPT has a " +
      "fixed number of frames, so a policy that varies its resident set can fall below it.");
  }

  private curveChart(id: string, heading: string, curves: Curve[], label: string,
                     remark: string): HTMLElement {
    const chart = new Chart(id, heading);
    const [fewest, worst] = extent(this.rows.map(({faults}) => faults));
    const scales = {across: false, up: worst > 50 * fewest};
    const draw = () => this.drawCurves(chart, curves, label, scales);
    this.drawings.push(draw);
    const toggle = (name: string, axis: keyof Scales) => checkbox(name, scales[axis], (on) => {
      scales[axis] = on;
      draw();
    });
    const choices = [toggle("log scale", "up"),
                     this.sizes.length > FEW_SIZES && toggle("log frames", "across")];
    return section(id, heading, [choices, chart.saveButtons()], chart.element, note(remark));
  }

  private drawCurves(chart: Chart, all: Curve[], label: string, logarithmic: Scales): void {
    const curves = this.visible(all), againstFrames = all === this.byFrames;
    const points = (curves.length ? curves : all).flatMap((curve) => curve.points);
    const [least, most] = extent(points.map(([across]) => across));
    const [fewest, worst] = extent(points.map(([, up]) => up));
    const margin = (most - least) / 40 || 1;
    const x = logarithmic.across ? logAxis(label, least, most) : numberAxis(label, most + margin,
      {least: least - margin, nice: false, whole: againstFrames || most - least >= 2, count: 10});
    const y = logarithmic.up ? logAxis("faults", fewest, worst) :
      numberAxis("faults", worst * 1.03);
    const remarks = !againstFrames ? [] : [
      {key: RINGS, lift: 0, rows: curves.flatMap(anomaliesOf)},
      {key: KNEES, lift: 14, rows: curves.flatMap(({rows}) => rows.filter(({knee}) => knee))},
    ].filter(({rows}) => rows.length);
    const legend = [...curves.map(keyOf), ...remarks.map(({key}) => key)];
    const floor = againstFrames ? curves.find(({policy}) => policy === OPT) : undefined;
    chart.draw({caption: this.title, x, y, legend, ...this.size}, () => [
      floor && svg("path", {class: "floor", fill: INK, "fill-opacity": 0.08,
        d: area().y0(y.scale.range()[0] ?? 0)(placed(floor.points, x, y)) ?? ""}),
      drawSeries(curves, x, y),
      remarks.map(({key, lift, rows}) =>
        key.draw(rows.map(({frames, faults}) => [x.scale(frames), y.scale(faults) - lift])))]);
  }

  /** With one number of frames there is no curve to draw. */
  private drawBars(chart: Chart): void {
    const bars = this.visible(this.byFrames)
      .map(({name, policy, rows}) => ({name, policy, faults: rows[0]?.faults ?? 0}))
      .sort((a, b) => b.faults - a.faults);
    const x = numberAxis(`faults with ${counted(this.sizes[0] ?? 0, "frame")}`,
                         (bars[0]?.faults ?? 0) * 1.2);
    const y = {label: "", scale: scaleLinear().domain([-0.6, bars.length - 0.4]),
               ticks: range(0, bars.length), format: (index: number) => bars[index]?.name ?? ""};
    chart.draw({caption: this.title, x, y, height: 120 + 36 * bars.length}, () =>
      bars.map(({policy, faults}, index) =>
        svg("g", {class: "series", transform: moved([0, y.scale(index)])},
          svg("rect", {y: -13, height: 26, width: x.scale(faults), stroke: INK,
                       fill: policy === OPT ? INK : PALE}),
          svg("text", {x: x.scale(faults) + 8, dy: ".35em"}, grouped(faults)))));
  }
}
