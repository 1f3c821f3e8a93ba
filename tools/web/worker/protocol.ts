// What the page asks of a worker, and what it gets back.

import type {Span} from "../compiler/lines";
import type {Checked, Grader, Grading} from "../lab/lab";
import type {Row, RunLog} from "../views/log";

export interface Parts {
  emulator: WebAssembly.Module;
  simulator: WebAssembly.Module;
  kernel: Uint8Array<ArrayBuffer>;
  initrd: Uint8Array<ArrayBuffer>;
  /** These two are unpacked and sent only for a job that has code. */
  compiler?: WebAssembly.Module;
  toolkit?: Uint8Array<ArrayBuffer>; // headers, libraries and the kernel's objects
  /** The worker adds these: where the lines of the visitor's code are, for it and for profile=. */
  spans?: Span[];
  debugFile?: Uint8Array;
}

export interface SourceFile { path: string; text: string }

/** The visitor's C. */
export interface Code {
  /** It is run by the word run=my-program, with any arguments. */
  program?: SourceFile[];
  /** By their paths in the tree. Each replaces the kernel's file of that path, or is added. */
  kernel?: SourceFile[];
}

export const OWN_PROGRAM = "my-program";

export interface Place { file: string; line: number }

/** From the compiler, the linker or a run. Its line is 0 if it is about no one line. */
export interface Diagnostic extends Place { severity: "error" | "warning"; text: string }

export interface LineFaults extends Place { faults: number }

/** A policy that the visitor's code defines. */
export interface OwnPolicy { name: string; summary: string; file: string }

export interface Compiled { diagnostics: Diagnostic[]; policies: OwnPolicy[] }

/** As on the command line: key=value words, and the files that they may name. */
export interface Command {
  words: string[];
  files: Map<string, Blob>;
  code?: Code;
}

/** The form's fields, as they stand. */
export interface Typed {
  policy: string;
  frames: string;
  key: "refs" | "trace" | "run";
  name: string; // of the trace or the program
  text: string;
  more: string;
  /** The words that the form showed last. */
  before: string[];
}

/** `problem` is set if a `trap14 translate` command was pasted. */
export interface Read { words: string[]; notices: string[]; problem?: string }

export type FileKind = "program" | "trace" | "state";

export interface FrameState {
  at: number; // its physical address
  space?: number;
  address?: number;
  slot?: number;
  busy?: boolean;
  page?: string;
  r?: number;
  m?: number;
  state?: string;
}

/** The kernel's "moment" event. docs/web.md describes it. */
export interface MomentEvent {
  space: number;
  changes: Record<string, FrameState>;
  directories: Record<string, number>;
  hand?: number;
  address?: number;
  step?: number; // once the step is over
  stage?: number; // the rest, during a fault
  error_at?: number;
  victim_space?: number;
  victim_address?: number;
  source?: string;
  note?: string;
  source_file?: string;
  line?: number;
}

/** The event, with what the emulated CPU and its memory held just then. */
export interface Moment extends MomentEvent {
  frames: FrameState[];
  cr2: number;
  cr3: number;
  error?: number;
  /** During a fault of the visitor's program: the line of it that is responsible. */
  place?: Place;
  /** By space: the entries other than 0, as pairs of an index and a PDE, or a page and a PTE. */
  tables: Record<string, {directory: Uint32Array; pages: Uint32Array}>;
}

export interface Answer {
  log: RunLog;
  moments: Moment[];
  resultLine: string;
  printed: string;
  output: string;
  notices: string[];
  /** The options that made it a job for the simulator, if any. */
  simulated: string[];
  /** The visitor's files that it used. */
  files: string[];
  /** With code: the warnings, and an error at the line where the program crashed, if it did. */
  diagnostics?: Diagnostic[];
  /** With the visitor's program: each line's faults. Line 0 has those that belong to no line. */
  lines?: LineFaults[];
}

export interface Compared {
  rows: Row[];
  logs: RunLog[];
  refused: string[];
  diagnostics?: Diagnostic[];
}

export interface Dump { cr2: number; cr3: number; memory: Uint8Array }

/** For `translate`: its options as they were typed, and pasted text by the option that reads it. */
export interface Problem { options: string; pasted: Record<string, string> }

// What `translate --json` prints, with every number as decimal text. See docs/translation.md.
type Numbers<Name extends string> = Partial<Record<Name, string>>;

export interface WorkingStep extends
    Numbers<"level" | "index" | "address" | "contents" | "base" | "length" | "bytes" | "ns"> {
  kind: string;
  text: string;
  fields?: {name: string; bits: string; value: string}[];
  entries?: {process?: string; tag: string; frame: string | null}[];
  hit?: boolean;
  valid?: boolean;
  frame?: string | null;
}

export interface Translation extends Numbers<"segment" | "process" | "tlb_set" | "tlb_tag"> {
  page: string | null;
  offset: string;
  indexes: string[];
  fault: boolean;
  frame: string | null;
  physical: string | null;
  steps?: WorkingStep[];
}

export interface Solution extends Numbers<"offset_bits" | "frame_bits" | "table_bytes" |
    "inverted_bytes" | "tlb_tag_bits" | "tlb_reach" | "effective_ns"> {
  index_bits?: string[];
  geometry_steps?: WorkingStep[];
  translations: Translation[];
  time_steps?: WorkingStep[];
  table: string[][];
}

/** With the notices about it, and the visitor's files that it used. */
export interface Solved extends Solution { notices: string[]; files: string[] }

export interface Jobs {
  read: [{typed: Typed}, Read];
  split: [{line: string}, string[]];
  files: [{words: string[]}, string[]];
  identify: [{name: string; file: Blob}, FileKind];
  compile: [{code: Code}, Compiled];
  check: [{code: Code; grader: Grader; grading: Grading}, Checked];
  run: [{command: Command}, Answer];
  compare: [{command: Command; policies: string[]; frames: number}, Compared];
  dump: [{command: Command; moment: number}, Dump];
  problemFiles: [{problem: Problem}, string[]];
  translate: [{problem: Problem; files: Map<string, Blob>}, Solved];
  walk: [{command: Command; moment: number; addresses: string}, Solved];
}

export type Job = {[Kind in keyof Jobs]: {kind: Kind} & Jobs[Kind][0]}[keyof Jobs];
/** One with no job tells a new worker to get ready. */
export type Request = {job: Job; parts: Parts} | Pick<Parts, "emulator">;
export type Reply = {progress: string; place?: Place} | {answer: unknown} |
  {failure: string; diagnostics?: Diagnostic[]};

export function hasCode(job: Job): boolean {
  const code = "command" in job ? job.command.code : "code" in job ? job.code : undefined;
  return Boolean(code?.program?.length) || Boolean(code?.kernel?.length);
}

/** The user's mistake, or the guest's. Its message is for the user. */
export class Failure extends Error {
  constructor(message: string, readonly diagnostics: Diagnostic[] = []) {
    super(message);
  }
}

/** The visitor's code has failed while it ran. */
export class BrokenCode extends Failure {}
