// Trims what goes into the page, since all of it is unpacked before the first answer.

import {FILE_HEADER, item, LOADED, readObject, RELOCATIONS, type Section, SECTION_HEADER,
        STRING_TABLE, SYMBOL_TABLE} from "../compiler/elf";
import {range} from "../views/words";

/** An ELF file up to the end of its last segment. The rest, most of it, is for debuggers. */
export function loadedPart(elf: Buffer): Buffer {
  const [table, entrySize] = [elf.readUInt32LE(28), elf.readUInt16LE(42)];
  const ends = range(0, elf.readUInt16LE(44)).map((index) => table + index * entrySize)
    .map((entry) => elf.readUInt32LE(entry + 4) + elf.readUInt32LE(entry + 16));
  return elf.fill(0, 32, 36).fill(0, 48, 52).subarray(0, Math.max(...ends)); // no section headers
}

/** An object file in which the sections that a linker does not need are empty. */
export function forLinking(elf: Buffer): Buffer {
  const {sections} = readObject("", elf), table = elf.readUInt32LE(32);
  const front = Buffer.concat([elf.subarray(0, FILE_HEADER),
                               elf.subarray(table, table + sections.length * SECTION_HEADER)]);
  const isLoaded = ({flags, name}: Section) => flags & LOADED && !/^\.(note|eh_frame)/.test(name);
  let end = front.length;
  front.writeUInt32LE(FILE_HEADER, 32);
  const kept = sections.map((section, index) => {
    const {type, info, bytes} = section, header = FILE_HEADER + index * SECTION_HEADER;
    const isNeeded = type === SYMBOL_TABLE || type === STRING_TABLE ||
      isLoaded(type === RELOCATIONS ? item(sections, info) : section);
    front.writeUInt32LE(end, header + 16);
    if (isNeeded) end += bytes.length;
    else front.fill(0, header + 8, header + 24); // its flags, address, offset and size
    return isNeeded ? bytes : new Uint8Array();
  });
  return Buffer.concat([front, ...kept]);
}
