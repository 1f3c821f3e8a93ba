// The line that says what is going on: a job with its Stop button, or why it failed.

import {button, type Child, fill, html} from "../views/dom";
import {shortened} from "../views/words";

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

  done(): void {
    this.busy.hidden = true;
  }

  clear(): void {
    this.busy.hidden = this.problem.hidden = true;
  }

  failed(message: string, advice?: Child): void {
    this.done();
    fill(this.problem, html("span", {id: "message"}, shortened(message, 2000)), advice);
    this.problem.hidden = false;
  }
}
