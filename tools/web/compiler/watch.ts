// Watches the visitor's code run, and names its line when it loops or crashes.

import {BrokenCode, type Diagnostic, Failure, type Place} from "../worker/protocol";
import {KERNEL_BASE} from "./layouts";
import {placeOf, type Span, spoken} from "./lines";

// The PC is sampled about 50 times a second. Samples are counted, and not seconds, so that a
// computer which has been asleep is not taken for a loop.
const POLICY_SAMPLES = 150, PROGRAM_SAMPLES = 400, KERNEL_SAMPLES = 1000;
const MOST_CALLERS = 3;

const CRASH = /^(the kernel crashed|triple fault|the processor halted)/;
const NOT_EVICTABLE = ". choose_victim must return a frame for which frame_evictable() is true: " +
  "one that is in use and not pinned";
const NO_HOOK = ". It called a null pointer: does POLICY() set .choose_victim?";
const OVERWRITTEN = ". A policy can cause this if it writes outside an array, or needs more than " +
  "the kernel's 8 KiB of stack";

const errorAt = (place: Place, text: string): Diagnostic => ({...place, severity: "error", text});
const failureAt = (place: Place, text: string) =>
  new BrokenCode(`${spoken(place)}: ${text}`, [errorAt(place, text)]);

export class Watch {
  /** The lines at which programs were killed. */
  readonly crashes: Diagnostic[] = [];
  /** Where the program was last seen. */
  place?: Place;
  private inPolicy: number[][] = [];
  private inProgram: number[][] = [];
  private silentSamples = 0;
  private readonly hasKernelCode: boolean;

  constructor(private readonly spans: Span[], private readonly stack: () => number[]) {
    this.hasKernelCode = spans.some(({start}) => start >= KERNEL_BASE);
  }

  /** A working kernel sends events all the time, and never from inside a policy's hook. */
  onEvent(): void {
    this.inPolicy = [];
    this.silentSamples = 0;
  }

  /** The program has faulted, or has written something. */
  onProgress(): void {
    this.inProgram = [];
  }

  onKernelLine(line: string): void {
    const reason = /^trap14: .* \(pid \d+\) killed: (.*)/.exec(line)?.[1];
    const place = reason === undefined ? undefined : this.innermost(this.stack(), false);
    if (place) this.crashes.push(errorAt(place, `the program was killed here: ${reason ?? ""}`));
  }

  /** Fails if the code seems to be in an endless loop. */
  sample(): void {
    const stack = this.stack(), place = this.innermost(stack, false);
    this.place = place ?? this.place;
    if (place && (stack[0] ?? 0) < KERNEL_BASE) this.inProgram.push(stack);
    if (this.innermost(stack, true)) this.inPolicy.push(stack);

    if (this.inPolicy.length > POLICY_SAMPLES)
      throw this.loopIn(this.inPolicy, true, "The run was stopped, because every hook must return");
    if (this.inProgram.length > PROGRAM_SAMPLES)
      throw this.loopIn(this.inProgram, false, "It was stopped after about ten seconds with no " +
        "page fault and no output. If it only needs more time, make it print now and then");
    if (this.hasKernelCode && ++this.silentSamples > KERNEL_SAMPLES)
      throw new Error("the kernel has stopped answering");
  }

  /** The same failure, with the line of the policy that led to it if that is known. */
  explain(error: unknown, backtrace: number[] = []): unknown {
    if (!this.hasKernelCode || error instanceof BrokenCode) return error;
    const message = error instanceof Failure ? error.message : "the kernel crashed";
    const isPanic = message.startsWith("kernel panic");
    if (!isPanic && !CRASH.test(message)) return error;
    const instruction = Number(/at instruction (0x\w+)/.exec(message)?.[1] ?? 0);
    const place = this.innermost(
      isPanic ? [instruction, ...backtrace.map((address) => address - 1)] : this.stack(), true);
    const advice = message.includes("which is not evictable") ? NOT_EVICTABLE :
      message.endsWith("at instruction 0x00000000") ? NO_HOOK :
      !isPanic || instruction && !place ? OVERWRITTEN : "";
    return place ? failureAt(place, message + advice) : new BrokenCode(message + advice);
  }

  private own(stack: number[], inKernel: boolean): Place[] {
    return stack.filter((address) => address >= KERNEL_BASE === inKernel)
      .flatMap((address) => placeOf(this.spans, address) ?? []);
  }

  private innermost(stack: number[], inKernel: boolean): Place | undefined {
    return this.own(stack, inKernel)[0];
  }

  /** The loop is in the outermost function whose line changes. The samples may all fall in a
   * function that the loop calls, and so the callers are named too. */
  private loopIn(samples: number[][], inKernel: boolean, outcome: string): Failure {
    const paths = samples.slice(samples.length / 2)
      .map((stack) => this.own(stack, inKernel).reverse());
    const calls: Place[] = [];
    for (let depth = 0; paths.every((path) => depth < path.length); depth++) {
      const places = paths.flatMap((path) => path[depth] ?? []).sort((a, b) => a.line - b.line);
      calls.unshift(...places.slice(0, 1));
      if (places.at(-1)?.line !== places[0]?.line) break;
    }
    const [loop = {file: "", line: 0}, ...callers] = calls;
    const from = callers.slice(0, MOST_CALLERS).map(({line}) => `, called from line ${line}`);
    return failureAt(loop, `the ${inKernel ? "policy" : "program"} seems to be in an endless ` +
                           `loop here${from.join("")}. ${outcome}`);
  }
}
