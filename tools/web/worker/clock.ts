// The PC's time, which counts the instructions that it has executed, as QEMU's -icount does. It is
// the PC's only clock, so a run repeats exactly however busy the visitor's computer is.

const INSTRUCTION_NS = 32; // as STEADY_SHIFT in tools/trap14/machine/description.py
const COUNTS_A_NS = 1193182 / 1e9, COUNTER_RANGE = 0x10000;
const LATCH = 0x00, ONE_SHOT = 0x30; // control words, as in drivers/pit.c

export class Clock {
  private ns = 0;
  private counted = 0;

  /** The emulator's count of instructions has 32 bits, and starts again at 0 when they are full. */
  constructor(private readonly instructions: () => number) {}

  now(): number {
    const count = this.instructions();
    this.ns += (count - this.counted >>> 0) * INSTRUCTION_NS;
    this.counted = count;
    return this.ns;
  }

  /** Nobody has to wait while the processor is halted. */
  skip(ns: number): void {
    this.ns += Math.ceil(ns);
  }
}

/** Channel 0 of the 8254 timer, in the two modes that the kernel uses. v86's own timer stops at
 * zero in mode 0, where the real one counts on, and steady time waits for it to do so. */
export class Pit {
  private isOneShot = false;
  private period = COUNTER_RANGE;
  private start = 0;
  private due = Infinity;
  private lowByte?: number;
  private latched: number[] = [];

  constructor(private readonly clock: Clock, private readonly interrupt: () => void) {}

  /** Interrupts if it is time to. Returns the nanoseconds until the next interrupt. */
  poll(): number {
    const now = this.clock.now();
    if (now >= this.due) {
      const periods = Math.floor(this.countsPassed() / this.period) + 1;
      this.due = this.isOneShot ? Infinity : this.timeOf(periods * this.period);
      this.interrupt();
    }
    return this.due - now;
  }

  control(word: number): void {
    this.poll();
    if (word === LATCH) {
      const range = this.isOneShot ? COUNTER_RANGE : this.period;
      const count = this.period - this.countsPassed() % range;
      this.latched = [count & 0xff, count >> 8 & 0xff];
    } else {
      this.isOneShot = word === ONE_SHOT;
      this.due = Infinity;
      this.lowByte = undefined;
    }
  }

  read(): number {
    return this.latched.shift() ?? 0;
  }

  write(byte: number): void {
    if (this.lowByte === undefined) {
      this.lowByte = byte;
      return;
    }
    this.period = byte << 8 | this.lowByte || COUNTER_RANGE;
    this.lowByte = undefined;
    this.start = this.clock.now();
    this.due = this.timeOf(this.period);
  }

  private countsPassed(): number {
    return Math.floor((this.clock.now() - this.start) * COUNTS_A_NS);
  }

  private timeOf(counts: number): number {
    return this.start + Math.floor(counts / COUNTS_A_NS) + 1;
  }
}
