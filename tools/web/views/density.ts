// Draws a long run's hits and faults as shaded cells, from the log's "density" event.

import {type Axis, INK, type Key, PALE} from "./chart";
import {type Child, svg} from "./dom";
import type {Density, Region} from "./log";
import {fullName, type Names, type PageName} from "./names";
import type {PageAxis} from "./page_axis";
import {distinct} from "./words";

type Kind = "fault" | "hit";

/** Neighbouring cells of one row that have the same shade. */
export interface Stripe { kind: Kind; page: PageName; from: number; to: number; shade: number }

const COLOURS = {fault: INK, hit: PALE};

// Counts that differ by one must look nearly alike, or they would form stripes of their own.
const FEWEST_SHADES = 8;

export function stripesOf({rows, column_time: span}: Density, names: Names,
                          regions: Region[]): Stripe[] {
  return rows.flatMap(([label, faults, hits]) => {
    // A page's name can change only when a region begins, and is slow to find.
    const known = new Map<number, PageName>();
    const nameAt = (time: number) => {
      const begun = regions.findIndex((region) => region.time > time);
      const name = known.get(begun) ?? names.of(label, time);
      known.set(begun, name);
      return name;
    };
    return ([["hit", hits], ["fault", faults]] as const).flatMap(([kind, counts]) =>
      [...counts.matchAll(/([^0])\1*/g)].map(({0: cells, index}) => {
        const from = index * span, to = from + cells.length * span;
        return {kind, from, to, page: nameAt(from + span - 1),
                shade: parseInt(cells.charAt(0), 17)};
      }));
  });
}

export const swatch = (kind: Kind): Key => ({name: kind, draw: (places) => places.map(([x, y]) =>
  svg("rect", {x: x - 10, y: y - 7, width: 20, height: 14, fill: COLOURS[kind]}))});

export function drawStripes(stripes: Stripe[], x: Axis, y: PageAxis): Child {
  const shades = distinct(stripes.map(({shade}) => shade));
  const darkest = Math.max(FEWEST_SHADES, ...shades);
  const height = Math.min(Math.max(y.scale(0) - y.scale(1), 1.5), 14);
  const [, edge = 0] = x.scale.range();
  const outline = ({page, from, to}: Stripe) => {
    const middle = y.scale(y.rows.get(fullName(page)) ?? 0);
    const [left, right, top, bottom] =
      [x.scale(from), Math.min(x.scale(to), edge), middle - height / 2, middle + height / 2]
        .map((place) => place.toFixed(2));
    return `M${left},${top}H${right}V${bottom}H${left}z`;
  };
  return (["hit", "fault"] as const).map((kind) => shades.map((shade) => {
    const own = stripes.filter((stripe) => stripe.kind === kind && stripe.shade === shade);
    return own.length > 0 && svg("path", {
      class: `${kind}-cells`, d: own.map(outline).join(""), fill: COLOURS[kind],
      "fill-opacity": 0.5 + 0.5 * shade / darkest});
  }));
}
