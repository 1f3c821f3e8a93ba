// Compares what a student typed with the number that was expected.

import type {Blank} from "./questions";

const NONE = /^([-–—]|none|invalid|notvalid|fault)$/;

/** The numbers that the text may mean. Where the working is in hex, 17 may mean 0x17 as well. */
function readings(text: string, isHex: boolean): bigint[] {
  const marked = /^0x([\da-f]+)$/.exec(text) ?? /^([\da-f]+)h$/.exec(text);
  if (marked) return [BigInt(`0x${marked[1] ?? ""}`)];
  const isDecimal = /^(\d+|\d{1,3}(,\d{3})+)$/.test(text), isBinary = /^0b[01]+$/.test(text);
  const mayBeHex = /^[\da-f]+$/.test(text) && (isHex || !(isDecimal || isBinary));
  return [...isDecimal || isBinary ? [BigInt(text.replaceAll(",", ""))] : [],
          ...mayBeHex ? [BigInt(`0x${text}`)] : []];
}

/** Returns undefined if the text is no answer at all. */
export function isRight({expected, mayBeNone}: Blank, typed: string,
                        isHex: boolean): boolean | undefined {
  const text = typed.toLowerCase().replace(/[\s_]/g, "");
  if (mayBeNone && NONE.test(text)) return expected === null;
  const places = /^\d*\.(\d+)$/.exec(text)?.[1]?.length;
  if (places) // it may be rounded to any number of places
    return expected !== null && Math.abs(Number(text) - Number(expected)) <= .500001 / 10 ** places;
  const numbers = readings(text, isHex);
  return numbers.length ? numbers.some((number) => String(number) === expected) : undefined;
}
