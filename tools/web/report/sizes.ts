// The report of a comparison of TLB sizes or page sizes.

import {scaleLog} from "d3-scale";
import {type Axis, Chart, drawSeries, keyOf, logAxis, lookOf, numberAxis, type Point}
  from "../views/chart";
import {checkbox, fill, html, note, numberTable, onNewWidth, section} from "../views/dom";

export interface Sizes {
  heading: string;
  notes: string[];
  across: string;
  up: string;
  ticks: [size: number, label: string][];
  curves: {name: string; points: Point[]}[];
  table: string[][];
}

/** Sizes usually double, so the scale is logarithmic. */
function sizeAxis({across, ticks}: Sizes): Axis {
  const labels = new Map(ticks), sizes = [...labels.keys()];
  return {label: across, ticks: sizes, format: (size) => labels.get(size) ?? "",
          scale: scaleLog().domain([Math.min(...sizes) / 1.2, Math.max(...sizes) * 1.2])};
}

export function showSizes(main: Element, sizes: Sizes, title: string): void {
  const heading = `${sizes.up} against ${sizes.across}`, chart = new Chart("sizes", heading);
  const curves = sizes.curves.map((curve, index) => ({...curve, look: lookOf(index)}));
  const counts = curves.flatMap(({points}) => points.map(([, count]) => count));
  const fewest = Math.min(...counts), most = Math.max(...counts);
  let isLogarithmic = most > 50 * fewest;
  const draw = () => {
    const x = sizeAxis(sizes);
    const y = isLogarithmic ? logAxis(sizes.up, fewest, most) : numberAxis(sizes.up, most * 1.03);
    chart.draw({caption: title, x, y, legend: curves.map(keyOf), height: 540},
               () => drawSeries(curves, x, y));
  };
  const toggle = checkbox("log scale", isLogarithmic, (on) => {
    isLogarithmic = on;
    draw();
  });
  const [headings = [], ...rows] = sizes.table;
  fill(main, html("h1", {}, sizes.heading), html("p", {id: "workload"}, title),
       section("sizes", heading, [toggle, chart.saveButtons()], chart.element),
       section("numbers", "The numbers", null,
               numberTable(headings, rows.map((row) => row.map((text) => ({text})))),
               note(sizes.notes.join(" "))));
  onNewWidth(draw);
  draw();
}
