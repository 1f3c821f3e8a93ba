// The vertical axis of a chart of pages: a row for each page, and a band for each region.

import {scaleLinear} from "d3-scale";
import {type Axis, isNarrow} from "./chart";
import {type Child, svg} from "./dom";
import {briefName, fullName, type PageName} from "./names";
import {shortened} from "./words";

const WIDEST_GAP = 8; // rows, between two pages that were used
const MOST_LABELS = 21;

export interface PageAxis extends Axis {
  rows: Map<string, number>;
  /** Where one region ends and the next begins. */
  boundaries: number[];
}

/** A program's region, or the process in a trace's "2:7". */
const regionOf = ({place, page}: PageName) => place || page.replace(/[^:]*$/, "");

/** Puts the pages in order, and closes up the unused stretches between them. */
export function pageAxis(all: PageName[], pagesInRow = 1): PageAxis {
  const pages = [...new Map(all.map((page) => [fullName(page), page])).values()].sort((a, b) =>
    a.order - b.order || a.page.localeCompare(b.page, "en", {numeric: true}));
  const slot = ({order}: PageName) => Math.floor(order / pagesInRow);
  const gaps = pages.map((page, index) => {
    const before = pages[index - 1];
    if (!before || regionOf(before) !== regionOf(page)) return undefined;
    return Math.min(slot(page) - slot(before) || 1, pages.length > 24 ? WIDEST_GAP : 1);
  });

  // The regions stand far enough apart for even the smallest to have a label.
  const regions = gaps.filter((gap) => gap === undefined).length;
  const inside = gaps.reduce<number>((sum, gap = 0) => sum + gap, 0);
  const between = Math.max(1, Math.ceil(inside / Math.max(MOST_LABELS + 1 - regions, 8)));
  let last = -between;
  const placedPages = pages.map((page, index) =>
    ({page, row: last += gaps[index] ?? between, opensRegion: gaps[index] === undefined}));
  last = Math.max(last, 0);

  // The first page of each region gets a label if there is room, and then the others.
  const labels = new Map<number, string>(), apart = Math.max(1, last / MOST_LABELS);
  for (const opening of [true, false])
    for (const {page, row, opensRegion} of placedPages) {
      const room = opening || last < 16 ? apart : 2 * apart;
      if (opensRegion === opening && [...labels.keys()].every((at) => Math.abs(at - row) >= room))
        labels.set(row, shortened(isNarrow() ? briefName(page) : fullName(page), 26));
    }
  const margin = Math.max(0.6, regions > 1 ? between / 2 : last / 60);
  return {
    label: "page", ticks: [...labels.keys()], format: (row) => labels.get(row) ?? "",
    scale: scaleLinear().domain([-margin, last + margin]), hasGrid: regions === 1,
    rows: new Map(placedPages.map(({page, row}) => [fullName(page), row])),
    boundaries: placedPages.filter(({opensRegion}) => opensRegion).slice(1)
      .map(({row}) => row - between / 2)};
}

/** A line between each two regions, and a tint behind every second one. */
export function regionBands({scale, boundaries}: PageAxis, width: number): Child {
  const edges = boundaries.map((row) => scale(row));
  return edges.map((y, index) => {
    const top = edges[index + 1] ?? 0;
    return [index % 2 === 0 && svg("rect", {y: top, width, height: y - top, fill: "#c9a227",
                                            "fill-opacity": 0.13}),
            svg("path", {class: "boundary", d: `M0,${y}h${width}`, stroke: "#555"})];
  });
}
