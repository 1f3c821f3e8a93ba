// The charts of one run, against time.

import {scaleLinear} from "d3-scale";
import {area, curveStepAfter} from "d3-shape";
import {type Axis, Chart, drawSeries, INK, isNarrow, type Key, keyOf, leftMargin, lookOf,
        numberAxis, PALE, placed, type Point, rightMargin, type Series} from "./chart";
import {drawStripes, type Stripe, stripesOf, swatch} from "./density";
import {type Child, note, section, svg} from "./dom";
import type {RunLog, Touches} from "./log";
import {fullName, Names, type PageName} from "./names";
import {type PageAxis, pageAxis, regionBands} from "./page_axis";
import {counted, grouped, range, shortened} from "./words";

const SOLID = {colour: INK, dash: "none", width: 3};
const SHARED = "shared, files";

interface Touch { time: number; page: PageName; isFault: boolean }

interface Plot {
  id: string;
  heading: string;
  y: Axis;
  legend: Key[];
  height: number;
  draw: (x: Axis) => Child;
  remark: Child;
  /** The first time and the last, if it is not the whole run. */
  times?: Point;
}

function marks(name: string, radius: number): Key {
  const isHit = name === "hit", [r, d] = [radius, 2 * radius];
  const stroke = isHit ? "h.1" : `m${-r},${-r}l${d},${d}m0,${-d}l${-d},${d}`;
  return {name, draw: (places) => svg("path", {
    class: `${name}s`, fill: "none", stroke: isHit ? PALE : INK,
    "stroke-width": isHit ? 1.7 * r : r / 2.3, "stroke-linecap": "round",
    d: places.map(([x, y]) => `M${x.toFixed(1)},${y.toFixed(1)}${stroke}`).join("")})};
}

class RunCharts {
  private readonly counts: boolean; // time is in references
  private readonly caption: string;
  private readonly names: Names;
  private readonly touches: Touch[];
  private readonly stripes: Stripe[];
  private readonly pages: PageAxis;
  private readonly processes: string[];
  private readonly margins: Point; // the same for all, so that the time axes line up

  constructor(private readonly log: RunLog, title: string) {
    const {start, levels, density} = log, names = this.names = new Names(log);
    this.counts = start.unit === "references";
    this.caption = `${start.policy}, ${counted(start.frames, "frame")}: ${title}`;
    const named = ({points}: Touches, isFault: boolean) =>
      points.map(([time, label]) => ({time, page: names.of(label, time), isFault}));
    this.touches = density ? [] : [...named(log.hits, false), ...named(log.faults, true)];
    this.stripes = density ? stripesOf(density, names, log.region) : [];
    this.pages = pageAxis([...this.touches, ...this.stripes].map(({page}) => page),
                          density?.row_pages);
    this.processes = range(1, Math.max(3, ...levels.points.map(({length}) => length)) - 2)
      .map((pid) => shortened(names.process(pid), 16));
    this.margins = [isNarrow() ? 0 : Math.max(100, leftMargin(this.pages)),
                    rightMargin(["fault", ...this.processes, levels.shared ? SHARED : ""])];
  }

  pageChart(): HTMLElement {
    const {density, faults, hits, start} = this.log, y = this.pages;
    // Only a log from an older release has a sample and no density.
    const thinned = ([[faults, "fault"], [hits, "hit"]] as const)
      .filter(([{points, total}]) => points.length < total)
      .map(([{points, total}, noun]) => `${grouped(points.length)} of ${counted(total, noun)}`);
    const how = density ?
      `Each cell covers ${counted(density.row_pages, "page")} and ` +
      `${grouped(density.column_time)} ${start.unit}. A darker cell has more in it, and nothing ` +
      "is left out. " :
      thinned.length > 0 && `This is a random sample of ${thinned.join(" and ")}. `;
    const plot = this.touchPlot(this.touches, y);
    return this.chart({
      ...plot, id: "pages", heading: "Pages against time",
      ...density && {
        legend: [swatch("fault"), ...this.counts ? [swatch("hit")] : []],
        draw: (x: Axis) => [plot.draw(x), drawStripes(this.stripes, x, y)]},
      remark: [how, !this.counts && "Only faults are seen; exact=on shows the hits too. ",
               y.boundaries.length > 0 && "A line separates each region from the next. ",
               "Long stretches of unused pages are left out."]});
  }

  closeUpChart(): HTMLElement | undefined {
    const touches = this.log.close_up?.points.map(([time, label, isFault]) =>
      ({time, page: this.names.of(label, time), isFault: !!isFault})) ?? [];
    const [first] = touches, last = touches.at(-1);
    return first && last && this.chart({
      ...this.touchPlot(touches, pageAxis(touches.map(({page}) => page))),
      id: "close-up", heading: "A close-up", times: [first.time, last.time],
      remark: `These are ${counted(touches.length, this.counts ? "reference" : "fault")} in a ` +
        "row. They show patterns that are too fine for the chart above."});
  }

  residentChart(): HTMLElement {
    const {levels: {points, shared}, end, result} = this.log;
    const line = (pages: (at: number) => number | undefined): Point[] => {
      const known = points.flatMap(([time], at): Point[] =>
        pages(at) === undefined ? [] : [[time, pages(at) ?? 0]]);
      return [[0, 0], ...known, [end.time, known.at(-1)?.[1] ?? 0]];
    };
    const all = line((at) => points[at]?.[2]);
    const parts = [
      ...this.processes.map((name, index) =>
        ({name, points: line((at) => points[at]?.[3 + index])})),
      ...shared ? [{name: SHARED, points: line((at) => shared[at])}] : []];
    const series: Series[] = [{name: "all", look: SOLID, points: all},
                              ...parts.map((part, index) => ({...part, look: lookOf(index)}))];
    const y = numberAxis("resident pages", Math.max(...all.map(([, pages]) => pages)) * 1.05);
    return this.chart({
      id: "resident", heading: "Resident set", y, height: 320,
      legend: parts.length ? series.map(keyOf) : [],
      draw: (x) => drawSeries(series, x, y, curveStepAfter),
      remark: [
        parts.length > 0 && "Each of the first eight processes has a line for its private pages. " +
          "A page that is shared after a fork is counted for one of them. ",
        !this.counts && result.mean_resident !== undefined &&
          "The mean resident set above is the mean of this chart. The result line has " +
          `mean_resident=${result.mean_resident}, which counts only the time in which a program ` +
          "is running, and leaves out waiting and the kernel's own time."]});
  }

  rateChart(): HTMLElement {
    const {end, start} = this.log, [, round = 1] = scaleLinear().domain([0, end.time]).ticks(60);
    const span = Math.max(round, this.counts && end.time <= 100 ? 4 : 10);
    const points = this.faultRates(span);
    const y = numberAxis(this.counts ? "faults (%)" : "faults a second",
                         Math.max(0, ...points.map(([, rate]) => rate)), {whole: false});
    return this.chart({
      id: "rate", heading: "Fault rate", y, legend: [], height: 320,
      draw: (x) => [
        svg("path", {fill: PALE, "fill-opacity": 0.4,
                     d: area().curve(curveStepAfter).y0(y.scale(0))(placed(points, x, y)) ?? ""}),
        drawSeries([{name: "fault rate", look: SOLID, points}], x, y, curveStepAfter)],
      remark: `The rate is averaged over each ${grouped(span)} ${start.unit}.`});
  }

  private chart({id, heading, y, legend, height, draw, remark, times}: Plot): HTMLElement {
    const chart = new Chart(id, heading), {start, end} = this.log;
    const [least, most] = times ?? [0, end.time];
    const x = numberAxis(`time (${start.unit})`, most + (this.counts ? 0.5 : 1),
                         {least, nice: false});
    chart.draw({caption: this.caption, x, y, legend, height, margins: this.margins}, () => draw(x));
    return section(id, heading, chart.saveButtons(), chart.element, note(remark));
  }

  /** A cross for each fault, and a dot for each hit. */
  private touchPlot(touches: Touch[], y: PageAxis): Pick<Plot, "y" | "legend" | "height" | "draw"> {
    const {length} = touches;
    const size = (length <= 150 ? 7 : length <= 600 ? 4 : 2.2) * (isNarrow() ? 0.7 : 1);
    const ofKind = (kind: string, x: Axis) => marks(kind, size).draw(placed(
      this.spreadOut(touches.filter(({isFault}) => isFault === (kind === "fault")), y), x, y));
    return {y, height: y.rows.size > 10 ? 540 : 380,
            legend: [marks("fault", 7), ...(this.counts ? [marks("hit", 7)] : [])],
            draw: (x) => [regionBands(y, x.scale.range()[1] ?? 0), ofKind("hit", x),
                          ofKind("fault", x)]};
  }

  /** Many faults fall in one millisecond. They are spread over it, in their order. */
  private spreadOut(touches: Touch[], {rows}: PageAxis): Point[] {
    const totals = new Map<number, number>();
    const ranks = touches.map(({time}) => {
      const rank = totals.get(time) ?? 0;
      totals.set(time, rank + 1);
      return this.counts ? 0 : rank;
    });
    return touches.map(({time, page}, index) =>
      [time + (ranks[index] ?? 0) / (totals.get(time) ?? 1), rows.get(fullName(page)) ?? 0]);
  }

  /** The faults in each window, from the running count. */
  private faultRates(span: number): Point[] {
    const shift = this.counts ? 0 : 1, end = this.log.end.time + shift;
    const counts = new Map<number, number>([[0, 0],
      ...this.log.levels.points.map(([time, faults]): Point => [time + shift, faults])]);
    counts.set(end + 1, this.log.faults.total);
    const faultsBy = scaleLinear().domain([...counts.keys()]).range([...counts.values()]);
    const rates = range(0, Math.ceil(end / span)).map((window): Point => {
      const from = window * span, to = Math.min(from + span, end);
      return [from, (faultsBy(to) - faultsBy(from)) / (to - from) * (this.counts ? 100 : 1000)];
    });
    return [...rates, ...rates.slice(-1).map(([, rate]): Point => [end, rate])];
  }
}

export function runCharts(log: RunLog, title: string): Child {
  const charts = new RunCharts(log, title);
  return [charts.pageChart(), charts.closeUpChart(), charts.residentChart(), charts.rateChart()];
}
