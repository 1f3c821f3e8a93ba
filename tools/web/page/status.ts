// The line that says what is going on: a job with its Stop button, or why it failed.

import {button, fill, html} from "../views/dom";
import {shortened} from "../views/words";
import {Failure} from "../worker/protocol";

export class Status {
  private readonly text = html("span");
  private readonly busy: HTMLElement;
  private readonly problem = html("p", {id: "problem", role: "alert", hidden: true});
  readonly element: HTMLElement;

  constructor(stop: () => void) {
    this.busy = html("div", {id: "busy", role: "status", hidden: true}, this.text,
                     button("Stop", stop, {id: "stop", title: "Esc"}));
    this.element = html("div", {}, this.busy, this.problem);
  }

  working(doing: string, progress = ""): void {
    fill(this.text, doing, progress && `: ${progress}`, "…");
    this.busy.hidden = false;
    this.problem.hidden = true;
  }

  get isBusy(): boolean {
    return !this.busy.hidden;
  }

  done(): void {
    this.busy.hidden = true;
  }

  clear(): void {
    this.busy.hidden = this.problem.hidden = true;
  }

  failedWith(error: unknown): void {
    const message = error instanceof Failure ? error.message :
      `This browser could not run the page (${String(error)}). A newer one should.`;
    const advice = /: No such file|there is no program/.test(message) &&
      "If that is a file of yours, open it here or drop it on this page. A link carries no files.";
    this.done();
    fill(this.problem, html("span", {id: "message"}, shortened(message, 2000)),
         html("span", {class: "advice"}, advice));
    this.problem.hidden = false;
  }
}
