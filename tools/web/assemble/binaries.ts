// Trims what goes into the page, since all of it is unpacked before the first answer.

import {range} from "../views/words";

/** An ELF file up to the end of its last segment. The rest, most of it, is for debuggers. */
export function loadedPart(elf: Buffer): Buffer {
  const [table, entrySize] = [elf.readUInt32LE(28), elf.readUInt16LE(42)];
  const ends = range(0, elf.readUInt16LE(44)).map((index) => table + index * entrySize)
    .map((entry) => elf.readUInt32LE(entry + 4) + elf.readUInt32LE(entry + 16));
  return elf.fill(0, 32, 36).fill(0, 48, 52).subarray(0, Math.max(...ends)); // no section headers
}
