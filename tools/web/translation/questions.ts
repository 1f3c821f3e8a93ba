// What Test yourself asks before a step is shown. Every expected answer is one of the simulator's,
// and no question's wording depends on its answer.

import type {Solution, Translation, WorkingStep} from "../worker/protocol";
import {hasLevels, inHex, type Part, written} from "./parts";

/** `expected` is null where the right answer is that there is no such number. */
export interface Blank { label: string; expected: string | null; mayBeNone?: boolean }

export type Question = {prompt: string} &
  ({blanks: Blank[]} | {choices: [string, string]; isFirst: boolean});

function askNumber(prompt: string, label: string,
                   expected: string | null | undefined): Question | undefined {
  return typeof expected === "string" ? {prompt, blanks: [{label, expected}]} : undefined;
}

const frameBlank = ({frame}: WorkingStep): Blank =>
  ({label: "Frame, or - for none", expected: frame ?? null, mayBeNone: true});

function askSplit(part: Part, {page, offset, indexes}: Translation): Question {
  const asked = hasLevels(part) ? indexes : [];
  return {prompt: "How is this address split?", blanks: [
    {label: "Page", expected: page}, {label: "Offset", expected: offset},
    ...asked.map((expected, at) => ({label: `Index ${at + 1}`, expected}))]};
}

function askEntry(part: Part, {indexes}: Translation, step: WorkingStep): Question {
  const {level = "1", index = "0", address, contents, valid = false} = step;
  const entry = `entry ${written(part, index)} of ` +
    (hasLevels(part) ? `the table of level ${level}` : "the page table");
  if (address !== undefined && contents !== undefined)
    return {prompt: `The walk reads ${entry}, which holds ${inHex(contents)}. At which physical ` +
                    "address is the entry, and which frame does it give?",
            blanks: [{label: "The entry's address", expected: address}, frameBlank(step)]};
  if (hasLevels(part) && Number(level) < indexes.length)
    return {prompt: `Is ${entry} valid?`, choices: ["Yes", "No"], isFirst: valid};
  return {prompt: `Which frame does ${entry} give?`, blanks: [frameBlank(step)]};
}

function aboutAddress(part: Part, translation: Translation,
                      step: WorkingStep): Question | undefined {
  const {tlb_set = null, tlb_tag = null, segment, fault, physical} = translation;
  switch (step.kind) {
    case "bits": return askSplit(part, translation);
    case "tlb-set":
      return {prompt: "Which set of the TLB is searched, and for which tag?",
              blanks: [{label: "Set", expected: tlb_set}, {label: "Tag", expected: tlb_tag}]};
    case "tlb-look-up":
      return {prompt: "Is it a TLB hit or a miss?", choices: ["Hit", "Miss"], isFirst: !!step.hit};
    case "entry": return askEntry(part, translation, step);
    case "search": return {prompt: "Which frame holds this page?", blanks: [frameBlank(step)]};
    case "limit":
    case "fault":
      return segment === undefined ? undefined :
        {prompt: "Is this access allowed?", choices: ["Yes", "No"], isFirst: !fault};
    case "physical": return askNumber("What is the physical address?", "Address", physical);
    case "time": return askNumber("How long does this access take?", "Nanoseconds", step.ns);
    default: return undefined;
  }
}

function aboutProblem(solution: Solution, step: WorkingStep): Question | undefined {
  const bits = (of: string, expected?: string) =>
    askNumber(`How many bits does ${of} have?`, "Bits", expected);
  const bytes = (of: string, expected?: string) =>
    askNumber(`How much memory ${of}?`, "Bytes", expected);
  switch (step.kind) {
    case "offset": return bits("the offset", solution.offset_bits);
    case "frame": return bits("a frame number", solution.frame_bits);
    case "tlb-shape": return bits("a tag in the TLB", solution.tlb_tag_bits);
    case "levels":
      return askNumber("How many levels are there?", "Levels",
                       solution.index_bits?.length.toString());
    case "level-size": return bytes(`does level ${step.level ?? ""} take`, step.bytes);
    case "size": return bytes("do the tables take in all", solution.table_bytes);
    case "inverted-size":
      return bytes("does an inverted table take", solution.inverted_bytes ?? solution.table_bytes);
    case "tlb-reach": return bytes("does the TLB reach", solution.tlb_reach);
    case "time":
      return askNumber(`${step.text.split(" takes ")[0] ?? ""} takes how long?`, "Nanoseconds",
                       step.ns);
    case "effective-time":
      return askNumber("What is the effective access time? Give at least one decimal place, " +
                       "unless it is a whole number.", "Nanoseconds", solution.effective_ns);
    default: return undefined;
  }
}

export function questionBefore(solution: Solution, part: Part, line: number): Question | undefined {
  const step = part.steps[line], {translation} = part;
  return step &&
    (translation ? aboutAddress(part, translation, step) : aboutProblem(solution, step));
}
