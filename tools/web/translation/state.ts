// What the Translate tab shows, and how the page's address holds it.

import {value} from "../worker/options";
import type {Problem} from "../worker/protocol";
import {EXAMPLES} from "./examples";

/** What can be pasted, by the option that would name it as a file. */
export const TABLES = {"page-table": "Page table", "tlb-table": "TLB",
                       "segment-table": "Segment table", dump: "Dump of memory"};

const pastedKey = (key: string) => `pasted-${key}`;

export const TRANSLATION_KEYS = ["problem", "walk", "test", "part", "line",
                                 ...Object.keys(TABLES).map(pastedKey)];

/** The part of the working, counted from 1, and how many of its lines are shown. */
export interface Position { part: number; line: number }

export interface TranslationState {
  problem: Problem;
  /** Set if the kernel's tables are walked: the addresses, or "" for that of the step. */
  walk?: string;
  isTest: boolean;
  position?: Position;
}

export function readTranslation(words: string[]): TranslationState {
  const number = (key: string) => Number(/^\d{1,9}$/.exec(value(words, key) ?? "")?.[0] ?? 0);
  const options = value(words, "problem"), pasted: Problem["pasted"] = {};
  for (const key of Object.keys(TABLES)) {
    const text = value(words, pastedKey(key));
    if (text) pasted[key] = text;
  }
  const isGiven = options !== undefined || Object.keys(pasted).length > 0;
  return {problem: isGiven ? {options: options ?? "", pasted} : EXAMPLES["A TLB with sets"],
          walk: value(words, "walk"), isTest: value(words, "test") === "on",
          position: {part: number("part"), line: number("line")}};
}

export function translationWords({problem, walk, isTest, position}: TranslationState): string[] {
  const pasted = Object.entries(problem.pasted).map(([key, text]) => `${pastedKey(key)}=${text}`);
  return [...walk === undefined ? [`problem=${problem.options}`, ...pasted] : [`walk=${walk}`],
          ...isTest ? ["test=on"] : [],
          ...position?.part ? [`part=${position.part}`, `line=${position.line}`] : []];
}
