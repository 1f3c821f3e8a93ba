// Turns a command into a machine to boot, as tools/trap14/workload.py does: the simulator checks
// the options and packs the string. tests/page/test_web_page.py holds the two to the same keys.

import {boot} from "./boot";
import * as cpio from "./cpio";
import {only, value, values, without} from "./options";
import {type Machine, USUAL_MEMORY, USUAL_SWAP} from "./pc";
import {addProgram, OUR_FOLDER} from "./programs";
import type {Command, Parts} from "./protocol";
import {Simulator} from "./simulator";

const MIB = 2 ** 20, PAGE = 4096;
const MOST_MEMORY = 1024, ROOM_TO_SPARE = 104;
const BRIEF_REFERENCES = 100;
const READER_KEYS = ["refs", "trace", "pagesize", "format", "skip", "pid-column", "write-column",
    "repeat", "address-bits"];
// The kernel reads such a string itself, and puts page 7 at an address that shows it.
const PLAIN_REFS = /^(?=.{1,400}$)(\d\d?w?|\d+w?([, ] ?\d+w?)+|[a-z]w?([, ] ?[a-z]w?)*)$/i;
const PACKED = ".packed", RAW = ".recording", RECORDED = ".recorded";
// They would only slow a recording, which is the same whatever they say.
const UNWANTED = ["policy", "events", "record", "narrate", "table", "check", "stop", "screen",
                  "speed", "timer", "disk"];

interface Settled { replay: boolean; needs_future: boolean }
interface Packed { description: string; references: number; pages: number }

export class Workload {
  readonly simulator: Simulator;
  /** The reader's account of how it understood a trace. */
  description = "";
  private readonly files: Map<string, Uint8Array>;
  private words: string[];
  private pages = 0;
  private references = Infinity;

  constructor(private readonly parts: Parts, private readonly command: Command,
              private readonly progress: (text: string) => void) {
    this.simulator = new Simulator(parts.simulator, command.files);
    this.files = cpio.unpack(parts.initrd);
    this.words = command.words;
  }

  async machine(): Promise<Machine> {
    const settled = await this.simulator.ask<Settled>("--settle", ...this.words);
    if (settled.replay) {
      const packed = await this.simulator.ask<Packed>("--pack", PACKED, ...this.words);
      const isPlain = only(this.words, ...READER_KEYS).length === 1 &&
        PLAIN_REFS.test(value(this.words, "refs") ?? "");
      if (!isPlain) this.addPacked("trace", without(this.words, ...READER_KEYS));
      this.description = packed.description;
      this.pages = packed.pages;
      this.references = packed.references;
    } else if (settled.needs_future) {
      await this.simulator.call("--pack", PACKED, await this.record());
      this.addPacked("future", this.words);
    } else {
      this.addPrograms();
    }
    return this.assemble(this.words);
  }

  /** Runs the programs in exact mode. Returns the word that gives their string to the simulator. */
  async record(): Promise<string> {
    this.addPrograms();
    const words = [...without(this.words, ...UNWANTED), "policy=lru", "record=on"];
    const {recording} = await boot(this.parts, this.assemble(words),
      {progress: () => this.progress("recording the program's references")});
    this.simulator.write(RAW, recording);
    await this.simulator.call("--save-recording", RAW, RECORDED);
    return `trace=${RECORDED}`;
  }

  private addPrograms(): void {
    for (const [name, bytes] of this.command.files) this.files.set(name, bytes);
    this.words = [...without(this.words, "run"),
                  ...values(this.words, "run").map((line) => addProgram(line, this.files))];
  }

  private addPacked(key: string, rest: string[]): void {
    this.files.set(OUR_FOLDER + key, this.simulator.read(PACKED));
    this.words = [...rest, `${key}=${OUR_FOLDER}${key}`];
  }

  private assemble(words: string[]): Machine {
    const archive = cpio.pack(this.files);
    const frames = Math.min(Number(value(words, "frames")) * PAGE / MIB + 8 || Infinity,
                            ROOM_TO_SPARE);
    // OPT's table of next uses is as large again as the string.
    const needed = (2 * archive.length / MIB + frames) * 16 / 15;
    return {words, archive, isBrief: this.references <= BRIEF_REFERENCES,
            memory: Math.max(USUAL_MEMORY, Math.min(64 * Math.ceil(needed / 64), MOST_MEMORY)),
            swap: Math.max(USUAL_SWAP, Math.ceil(2 * this.pages * PAGE / MIB))};
  }
}
