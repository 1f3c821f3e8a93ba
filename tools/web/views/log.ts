// The summary of an event log, with each kind of event under its name. See docs/events.md.

export type Fields = Record<string, string | number | undefined>;

export interface Start {
  policy: string;
  summary: string;
  frames: number;
  frame_names?: (string | number)[];
  workload: "replay" | "program";
  unit: "references" | "ms";
  options: Record<string, string | number | boolean>;
}

/** A frame's new page, R, M and state; or only the frame, once it is out of use. */
export type Change = [number] | [number, string, number, number, string];

export interface Step {
  time: number;
  kind: "hit" | "fault" | "tick";
  changes: Change[];
  page?: string;
  frame?: number;
  /** Only for a fault that loads no page. It may then have no frame. */
  load?: "failed" | "unneeded";
  write?: boolean;
  victim?: string;
  modified?: boolean;
  eviction?: number;
  victim_frame?: number;
  share_full?: boolean;
  writebacks?: number;
  reason?: string;
  hand?: number;
  source_file?: string;
  line?: number;
}

/** A frame in use, as the policy saw it. */
export interface Candidate {
  frame: number;
  page: string;
  r: number;
  m: number;
  state: string;
  loaded?: number;
  used?: number;
  more?: string;
  barred?: "pinned" | "share";
}

/** All that the policy saw when it chose a victim, and the frame that it chose. */
export interface Choice {
  time: number;
  eviction: number;
  frame: number;
  reason: string;
  chooser: string;
  by_lot: boolean;
  hand?: number;
  more?: string;
  frames: Candidate[];
}

export interface Density {
  column_time: number;
  row_pages: number;
  rows: [page: string, faults: string, hits: string][];
}

export interface Touches { total: number; points: [number, string][] }

export interface Region {
  time: number;
  pid: number;
  program: string;
  kind: string;
  file?: string;
  first: string;
  last: string;
}

/** A profile's count for one line and one object. Only what names the object is listed here. */
export interface Tally {
  kind: string;
  name?: string;
  block_file?: string;
  block_line?: number;
  program?: string;
  pages?: [first: number, last: number];
}

/** The time, the faults so far, the resident pages, and those of each process. */
export type Level = [number, number, number, ...number[]];

export interface RunLog {
  start: Start;
  preload?: {changes: Change[]; hand?: number};
  step: Step[];
  region: Region[];
  tally?: Tally[];
  hits: Touches;
  faults: Touches;
  choice?: Choice[];
  density?: Density;
  close_up?: {points: [time: number, page: string, isFault: number][]};
  levels: {points: Level[]; shared?: number[]};
  end: {time: number; all_steps: boolean};
  process: Fields[];
  result: Fields;
}

/** One run of a comparison. */
export interface Row {
  policy: string;
  frames: number;
  faults: number;
  refs?: number;
  knee?: boolean;
  tau?: number;
  mean_resident?: number;
  opt_faults_at_mean?: number;
}
