// Turns a command into a machine to boot. Every decision is made by tools/sim/prepare/, which the
// trap14 command calls in the same way.

import {boot, type Progress} from "./boot";
import type {Machine} from "./pc";
import {OWN_PROGRAM, type Parts} from "./protocol";
import {INITRD, type Reply, type Simulator} from "./simulator";

const BRIEF_REFERENCES = 100;
const ARCHIVE = ".trap14-archive", PACKED = ".trap14-packed", DEBUG_FILE = ".trap14-debug";
const RAW = ".trap14-raw", RECORDED = ".trap14-recorded";

function joined(archives: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(archives.reduce((size, {length}) => size + length, 0));
  archives.reduce((at, archive) => (whole.set(archive, at), at + archive.length), 0);
  return whole;
}

export class Workload {
  private readonly archives: Uint8Array[];
  private words: string[];
  private references: number;

  private constructor(private readonly parts: Parts, private readonly simulator: Simulator,
                      private readonly prepared: Reply,
                      private readonly progress: Progress) {
    this.archives = [parts.initrd, simulator.read(ARCHIVE)];
    this.words = prepared("word");
    this.references = Number(prepared("references")[0] ?? 0);
  }

  static async prepare(parts: Parts, simulator: Simulator, words: string[],
                       progress: Progress): Promise<Workload> {
    const prepared = await simulator.request("--prepare", INITRD, ARCHIVE, "--page", ...words);
    const workload = new Workload(parts, simulator, prepared, progress);
    if (parts.debugFile && workload.runsOwnProgram) {
      simulator.write(DEBUG_FILE, parts.debugFile);
      await workload.addFile("profile", DEBUG_FILE);
    }
    return workload;
  }

  /** The reader's account of how it understood a trace. */
  get description(): string {
    return this.prepared("description").join("");
  }

  get runsOwnProgram(): boolean {
    return this.prepared("program").includes(OWN_PROGRAM);
  }

  get policy(): string {
    return this.prepared("policy").join("");
  }

  /** The machine for a replay that nobody steps through. */
  unwatched(more: string[]): Promise<Machine> {
    return this.plan(...this.words, ...more);
  }

  /** The machine that the page watches. For opt, a program is recorded first. */
  async machine(): Promise<Machine> {
    if (this.is("needs-future") && !this.is("replay")) {
      const {references} = await this.simulator.ask<{references: number}>(
        "--pack", PACKED, await this.record());
      await this.addFile("future", PACKED);
      this.references = references;
    }
    return this.plan("--page", ...this.words);
  }

  /** Runs the programs in exact mode. Returns the word that gives their string to the simulator. */
  async record(): Promise<string> {
    const machine = await this.plan(...this.words);
    const words = (await this.simulator.request("--plan-recording", ...machine.words))("word");
    const {recording} = await boot(this.parts, {...machine, words},
      {progress: (_, place) => this.progress("recording the program's references", place)});
    this.simulator.write(RAW, recording);
    await this.simulator.call("--save-recording", RAW, RECORDED);
    return `trace=${RECORDED}`;
  }

  private async addFile(key: string, name: string): Promise<void> {
    const added = await this.simulator.request("--add-file", ARCHIVE, key, name);
    this.archives.push(this.simulator.read(ARCHIVE));
    this.words = [...this.words, ...added("word")];
  }

  private is(key: string): boolean {
    return this.prepared(key)[0] === "1";
  }

  private async plan(...words: string[]): Promise<Machine> {
    const archive = joined(this.archives); // v86 takes only one module
    const sizes = [archive.length, this.references, this.prepared("pages")[0] ?? 0].map(String);
    const plan = await this.simulator.request("--plan", ...sizes, ...words);
    for (const notice of plan("notice")) this.simulator.notices.add(notice);
    return {words: plan("word"), archive, memory: Number(plan("memory")[0]),
            swap: Number(plan("swap")[0]),
            isBrief: this.is("replay") && this.references <= BRIEF_REFERENCES};
  }
}
