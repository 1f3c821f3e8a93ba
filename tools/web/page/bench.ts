// What stands between the form and the views, and gives C source to their runs: the ordinary
// editor, or a lab's panel.

import type {Answer, Code, Diagnostic, Place} from "../worker/protocol";
import type {Carried} from "./address";
import type {Engine} from "./engine";
import type {Status} from "./status";

export interface Bench {
  readonly element: HTMLElement;
  /** The address that the page opens on, and the links to examples, if not the usual ones. */
  readonly opening?: string;
  readonly examples?: Record<string, string>;
  /** Its buttons in the page's header. */
  readonly buttons?: HTMLElement;
  /** The files as they stand now. */
  code(): Code;
  /** After each run: the messages about the code, and the answer if there is one. */
  ran(diagnostics: Diagnostic[], answer?: Answer): void;
  /** Is offered the files that the visitor opens. Returns those that it does not take. */
  open(files: File[]): Promise<File[]>;
  /** Is told the visitor's line of the fault that is being stepped through. */
  point?(place: Place | undefined): void;
  /** Only if its files are a part of the address: what that holds, and a new address's files. */
  carried?(): Carried;
  follow?(carried: Carried): void;
}

export interface BenchHost {
  readonly engine: Engine;
  readonly status: Status;
  /** The last run's options, and whether the code has changed since it began. */
  readonly words: string[];
  readonly isStale: boolean;
  /** The policy that the form names, or else the default one. */
  policy(): string;
  /** To be called at each change of the code, so that the page marks older results. */
  edited(): void;
  /** Runs the form, after it has chosen that policy, or the visitor's program. */
  run(policy?: string, runsProgram?: boolean): void;
  /** Runs these options in Step through. */
  follow(words: string[]): void;
  fail(error: unknown): void;
}
