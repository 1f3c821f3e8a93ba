// What stands beside the text: what to try first, and the headers that a policy uses.

import {type Child, fill, html, note} from "../views/dom";
import type {Draft} from "./saved_work";
import {original, POLICY_FOLDER} from "./starters";
import {baseName} from "./text_file";

const CLOCK_TEST = "!frame_referenced(frame)";

function hint({name, text}: Draft): Child {
  if (!name.startsWith(POLICY_FOLDER))
    return "Change this program, or paste your own, and press Run. The margin then shows how " +
      "many faults each line caused.";
  const first = ["Change this policy and press Run. It is compiled into the kernel."];
  if (baseName(name) !== "clock.c" || !text.includes(CLOCK_TEST)) return first;
  return [first, " For example, change ", html("code", {}, CLOCK_TEST), " to ",
          html("code", {}, "true"), ". Clock then acts like FIFO."];
}

function header(path: string): HTMLElement {
  const text = html("pre", {tabindex: 0});
  const element = html("details", {}, html("summary", {}, baseName(path),
    path === `${POLICY_FOLDER}policy.h` && ": all that a policy can call"), text);
  element.addEventListener("toggle", () => {
    void original(path)
      .then((file) => fill(text, file?.text ?? `The page has no copy of ${path}.`));
  });
  return element;
}

export class Guide {
  readonly above = html("div", {id: "hint"});
  readonly below = html("div", {id: "headers"});
  private draft?: Draft;

  /** It stays the same while the file is edited, so that the text does not jump. */
  show(draft: Draft | undefined): void {
    if (draft === this.draft) return;
    this.draft = draft;
    fill(this.above, draft && note(hint(draft)));
    const included = [...draft?.text.matchAll(/^#include ".*(common\/\w+\.h)"/gm) ?? []];
    fill(this.below, draft?.name.startsWith(POLICY_FOLDER) &&
      ["policy.h", ...new Set(included.map(([, path = ""]) => path))]
        .map((path) => header(POLICY_FOLDER + path)));
  }
}
