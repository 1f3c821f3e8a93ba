// A static linker for the i386. Code that is not position-independent needs only two relocations.

import {ABSOLUTE, type ElfSymbol, FILE_HEADER, isExported, item, LOADED, LOCAL, type ObjectFile,
        outsideUses, type Section, SECTION_HEADER, UNDEFINED, viewOf, WEAK} from "./elf";

const DIRECT = 1, RELATIVE = 2, THROUGH_PLT = 4;
const PAGE = 4096, SEGMENT_HEADER = 32;

export interface Segment {
  /** How far above its physical address it runs. */
  shift: number;
  permissions: number;
  /** In order: the names that the linker defines, and tests that choose the sections. A section
   * goes to the first test that accepts it. */
  contents: (string | ((section: Section) => boolean))[];
}

export interface Layout { start: number; entry: string; segments: Segment[] }

export interface Problem {
  kind: "missing" | "twice";
  name: string;
  object: ObjectFile;
  section: Section;
  offset: number;
}

export interface Image {
  bytes: Uint8Array<ArrayBuffer>;
  /** The address after its last byte in memory, before any shift. */
  end: number;
  addressOf: (section: Section) => number;
}

const alignedUp = (address: number, alignment: number) =>
  Math.ceil(address / alignment) * alignment;

export class Linker {
  readonly problems: Problem[] = [];
  private readonly objects: ObjectFile[] = [];
  private readonly definitions = new Map<string, {object: ObjectFile; symbol: ElfSymbol}>();
  private readonly addresses = new Map<Section | string, number>();

  /** The library gives the object that defines a name, if it has one. */
  constructor(private readonly layout: Layout, objects: ObjectFile[],
              library: (name: string) => ObjectFile | undefined) {
    for (const object of objects) this.add(object, true);
    const provided = layout.segments.flatMap(({contents}) => contents);
    for (const object of this.objects) // which grows meanwhile
      for (const [section, {symbol, offset}] of outsideUses(object)) {
        const name = this.meant(symbol.name);
        if (symbol.binding === WEAK || this.definitions.has(name) || provided.includes(name))
          continue;
        const member = library(name);
        if (member) this.add(member, false);
        else this.problems.push({kind: "missing", name, object, section, offset});
      }
  }

  /** The ELF file. Its first segment includes the headers, and none leaves a gap in the file. */
  link(): Image {
    const {start, entry, segments} = this.layout, placed: [Section, ObjectFile, number][] = [];
    const loaded = this.objects.flatMap((object) => object.sections
      .filter(({flags}) => flags & LOADED).map((section) => [section, object] as const));
    let next = start + FILE_HEADER + segments.length * SEGMENT_HEADER, stored = next;
    const extents = segments.map(({shift, contents}, index) => {
      const first = index ? next = stored = alignedUp(next, PAGE) : start;
      for (const wanted of contents) {
        if (typeof wanted === "string") {
          next = alignedUp(next, 4);
          this.addresses.set(wanted, next + shift);
          continue;
        }
        for (const [section, object] of loaded) {
          if (this.addresses.has(section) || !wanted(section)) continue;
          next = alignedUp(next, section.alignment);
          this.addresses.set(section, next + shift);
          if (section.bytes.length) placed.push([section, object, next - start]);
          next += section.size;
          if (section.bytes.length) stored = next;
        }
      }
      return {first, inFile: stored - first, inMemory: next - first};
    });

    const bytes = new Uint8Array(stored - start), view = viewOf(bytes);
    const put = (at: number, words: number[]) =>
      words.forEach((word, index) => view.setUint32(at + 4 * index, word, true));
    // "\x7fELF", 32 bits, little-endian; an executable for the i386; no section headers.
    put(0, [0x464c457f, 0x010101, 0, 0, 2 | 3 << 16, 1, this.valueOf(entry), FILE_HEADER, 0, 0,
            FILE_HEADER | SEGMENT_HEADER << 16, segments.length | SECTION_HEADER << 16, 0]);
    extents.forEach(({first, inFile, inMemory}, index) => {
      const {shift, permissions} = item(segments, index);
      put(FILE_HEADER + index * SEGMENT_HEADER,
          [1, first - start, first + shift, first, inFile, inMemory, permissions, PAGE]);
    });
    for (const [section, object, at] of placed) {
      bytes.set(section.bytes, at);
      this.relocate(object, section, viewOf(bytes.subarray(at)));
    }
    return {bytes, end: next, addressOf: (section) => this.addresses.get(section) ?? 0};
  }

  /** A name in a library gives way to the program's own. */
  private add(object: ObjectFile, mustBeNew: boolean): void {
    this.objects.push(object);
    for (const symbol of object.symbols.filter(isExported)) {
      const {name, binding} = symbol, earlier = this.definitions.get(name);
      if (!earlier || earlier.symbol.binding === WEAK && binding !== WEAK)
        this.definitions.set(name, {object, symbol});
      else if (mustBeNew && binding !== WEAK)
        this.problems.push({kind: "twice", name, object: earlier.object,
                            offset: earlier.symbol.value,
                            section: item(earlier.object.sections, earlier.symbol.section)});
    }
  }

  /** As under ld's --wrap, for each name that has a wrapper. The labs' checks have some. */
  private meant(name: string): string {
    return this.definitions.has(`__wrap_${name}`) ? `__wrap_${name}` : name.replace(/^__real_/, "");
  }

  private valueIn(object: ObjectFile, {section, value}: ElfSymbol): number {
    return section === ABSOLUTE || section === UNDEFINED ? value :
      value + (this.addresses.get(item(object.sections, section)) ?? 0);
  }

  private valueOf(name: string): number {
    const found = this.definitions.get(name);
    return found ? this.valueIn(found.object, found.symbol) : this.addresses.get(name) ?? 0;
  }

  private relocate(object: ObjectFile, section: Section, view: DataView): void {
    const base = this.addresses.get(section) ?? 0;
    for (const {offset, type, symbol} of section.relocations) {
      if (![DIRECT, RELATIVE, THROUGH_PLT].includes(type))
        throw new Error(`${object.path} has a relocation of type ${type}`);
      const value = symbol.binding === LOCAL ? this.valueIn(object, symbol) :
        this.valueOf(symbol.section === UNDEFINED ? this.meant(symbol.name) : symbol.name);
      const from = type === DIRECT ? 0 : base + offset;
      view.setUint32(offset, view.getUint32(offset, true) + value - from, true);
    }
  }
}
