// What each of the page's tabs shows.

import type {Place} from "../worker/protocol";

export type Keys = Record<string, ((event: KeyboardEvent) => void) | undefined>;

export interface Panel {
  readonly element: HTMLElement;
  readonly keys?: Keys;
  /** What the page must not show of the run's outcome, around this panel. */
  readonly conceals?: "counts" | "everything";
  /** The visitor's files that it shows, if they are not the run's. */
  readonly files?: string[];
  /** The line of the visitor's program whose fault it shows. */
  readonly faultingLine?: Place;
  /** Is offered the files that the visitor opens. Returns whether it takes them. */
  open?(files: File[]): boolean;
  /** Called once the element is in the document, and again if the window's width changes. */
  draw(): void;
}
