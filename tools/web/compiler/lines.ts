// From an address to a line of source, by the stabs that TinyCC writes.

import type {Place} from "../worker/protocol";
import {entries, item, type ObjectFile, textAt, viewOf} from "./elf";
import {plainPath} from "./toolkit";

const STAB = 12, VALUE = 8;
const FUNCTION = 0x24, LINE = 0x44, MAIN_FILE = 0x64, OTHER_FILE = 0x84;

/** The code from `start` up to `end` was made from this line, which is `inside` a function. */
export interface Span extends Place { start: number; end: number; inside: string }

/** With addresses that count from the start of the object's .text section. */
export function spansOf({sections}: ObjectFile): Span[] {
  const stabs = sections.find(({name}) => name === ".stab");
  if (!stabs) return [];
  const view = viewOf(stabs.bytes), strings = item(sections, stabs.link).bytes, spans: Span[] = [];
  const symbols = new Map(stabs.relocations.map(({offset, symbol}) => [offset, symbol]));
  let file = "", inside = "", base = 0, end = 0;
  entries(stabs.size, STAB, (at) => {
    const type = view.getUint8(at + 4), symbol = symbols.get(at + VALUE);
    if (type === MAIN_FILE || type === OTHER_FILE) {
      file = plainPath(textAt(strings, view.getUint32(at, true)));
    } else if (type === FUNCTION && symbol) {
      [inside, base, end] = [symbol.name, symbol.value, symbol.value + symbol.size];
    } else if (type === LINE && !symbol) {
      const start = base + view.getUint32(at + VALUE, true), last = spans.at(-1);
      if (last && last.end > start) last.end = start;
      spans.push({file, line: view.getUint16(at + 6, true), start, end, inside});
    }
  });
  return spans.filter((span) => span.start < span.end);
}

export function placeOf(spans: Span[], address: number): Place | undefined {
  const span = spans.find(({start, end}) => start <= address && address < end);
  return span && {file: span.file, line: span.line};
}

export const spoken = ({file, line}: Place): string => line ? `${file}, line ${line}` : file;
