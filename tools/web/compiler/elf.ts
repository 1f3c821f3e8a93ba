// Reads an i386 ELF object file, as the System V ABI describes it.

export const SYMBOL_TABLE = 2, STRING_TABLE = 3, NO_BITS = 8, RELOCATIONS = 9;
export const WRITABLE = 1, LOADED = 2, EXECUTABLE = 4;
export const UNDEFINED = 0, ABSOLUTE = 0xfff1;
export const LOCAL = 0, WEAK = 2;

export const FILE_HEADER = 52, SECTION_HEADER = 40;
const SYMBOL = 16, RELOCATION = 8;

export interface Relocation { offset: number; type: number; symbol: ElfSymbol }

export interface Section {
  name: string;
  type: number;
  flags: number;
  size: number;
  alignment: number;
  link: number;
  /** For a section of relocations, the section that they change. */
  info: number;
  bytes: Uint8Array;
  relocations: Relocation[];
}

export interface ElfSymbol {
  name: string;
  value: number;
  size: number;
  binding: number;
  section: number;
}

export interface ObjectFile { path: string; sections: Section[]; symbols: ElfSymbol[] }

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const decoder = new TextDecoder();

export const textAt = (bytes: Uint8Array, at: number): string =>
  decoder.decode(bytes.subarray(at, bytes.indexOf(0, at)));

export function item<Item>(list: Item[], index: number): Item {
  const found = list[index];
  if (found === undefined) throw new Error(`an object file has no entry number ${index}`);
  return found;
}

/** Calls `read` with the offset of each entry of a table. */
export const entries = <Entry>(bytes: number, size: number, read: (at: number) => Entry): Entry[] =>
  Array.from({length: Math.floor(bytes / size)}, (_, index) => read(index * size));

function readSections(file: Uint8Array): Section[] {
  const view = viewOf(file), table = view.getUint32(32, true);
  const field = (header: number, index: number) => view.getUint32(table + header + 4 * index, true);
  const names = field(view.getUint16(50, true) * SECTION_HEADER, 4);
  return entries(view.getUint16(48, true) * SECTION_HEADER, SECTION_HEADER, (at) => {
    const type = field(at, 1), offset = field(at, 4), size = field(at, 5);
    return {name: textAt(file, names + field(at, 0)), type, flags: field(at, 2), size,
            link: field(at, 6), info: field(at, 7), alignment: field(at, 8) || 1, relocations: [],
            bytes: file.subarray(offset, type === NO_BITS ? offset : offset + size)};
  });
}

function readSymbols(sections: Section[]): ElfSymbol[] {
  const table = sections.find(({type}) => type === SYMBOL_TABLE);
  if (!table) return [];
  const view = viewOf(table.bytes), names = item(sections, table.link).bytes;
  return entries(table.size, SYMBOL, (at) => ({
    name: textAt(names, view.getUint32(at, true)), value: view.getUint32(at + 4, true),
    size: view.getUint32(at + 8, true), binding: view.getUint8(at + 12) >> 4,
    section: view.getUint16(at + 14, true)}));
}

export function readObject(path: string, file: Uint8Array): ObjectFile {
  const sections = readSections(file), symbols = readSymbols(sections);
  for (const {bytes, size, info} of sections.filter(({type}) => type === RELOCATIONS)) {
    const view = viewOf(bytes);
    item(sections, info).relocations = entries(size, RELOCATION, (at) => ({
      offset: view.getUint32(at, true), type: view.getUint8(at + 4),
      symbol: item(symbols, view.getUint32(at + 4, true) >>> 8)}));
  }
  return {path, sections, symbols};
}

export const isExported = ({binding, section}: ElfSymbol): boolean =>
  binding !== LOCAL && section !== UNDEFINED;

/** The uses of names that other files must define. */
export const outsideUses = ({sections}: ObjectFile): [Section, Relocation][] =>
  sections.filter(({flags}) => flags & LOADED).flatMap((section) => section.relocations
    .filter(({symbol}) => symbol.section === UNDEFINED && symbol.name)
    .map((use): [Section, Relocation] => [section, use]));
