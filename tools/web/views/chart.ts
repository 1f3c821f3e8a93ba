// Charts, on D3's scales and shapes. They are styled by attributes alone, so that a saved file
// looks like the page.

import {scaleLinear, scaleLog, type ScaleContinuousNumeric} from "d3-scale";
import * as shape from "d3-shape";
import {button, type Child, fill, html, set, svg} from "./dom";
import {grouped, range, shortened} from "./words";

export const INK = "#111";
export const PALE = "#7ba7d1";
const COLOURS = ["#0059a8", "#c43e00", "#007a58", "#8e3a9c", "#7a5c00", "#555", "#b0005a"];
const DASHES = ["none", "12 5", "3 5", "14 4 3 4", "7 7"];
const SYMBOLS = [shape.symbolCircle, shape.symbolSquare, shape.symbolTriangle,
                 shape.symbolDiamond, shape.symbolStar, shape.symbolCross];

export type Point = [number, number];
export interface Look {
  colour: string;
  dash: string;
  width: number;
  symbol?: shape.SymbolType;
  hollow?: boolean;
}
export interface Series { name: string; look: Look; points: Point[] }
export interface Key { name: string; draw: (places: Point[]) => Child }
export interface Axis {
  label: string;
  scale: ScaleContinuousNumeric<number, number>;
  ticks: number[];
  format: (tick: number) => string;
  hasGrid?: boolean;
}

/** Any two of the first thirty differ in shape or dashes, whatever their colours. */
export const lookOf = (index: number): Look => ({
  colour: COLOURS[index % COLOURS.length] ?? INK,
  dash: DASHES[index % DASHES.length] ?? "none",
  symbol: SYMBOLS[index % SYMBOLS.length],
  hollow: Math.floor(index / SYMBOLS.length) % 2 === 0,
  width: 2.5,
});

/** On a phone a chart is laid out afresh, with its legend below, and not merely shrunk. */
export const isNarrow = (): boolean => innerWidth < 700;
const fontSize = () => isNarrow() ? 15 : 18;
const widthOf = (texts: string[]) =>
  0.64 * fontSize() * Math.max(0, ...texts.map(({length}) => length));
export const leftMargin = (axis: Axis): number =>
  widthOf(axis.ticks.map(axis.format)) + (isNarrow() ? 34 : 50);
export const rightMargin = (names: string[]): number => isNarrow() ? 24 : widthOf(names) + 90;

export function numberAxis(label: string, most: number,
                           {least = 0, whole = true, nice = true, count = 6} = {}): Axis {
  const scale = scaleLinear().domain([least, most > least ? most : least + 1]);
  if (nice) scale.nice(count);
  const ticks = scale.ticks(count).filter((tick) => !whole || Number.isInteger(tick));
  return {label, scale, ticks, format: grouped};
}

export function logAxis(label: string, least: number, most: number): Axis {
  const scale = scaleLog().domain([Math.max(least, 1) / 1.1, Math.max(most, 2) * 1.1]).clamp(true);
  const all = scale.ticks().map((tick) => Number(tick.toPrecision(1))).filter((tick) => tick >= 1);
  const ticks = [/^\d/, /^[125]/, /^1/].map((lead) => all.filter((tick) => lead.test(`${tick}`)))
    .find((some) => some.length <= 10) ?? [];
  return ticks.length > 1 ? {label, scale, ticks, format: grouped} : numberAxis(label, most);
}

export const moved = ([x, y]: Point): string => `translate(${x},${y})`;
export const placed = (points: Point[], x: Axis, y: Axis): Point[] =>
  points.map(([across, up]) => [x.scale(across), y.scale(up)]);

function line(places: Point[], look: Look, curve = shape.curveLinear): SVGElement {
  return svg("path", {d: shape.line().curve(curve)(places) ?? "", fill: "none",
                      stroke: look.colour, "stroke-width": look.width,
                      "stroke-dasharray": look.dash, "stroke-linejoin": "round"});
}

function symbols(places: Point[], {symbol, colour, hollow}: Look): Child {
  const d = symbol && shape.symbol().type(symbol).size(80)();
  return d && svg("g", {stroke: colour, "stroke-width": 2, fill: hollow ? "#fff" : colour},
                  places.map((place) => svg("path", {d, transform: moved(place)})));
}

export const keyOf = ({name, look}: Series): Key =>
  ({name, draw: (places) => [line([[0, 0], [50, 0]], look), symbols(places, look)]});

/** Symbols that would cover each other are set side by side. */
function dodge(places: Point[]): void {
  const heaps = new Map<string, Point[]>();
  for (const place of places) heaps.set(place.join(), [...heaps.get(place.join()) ?? [], place]);
  for (const heap of heaps.values()) {
    const gap = Math.min(13, (isNarrow() ? 24 : 52) / heap.length);
    heap.forEach((place, index) => { place[0] += gap * (index - (heap.length - 1) / 2); });
  }
}

/** A few points along a line that changes in steps. Each series has them at times of its own. */
function along(points: Point[], phase: number): Point[] {
  const [end = 0] = points.at(-1) ?? [];
  return range(0, 6).map((part): Point => {
    const time = end * (part + phase) / 6;
    return [time, points.filter(([at]) => at <= time).at(-1)?.[1] ?? 0];
  });
}

/** A long series gets a symbol only now and then. */
export function drawSeries(series: Series[], x: Axis, y: Axis, curve?: shape.CurveFactory): Child {
  const marks = series.map(({look, points}, index) => {
    const every = Math.ceil(points.length / 24);
    const some = curve ? along(points, index / series.length) :
      points.filter((_, at) => at % every === index % every);
    return {look, places: look.symbol ? placed(some, x, y) : []};
  });
  dodge(marks.flatMap(({places}) => places));
  return [series.map(({name, look, points}) => svg("g", {class: "series"}, svg("title", {}, name),
                                                   line(placed(points, x, y), look, curve))),
          marks.map(({places, look}) => symbols(places, look))];
}

export interface Layout {
  caption: string;
  x: Axis;
  y: Axis;
  legend?: Key[];
  height: number;
  width?: number;
  margins?: Point;
}

function axes(x: Axis, y: Axis, width: number, height: number): Child {
  const tick = (at: Point, grid: string, label: SVGElement) =>
    svg("g", {class: "tick", transform: moved(at)}, svg("path", {d: grid, stroke: "#ddd"}), label);
  const crowding = Math.ceil(x.ticks.length * (widthOf(x.ticks.map(x.format)) + 8) / width);
  return [
    svg("g", {class: "bottom", "text-anchor": "middle"},
        x.ticks.filter((_, index) => index % crowding === 0).map((value) =>
          tick([x.scale(value), height], `M0,0v${-height}`,
               svg("text", {y: 10, dy: ".71em"}, x.format(value))))),
    svg("g", {class: "left", "text-anchor": "end"}, y.ticks.map((value) =>
      tick([0, y.scale(value)], y.label && `M0,0h${y.hasGrid === false ? -6 : width}`,
           svg("text", {x: -10, dy: ".32em"}, y.format(value))))),
    svg("path", {d: `M0,0V${height}H${width}`, fill: "none", stroke: INK, "stroke-width": 2})];
}

function download(address: string, name: string): void {
  Object.assign(document.createElement("a"), {href: address, download: name}).click();
}

export class Chart {
  readonly element: SVGSVGElement;

  constructor(private readonly name: string, heading: string) {
    this.element = svg("svg", {class: "chart", role: "img", "aria-label": heading});
  }

  saveButtons(): Child {
    return html("span", {class: "saving"},
                button("Save SVG", () => download(this.address(), `${this.name}.svg`)),
                button("Save PNG", () => this.savePng()));
  }

  /** `marks` is called once the axes' scales have their ranges. */
  draw({caption, x, y, legend = [], height: wanted, width: wide = 1150, margins = [0, 30]}: Layout,
       marks: () => Child): void {
    const narrow = isNarrow(), across = narrow ? 420 : wide, row = fontSize() + 8;
    const left = Math.max(margins[0], leftMargin(y)), top = 44, bottom = 64;
    const right = Math.max(margins[1], legend.length && rightMargin(legend.map(({name}) => name)));
    const keys = legend.length * row + 10;
    const width = across - left - right, height = wanted - top - bottom;
    const full = narrow ? wanted + keys : Math.max(wanted, top + keys);
    x.scale.range([0, width]);
    y.scale.range([height, 0]);

    set(this.element, {width: across, height: full, viewBox: `0 0 ${across} ${full}`, fill: INK,
                       "font-family": "DejaVu Sans, Arial, sans-serif", "font-size": fontSize()});
    const corner: Point = narrow ? [10 - left, height + bottom + 10] : [width + 24, 10];
    fill(this.element,
      svg("rect", {width: across, height: full, fill: "#fff"}),
      svg("text", {x: narrow ? 4 : left, y: 22},
          shortened(caption, Math.floor((across - (narrow ? 0 : left)) / fontSize() * 1.6))),
      svg("g", {transform: moved([left, top])}, axes(x, y, width, height),
        svg("g", {"text-anchor": "middle", "font-weight": "bold"},
          svg("text", {x: width / 2, y: height + 56}, x.label),
          svg("text", {transform: `${moved([fontSize() - leftMargin(y), height / 2])} rotate(-90)`},
              y.label)),
        svg("g", {class: "legend", transform: moved(corner)}, legend.map(({name, draw}, index) =>
          svg("g", {transform: moved([0, index * row])}, draw([[25, 0]]),
              svg("text", {x: 60, dy: ".35em"}, name)))),
        marks()));
  }

  private address(): string {
    // XML has no way to write control characters, or half a surrogate pair.
    const text = new XMLSerializer().serializeToString(this.element)
      .replace(/[\p{Cc}\p{Cs}]/gu, " ");
    return `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  }

  private savePng(): void {
    const image = new Image();
    image.onload = () => {
      const canvas = document.createElement("canvas");
      canvas.width = 2 * image.width;
      canvas.height = 2 * image.height;
      canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
      download(canvas.toDataURL("image/png"), `${this.name}.png`);
    };
    image.src = this.address();
  }
}
