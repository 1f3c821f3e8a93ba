// A run's steps, with the whole memory after each. Position 0 is before the first step.

import type {Change, RunLog, Step} from "./log";
import {Names} from "./names";
import {counted} from "./words";

export interface FrameView { page: string; referenced: number; modified: number; state: string }
export type Memory = (FrameView | undefined)[];

function changed(before: Memory, changes: Change[], stays: (frame: number) => boolean): Memory {
  const memory = [...before];
  for (const change of changes) {
    if (change.length > 1) {
      const [frame, page = "", referenced = 0, modified = 0, state = ""] = change;
      memory[frame] = {page, referenced, modified, state};
    } else if (!stays(change[0])) {
      memory[change[0]] = undefined;
    }
  }
  return memory;
}

/** Why a fault needs a victim. Under split=, other frames may be free. */
export const whyVictim = ({share_full}: Step): string =>
  share_full ? "This process has used its share of the frames." : "No frame is free.";

export class Timeline {
  readonly steps: Step[];
  readonly names: Names;
  private readonly memories: Memory[];

  constructor(readonly log: RunLog) {
    this.steps = log.step;
    this.names = new Names(log);
    let memory = changed([], log.preload?.changes ?? [], () => false);
    this.memories = [memory];
    this.steps.forEach((step, index) => {
      // While a fault waits for the disk, ticks and other faults see its victim gone already.
      // The page is shown until the step that names it as the victim.
      const stays = (frame: number) => {
        const next = this.steps.find((later, at) =>
          at > index && later.kind === "fault" && later.frame === frame);
        return next?.victim !== undefined && next.victim === memory[frame]?.page;
      };
      memory = changed(memory, step.changes, stays);
      this.memories.push(memory);
    });
  }

  get length(): number {
    return this.steps.length;
  }

  /** How many frames have been used by then. */
  framesUsed(position: number): number {
    return Math.max(...this.memories.slice(0, position + 1).map((memory) => memory.length));
  }

  step(position: number): Step | undefined {
    return this.steps[position - 1];
  }

  memory(position: number): Memory {
    return this.memories[position] ?? [];
  }

  hand(position: number): number | undefined {
    return position ? this.step(position)?.hand : this.log.preload?.hand;
  }

  /** A problem may give its frames numbers of its own. */
  frameNumber(frame = 0): string {
    return String(this.log.start.frame_names?.[frame] ?? frame);
  }

  frameName(frame?: number): string {
    return `frame ${this.frameNumber(frame)}`;
  }

  isFiles({time}: Step, label: string | undefined): boolean {
    return label !== undefined && !!this.names.of(label, time).isFile;
  }

  faultsBy(position: number): number {
    return this.steps.slice(0, position).filter(({kind}) => kind === "fault").length;
  }

  nextFault(position: number): number {
    return this.steps.findIndex(({kind}, at) => at >= position && kind === "fault") + 1 ||
      this.length;
  }

  /** The first fault that evicts, which is the first with something to explain. */
  get firstEviction(): number {
    return this.steps.findIndex(({victim}) => victim !== undefined) + 1 ||
      Math.min(this.nextFault(0), this.length);
  }

  /** "Reference 5: read page 0." */
  opening(step: Step): string {
    const counts = this.log.start.unit === "references";
    if (step.page === undefined)
      return `Tick ${counts ? `after reference ${step.time}` : `at ${step.time} ms`}.`;
    return `${counts ? `Reference ${step.time}` : `At ${step.time} ms`}: ` +
      `${step.write ? "write" : "read"} ${this.names.phrase(step.page, step.time)}` +
      (step.line ? `, at line ${step.line} of ${step.source_file ?? ""}.` : ".");
  }

  /** "A hit, in frame 1." */
  outcome(position: number): string {
    const step = this.step(position);
    if (!step) return this.memory(0).length ? "Memory starts as given." : "Memory starts empty.";
    const frame = this.frameName(step.frame), gone = this.departed(position, step), told = [];
    const phrase = (label: string) => this.names.phrase(label, step.time);
    const victim = (step.modified ? "modified " : "") + phrase(step.victim ?? "");
    if (step.kind === "hit") told.push(`A hit, in ${frame}.`);
    else if (step.load === "failed") told.push("A fault, but the page cannot be loaded.");
    else if (step.load)
      told.push("A fault, but the page no longer needs a frame, since another process has run.");
    else if (step.victim_frame !== undefined)
      told.push(`A fault: it evicts ${victim} from ${this.frameName(step.victim_frame)}, and ` +
                `takes free ${frame}.`);
    else if (step.victim !== undefined) told.push(`A fault: it replaces ${victim} in ${frame}.`);
    else if (step.kind === "fault") told.push(`A fault: it takes free ${frame}.`);
    if (step.share_full) told.push(whyVictim(step));
    if (step.kind === "fault" && !step.load && this.isFiles(step, step.page))
      told.push("It comes from the file.");
    if (this.isFiles(step, step.victim))
      told.push(step.modified ? "The victim goes back to its file." : "The victim is dropped.");
    if (gone.length)
      told.push(`Released: ${gone.length > 4 ? `${gone.length} pages`
                                             : gone.map(phrase).join(", ")}.`);
    if (step.writebacks) told.push(`${counted(step.writebacks, "page")} written back.`);
    return told.join(" ");
  }

  reason(position: number): string {
    const reason = this.step(position)?.reason;
    return reason ? `${this.log.start.policy}: ${reason}` : "";
  }

  /** Pages that left at this step, other than the victim. */
  private departed(position: number, step: Step): string[] {
    const after = this.memory(position), kept = new Set(after.map((view) => view?.page));
    const number = (label = "") => this.names.of(label, step.time).page;
    // After a fork, a frame can pass from one process to another with the same page in it.
    const hasPassed = (page: string, frame: number) =>
      frame !== step.frame && number(after[frame]?.page) === number(page);
    return this.memory(position - 1).flatMap((view, frame) =>
      !view || kept.has(view.page) || view.page === step.victim || hasPassed(view.page, frame) ?
        [] : [view.page]);
  }
}
