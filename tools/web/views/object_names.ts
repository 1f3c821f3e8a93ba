// Names a program's pages after the large variables and heap blocks that a profile found in them.

import type {Tally} from "./log";

const FEWEST_PAGES = 3; // a smaller object shares its pages with others

interface Extent { program: string; name: string; first: number; last: number }

export class ObjectNames {
  private readonly extents: Extent[];

  constructor(tallies: Tally[]) {
    const found = new Map<string, Extent>();
    for (const {kind, name: variable, block_file, block_line, program, pages} of tallies) {
      const name = kind === "block" ? `${block_file ?? ""}:${block_line ?? 0}` :
        kind === "global" ? variable : undefined;
      if (name === undefined || program === undefined || !pages) continue;
      const key = JSON.stringify([program, name]), [first, last] = pages, known = found.get(key);
      found.set(key, {program, name, first: Math.min(first, known?.first ?? first),
                      last: Math.max(last, known?.last ?? last)});
    }
    this.extents = [...found.values()].filter(({first, last}) => last - first + 1 >= FEWEST_PAGES);
  }

  /** There is no name if several objects are mixed there. One may end where the next begins. */
  at(program: string | undefined, page: number): string | undefined {
    const here = this.extents.filter((one) =>
      one.program === program && one.first <= page && page <= one.last);
    const [only, another] = here.length > 1 ? here.filter(({last}) => last > page) : here;
    return another ? undefined : only?.name;
  }
}
