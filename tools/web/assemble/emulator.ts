// The few changes to v86 that cannot be made from outside it. Each looks for the exact bytes of the
// pinned version, and stops the build if they are not there.

import {range} from "../views/words";
import {FAULT_PORT} from "../worker/access_order";
import {CPUID_PORT} from "../worker/cpuid";

// From the WebAssembly specification, chapter 5.
const NOP = 0x01, BLOCK = 0x02, IF = 0x04, END = 0x0b, RETURN = 0x0f, CALL = 0x10;
const LOCAL_GET = 0x20, LOCAL_SET = 0x21, I32_LOAD = 0x28, I32_CONST = 0x41, I64_CONST = 0x42;
const I32_EQ = 0x46, NO_RESULT = 0x40;
const HEADER_SIZE = 8, CUSTOM_SECTION = 0, CODE_SECTION = 10;

const TIMER_INSTRUCTIONS = 500, PAGE_FAULT = 14;

/** A number in LEB128, padded to a fixed length so that one can take the place of another. */
const encoded = (value: number, length = 3) =>
  range(0, length).map((at) => value >> 7 * at & 0x7f | (at < length - 1 ? 0x80 : 0));

/** Reads such a number. Where it is a size, `start` and `end` enclose what it measures. */
function numberAt(wasm: Buffer, at: number): {value: number; start: number; end: number} {
  let start = at, value = 0;
  do value += (wasm.readUInt8(start) & 0x7f) << 7 * (start - at);
  while (wasm.readUInt8(start++) & 0x80);
  return {value, start, end: start + value};
}

function placesOf(wasm: Buffer, bytes: number[], count: number): number[] {
  const pattern = Buffer.from(bytes), found = [];
  for (let at = wasm.indexOf(pattern); at >= 0; at = wasm.indexOf(pattern, at + 1)) found.push(at);
  if (found.length !== count) throw new Error("v86 has changed: mend assemble/emulator.ts");
  return found;
}

/** v86 looks at its timers once in 100,000 instructions, but a tick of steady time has 6,200.
 * The limit is in its main loop, in its interpreter, and twice in the code that its JIT writes. */
function checkTimersOften(wasm: Buffer): void {
  for (const [opcode, limit, count] of
    [[I32_CONST, 100003, 1], [I32_CONST, 100001, 1], [I64_CONST, 100003, 2]] as const)
    for (const at of placesOf(wasm, [opcode, ...encoded(limit)], count))
      wasm.set(encoded(TIMER_INSTRUCTIONS), at + 1);
}

/** v86's function for CPUID clears four variables and then loads EAX. In place of the clearing it
 * now writes to a port and returns, and worker/cpuid.ts gives the answer. */
function redirectCpuid(wasm: Buffer, imports: string[]): void {
  const clearing = range(0, 4).flatMap((variable) => [I32_CONST, 0, LOCAL_SET, variable]);
  const blocks = range(0, 11).flatMap(() => [BLOCK, NO_RESULT]);
  const call = [I32_CONST, ...encoded(CPUID_PORT), I32_CONST, 0,
                CALL, imports.indexOf("io_port_write8"), RETURN];
  for (const at of placesOf(wasm, [...clearing, ...blocks, I32_CONST, 0, I32_LOAD], 1))
    wasm.set(clearing.map((_, index) => call[index] ?? NOP), at);
}

/** Returns the code section with these instructions at the start of one of its functions. */
function withPrologue(section: Buffer, functionNumber: number, prologue: number[]): Buffer {
  let at = numberAt(section, 0).start;
  for (let passed = 0; passed < functionNumber; passed++) at = numberAt(section, at).end;
  const body = numberAt(section, at), variables = numberAt(section, body.start);
  let code = variables.start; // each group of variables is a count and a type
  for (let group = 0; group < variables.value; group++) code = numberAt(section, code).start + 1;
  return Buffer.concat([
    section.subarray(0, at), Buffer.from(encoded(body.value + prologue.length)),
    section.subarray(body.start, code), Buffer.from(prologue), section.subarray(code)]);
}

/** v86 delivers every exception by a call of (number, is software, has an error code, that code).
 * The code of a page fault now passes through worker/access_order.ts first. */
function redirectPageFaults(section: Buffer, imports: string[]): Buffer {
  const call = [I32_CONST, PAGE_FAULT, I32_CONST, 0, I32_CONST, 1, LOCAL_GET, 0, CALL];
  const [at = 0] = placesOf(section, call, 4), port = [I32_CONST, ...encoded(FAULT_PORT)];
  return withPrologue(section, numberAt(section, at + call.length).value - imports.length, [
    LOCAL_GET, 0, I32_CONST, PAGE_FAULT, I32_EQ, IF, NO_RESULT, LOCAL_GET, 2, IF, NO_RESULT,
    ...port, LOCAL_GET, 3, CALL, imports.indexOf("io_port_write8"),
    ...port, CALL, imports.indexOf("io_port_read8"), LOCAL_SET, 3, END, END]);
}

/** It also leaves out the custom sections, which hold names and lines for debuggers. */
export function adaptedModule(wasm: Buffer): Buffer {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(new Uint8Array(wasm)))
    .filter(({kind}) => kind === "function").map(({name}) => name);
  const kept = [wasm.subarray(0, HEADER_SIZE)];
  for (let at = HEADER_SIZE; at < wasm.length; at = numberAt(wasm, at + 1).end) {
    const {start, end} = numberAt(wasm, at + 1), id = wasm.readUInt8(at);
    let section = wasm.subarray(start, end);
    if (id === CODE_SECTION) {
      checkTimersOften(section);
      redirectCpuid(section, imports);
      section = redirectPageFaults(section, imports);
    }
    if (id !== CUSTOM_SECTION) kept.push(Buffer.from([id, ...encoded(section.length, 4)]), section);
  }
  return Buffer.concat(kept);
}

/** See worker/surroundings.ts. */
export function withLazyPorts(script: string): string {
  const loop = /for\(var (\w+)=0;65536>\1;\1\+\+\)this\.ports\[\1\]=this\.create_empty_entry\(\);/;
  if (!loop.test(script)) throw new Error("v86 has changed: mend withLazyPorts()");
  return script.replace(loop, "var $1;this.ports=lazyPorts(this);");
}
