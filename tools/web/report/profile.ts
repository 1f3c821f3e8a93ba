// A profile's tables: the annotated source, the functions and the objects.

import {type Child, html, note, section} from "../views/dom";

interface Table {
  title: string;
  heading: string[];
  /** The last cell is text. A share is the row's part of all the faults. */
  rows: {cells: string[]; share: number}[];
}

/** tools/trap14/profile/tables.py makes this. */
export interface Profile { summary: string; key: string; tables: Table[] }

function table({title, heading, rows}: Table): Child {
  const drawn = rows.map(({cells, share}) => html(
    "tr", {style: share > 0 && `--share: ${(100 * share).toFixed(1)}%`},
    cells.map((cell) => html("td", {}, cell))));
  return [html("h3", {}, title), html("div", {class: "scroller"}, html("table", {},
    html("thead", {}, html("tr", {}, heading.map((cell) => html("th", {}, cell)))),
    html("tbody", {}, drawn)))];
}

export function profileSection({summary, key, tables}: Profile): HTMLElement {
  return section("profile", "Where the faults were", null, html("p", {}, summary),
                 note(key, " A yellow bar shows a row's share of all the faults."),
                 tables.map(table));
}

/** A long source file scrolls by itself. This brings its line with the most faults into view. */
export function revealWorstLines(element: HTMLElement): void {
  const share = (row: HTMLElement) => parseFloat(row.style.getPropertyValue("--share"));
  for (const scroller of element.querySelectorAll(".scroller")) {
    const [worst] = [...scroller.querySelectorAll<HTMLElement>("tr[style]")]
      .sort((a, b) => share(b) - share(a));
    if (worst) scroller.scrollTop = worst.offsetTop - scroller.clientHeight / 2;
  }
}
