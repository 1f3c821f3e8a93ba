// What tools/trap14/lab/page.py puts into a lab's page, and what a check of the work gives.

import type {Diagnostic, SourceFile} from "../worker/protocol";

/** Options of the kernel, with the MiB of memory that they need, or 0 for the usual size. */
export interface Case { words: string[]; memory: number }

export interface Contest { kind: string; ratios: [number, number]; words: string[]; trace: string }

/** A row of the handout's table of points. See Check in tools/trap14/lab/manifest.py. */
export interface Check {
  name: string;
  points: number;
  hint: string;
  same: string[];
  freeChoice: boolean;
  cases: Case[];
  leftOut: string[]; // the cases that only `trap14 lab grade` runs
  contest?: Contest;
}

/** The inputs of `trap14 lab grade --seed SEED`. */
export interface Grading { seed: number; checks: Check[] }

export interface Grader {
  rules: string[]; // object files, in base64
  allowedNames: string[];
  policies: Record<string, string>; // the file in which the starter defines each
  ownPolicy: string; // if the lab asks for a new policy, it runs in place of a case's
  hints: [sign: string, hint: string][];
}

export interface Lab {
  number: number;
  title: string;
  firstRun: string[];
  files: SourceFile[];
  answers: SourceFile;
  documents: SourceFile[]; // the handout comes first
  gradings: Grading[];
  markedByHand: {name: string; points: number}[];
  grader: Grader;
}

/** With `words`, the failure is on a string that can be stepped through. */
export interface Remark { text: string; words?: string[] }

export interface Score { points: number; remarks: Remark[] }

/** One score for each of the grading's checks. */
export interface Checked { scores: Score[]; diagnostics: Diagnostic[] }

export const isRun = (check: Check): boolean => check.cases.length > 0 || Boolean(check.contest);
