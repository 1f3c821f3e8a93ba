// Each stage in plain words, for someone who has never seen a fault. The kernel's own note, with
// the exact values, goes under them.

import {type Timeline, whyVictim} from "../views/timeline";
import {counted} from "../views/words";
import type {Scene} from "./scenes";

export const STAGE_NAMES = ["Trap", "Victim", "Write out", "Fill", "Map", "Flush", "Restart"];

const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** What the table of a replay is, for a visitor who has read nothing. */
export function setting({log: {start}}: Timeline): string {
  return "A program uses the pages in the top row, one by one. Memory has " +
    `${counted(start.frames, "frame")}, of one page each. When they are full, ` +
    `${start.policy} chooses a page to evict. ${start.summary}.`;
}

export function headline(run: Timeline, {step: position, stage, stages, moment}: Scene): string {
  const step = run.step(position);
  if (!step) return "";
  const [page, victim] = [step.page, step.victim].map((label) =>
    label === undefined ? undefined : run.names.phrase(label, step.time));
  const frame = run.frameName(step.frame), wanted = page ?? "", leaving = victim ?? "a page";
  const sources: Record<string, string | undefined> = {
    swap: `${wanted} is read back from the swap disk into ${frame}.`,
    file: `${wanted} is read from its file into ${frame}.`,
    copy: `${wanted} is copied into ${frame}, so that this process has its own.`,
    zero: `${wanted} has nothing saved on disk, so ${frame} is filled with zeroes for it.`,
  };
  switch (stage) {
    case 1:
      return `${run.opening(step)} ` + ((moment?.error ?? 0) & 1 ?
        "It may only be read (W is 0)" : "It is not in memory (P is 0)") +
        ", so the CPU calls the kernel: a page fault.";
    case 2:
      return `${whyVictim(step)} A page must be evicted, and the policy picks ${leaving}.`;
    case 3:
      return `${capital(leaving)} was modified (M was 1), so it is first saved to ` +
        (run.isFiles(step, step.victim) ? "its file." : "the swap disk.");
    case 4: {
      const filled = capital(sources[moment?.source ?? ""] ?? `${wanted} is put in ${frame}.`);
      if (victim === undefined) return `A frame is free. ${filled}`;
      return step.modified ? filled :
        `${capital(victim)} was not modified, so it is simply dropped. ${filled}`;
    }
    case 5:
      return `The kernel sets P in the entry of ${wanted}, which now leads to ${frame}.`;
    case 6:
      return "The CPU keeps copies of entries in its TLB. The kernel removes any copy of this one.";
    case 7:
      return "The kernel returns, and the program runs the same instruction again.";
    default:
      return stages.length ?
        `This time the ${step.write ? "write" : "read"} of ${wanted} succeeds. The program ` +
        "does not notice that there was a fault." : `${run.opening(step)} ${run.outcome(position)}`;
  }
}

export function detail(run: Timeline, {step: position, stages, moment}: Scene): string {
  const step = run.step(position);
  if (moment?.note) return moment.note.replace(/(?<![.\n])\n/g, ".\n"); // a reason has no stop
  if (step && stages.length)
    return `${run.opening(step)} ${run.outcome(position)} ${run.reason(position)}`;
  if (step?.kind === "hit" && run.log.start.workload === "replay")
    return "The entry is present, so the CPU needs no help from the kernel. It sets R in the " +
      `entry by itself${step.write ? ", and M for the write" : ""}.`;
  return run.reason(position);
}

/** The key of the source that did it, among the page's excerpts. */
export function sourceKey(run: Timeline, {step, stage, moment}: Scene): string {
  const {policy, workload} = run.log.start, source = moment?.source ?? "";
  if (!stage) return run.step(step)?.kind === "tick" ? `${policy} on_tick` :
    workload === "replay" ? "replay" : "";
  return ["trap", `${policy} choose_victim`, "written",
          ["swap", "copy"].includes(source) ? source : "fresh", "mapped", "flushed",
          "restart"][stage - 1] ?? "";
}
