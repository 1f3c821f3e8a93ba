// Reads the guest's call stack from outside, by its frame pointers. The guest sees nothing of this.

import {entryOf, LARGE, type Processor} from "./access_order";

const PAGE = 4096, PRESENT = 1, KERNEL_BASE = 0xc0000000, MOST_FRAMES = 64;
const PUSH_EBP = 0x55, RETURN = 0xc3, SET_EBP = 0xe589; // the last is mov %esp, %ebp
const ESP = 4, EBP = 5, TASK_REGISTER = 6, ESP0 = 4;

/** An address in the instruction that each function is at, from the innermost outwards. The
 * kernel makes a trap look like a call, so they go on into the program. */
export function callStack(cpu: Processor & {segment_offsets: Int32Array},
                          bytes: Uint8Array): number[] {
  const memory = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const wordAt = (address: number) => {
    try {
      const entry = memory.getUint32(entryOf(memory, cpu.cr[3] ?? 0, address), true);
      const size = entry & LARGE ? 1024 * PAGE : PAGE;
      return entry & PRESENT ? memory.getUint32((entry & -size) + (address & size - 1), true) : 0;
    } catch {
      return 0; // a broken kernel's tables may point anywhere
    }
  };
  const eip = (cpu.instruction_pointer[0] ?? 0) >>> 0, esp = cpu.reg32[ESP] ?? 0, stack = [eip];
  // At the very start and end of a function, EBP is still, or already, its caller's.
  const next = wordAt(eip);
  if ([PUSH_EBP, RETURN].includes(next & 0xff)) stack.push(wordAt(esp) - 1);
  else if ((next & 0xffff) === SET_EBP) stack.push(wordAt(esp + 4) - 1);
  let frame = cpu.reg32[EBP] ?? 0;
  for (; frame && stack.length < MOST_FRAMES; frame = wordAt(frame)) {
    const address = wordAt(frame + 4);
    const isTrap = address < KERNEL_BASE && (stack.at(-1) ?? 0) >= KERNEL_BASE;
    stack.push(isTrap ? address : Math.max(address - 1, 0));
    if (isTrap && !wordAt(address)) {
      // A call through a bad pointer has made no frame. The CPU saved ESP on the kernel's stack.
      const top = wordAt((cpu.segment_offsets[TASK_REGISTER] ?? 0) + ESP0);
      stack.push(Math.max(wordAt(wordAt(top - 8)) - 1, 0));
    }
  }
  return stack;
}
