// An instruction that reads and then writes memory may fault on either access first, and the
// manual allows both. QEMU reports the read, and v86 the write. The kernel counts what it is told,
// so this file changes v86's report to QEMU's. assemble/emulator.ts sends each page fault here.

/** The error code is written to this port and then read back. It lies past the real ports. */
export const FAULT_PORT = 0x10004;

const PAGE = 4096, ESI = 6;
const PRESENT = 1, WRITE = 2, USER = 4; // in an error code and in an entry alike
const ACCESSED = 0x20;
export const LARGE = 0x80;

// SDM 2, tables. An opcode of two bytes is written 0x0fNN.
const PREFIXES = [0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65, 0x66, 0x67, 0xf0, 0xf2, 0xf3];
const MOVS = [0xa4, 0xa5], INC_DEC_CALL_PUSH = 0xff;
const READ_MODIFY_WRITE = [
  0x00, 0x01, 0x08, 0x09, 0x10, 0x11, 0x18, 0x19, 0x20, 0x21, 0x28, 0x29, 0x30, 0x31, // add to xor
  0x80, 0x81, 0x82, 0x83, // the same, with a constant
  0x86, 0x87, 0x0fb0, 0x0fb1, 0x0fc0, 0x0fc1, 0x0fc7, // exchanges
  0xc0, 0xc1, 0xd0, 0xd1, 0xd2, 0xd3, 0x0fa4, 0x0fa5, 0x0fac, 0x0fad, // shifts
  0xf6, 0xf7, 0xfe, // not, neg, and inc or dec of a byte
  0x0fab, 0x0fb3, 0x0fba, 0x0fbb]; // changes of one bit

export interface Processor {
  cr: Int32Array;
  reg32: Int32Array;
  instruction_pointer: Int32Array;
}

/** Where in physical memory the entry is that maps the address, or that fails to. */
export function entryOf(memory: DataView, directory: number, address: number): number {
  const at = (directory & -PAGE) + 4 * (address >>> 22), pde = memory.getUint32(at, true);
  return pde & PRESENT && !(pde & LARGE) ? (pde & -PAGE) + 4 * (address >>> 12 & 1023) : at;
}

/** Returns the error code that QEMU would give, and sets CR2 to go with it. */
export function faultAsInQemu(cpu: Processor, bytes: Uint8Array, error: number): number {
  if (!(error & WRITE)) return error;
  const memory = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const directory = cpu.cr[3] ?? 0;
  let next = cpu.instruction_pointer[0] ?? 0;
  const fetch = () => {
    const entry = memory.getUint32(entryOf(memory, directory, next), true);
    const size = entry & LARGE ? 1024 * PAGE : PAGE;
    return bytes[(entry & -size) + (next++ & size - 1)] ?? 0;
  };
  let opcode = fetch();
  while (PREFIXES.includes(opcode)) opcode = fetch();
  if (opcode === 0x0f) opcode = 0x0f00 | fetch();

  if (MOVS.includes(opcode)) {
    const source = cpu.reg32[ESI] ?? 0, at = entryOf(memory, directory, source);
    const entry = memory.getUint32(at, true), needed = PRESENT | error & USER;
    if ((entry & needed) === needed) {
      memory.setUint32(at, entry | ACCESSED, true);
      return error;
    }
    cpu.cr[2] = source;
    return entry & PRESENT | error & USER;
  }
  const readsFirst = READ_MODIFY_WRITE.includes(opcode) ||
    opcode === INC_DEC_CALL_PUSH && (fetch() >> 3 & 7) <= 1;
  return readsFirst && !(error & PRESENT) ? error & ~WRITE : error;
}
