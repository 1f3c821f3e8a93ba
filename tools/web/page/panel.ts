// What each of the page's tabs shows.

export type Keys = Record<string, ((event: KeyboardEvent) => void) | undefined>;

export interface Panel {
  readonly element: HTMLElement;
  readonly keys?: Keys;
  /** What the page must not show of the run's outcome, around this panel. */
  readonly conceals?: "counts" | "everything";
  /** Called once the element is in the document, and again if the window's width changes. */
  draw(): void;
}
