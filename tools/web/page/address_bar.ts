// Keeps the browser's address and history in step with the page, and copies the link.

import {fill} from "../views/dom";
import {addressOf, type Carried, type State} from "./address";

export class AddressBar {
  private pending?: number;

  constructor(private readonly now: () => State, private readonly carried: () => Carried) {}

  /** Makes a new entry in the history, so that Back returns to the present one. */
  push(state = this.now()): void {
    this.forgetPending();
    const carried = this.carried();
    history.pushState(carried.drafts, "", addressOf(state, carried));
  }

  write(): void {
    this.forgetPending();
    const carried = this.carried();
    history.replaceState(carried.drafts, "", addressOf(this.now(), carried));
  }

  /** Browsers allow only so many changes of address a second, and a key may be held down. */
  writeSoon(): void {
    // A reload finds the saved text by these ids, so new ones cannot wait.
    if (JSON.stringify(this.carried().drafts) !== JSON.stringify(history.state ?? undefined))
      this.write();
    clearTimeout(this.pending);
    this.pending = window.setTimeout(() => this.write(), 150);
  }

  /** Before the visitor leaves this entry of the history, it gets the stage that was reached. */
  catchUp(): void {
    if (this.pending !== undefined) this.write();
  }

  forgetPending(): void {
    clearTimeout(this.pending);
    this.pending = undefined;
  }

  /** `needsFile` is set if the link cannot carry all that the run uses. */
  share(control: HTMLElement, needsFile: boolean): void {
    this.write();
    const say = (text: string) => {
      fill(control, text);
      setTimeout(() => fill(control, "Copy link"), 2500);
    };
    const caveat = needsFile ? "; send the file with it" : "";
    // A page that came over plain HTTP has no clipboard.
    Promise.resolve().then(() => navigator.clipboard.writeText(location.href))
      .then(() => say(`✓ Copied${caveat}`), () => say(`Copy the address bar${caveat}`));
  }
}
