// The row of saved files that are not open in the editor.

import {button, type Child, html} from "../views/dom";
import {counted} from "../views/words";
import type {Draft} from "./saved_work";
import {baseName} from "./text_file";

const when = (time: number) => new Date(time)
  .toLocaleString("en-GB", {day: "numeric", month: "short", hour: "2-digit", minute: "2-digit"});

export function savedList(drafts: Draft[], open: (draft: Draft) => void,
                          remove: (draft: Draft) => void): Child {
  return drafts.length > 0 && [html("span", {}, "Your saved work"), drafts.map((draft) => {
    const name = baseName(draft.name), time = when(draft.time);
    const question = `Delete ${name} of ${time} (${counted(draft.text.length, "character")})?`;
    return html("span", {class: "copy"},
      button([name, " ", html("small", {}, time)], () => open(draft), {class: "open"}),
      button("✕", () => { if (confirm(question)) remove(draft); },
             {"aria-label": `Delete ${name} of ${time}`, title: "Delete"}));
  })];
}
