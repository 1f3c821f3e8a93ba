// Finds what an object file registers with the kernel, and which built-in files it replaces.

import {item, type ObjectFile, type Section, textAt, viewOf} from "./elf";

export interface Pointer { section: Section; offset: number }

/** The pointers that each call of a function passes. TinyCC pushes the first argument last. */
function argumentsOf(object: ObjectFile, callee: string, count: number): Pointer[][] {
  return object.sections.flatMap(({relocations, bytes}) => relocations.flatMap((call, index) => {
    const pushed = relocations.slice(Math.max(0, index - count), index).reverse();
    if (call.symbol.name !== callee || pushed.length < count ||
        pushed.some(({symbol}) => !symbol.section)) return [];
    return [pushed.map(({symbol, offset}) => ({
      section: item(object.sections, symbol.section),
      offset: symbol.value + viewOf(bytes).getUint32(offset, true)}))];
  }));
}

const shown = (identifier: string) => identifier.replaceAll("_", "-");

/** Each use of POLICY(): its struct policy, and its name. */
export const policiesIn = (object: ObjectFile): (Pointer & {name: string})[] =>
  argumentsOf(object, "policy_register", 2).map((passed) => {
    const {section, offset} = item(passed, 1);
    return {...item(passed, 0), name: shown(textAt(section.bytes, offset))};
  });

/** Each use of POLICY_OPTION(): its struct option. */
export const optionsIn = (object: ObjectFile): Pointer[] =>
  argumentsOf(object, "option_register", 1).flat();

export const isPolicyFile = (path: string): boolean => /^mm\/policy\/[^/]+\.c$/.test(path);

/** A policy's file is replaced by its name, so that a renamed copy can be compared with it. */
export function isReplaced(builtIn: ObjectFile, own: ObjectFile[]): boolean {
  if (!isPolicyFile(builtIn.path)) return own.some(({path}) => path === builtIn.path);
  const structs = own.flatMap(policiesIn).map(({name}) => `${name.toLowerCase()}-policy`);
  return builtIn.symbols.some(({name}) => structs.includes(shown(name)));
}
