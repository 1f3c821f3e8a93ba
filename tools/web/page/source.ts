// A function of the kernel's, with the lines that did the work marked.

import {type Child, classes, fill, html, note} from "../views/dom";
import {shortened} from "../views/words";
import type {Place} from "../worker/protocol";
import type {Excerpt, Sources} from "./contents";

export function showSource(card: HTMLElement, excerpt: Excerpt | undefined): void {
  if (!excerpt) {
    fill(card, html("h3", {}, "Source"), note("No line of the fault handler changed a page here."));
    return;
  }
  const lines = excerpt.lines.map((line, at) => {
    const indent = line.length - line.trimStart().length;
    return html("div", {class: classes({marked: excerpt.marked.includes(at)})},
      html("span", {}, excerpt.first + at),
      html("code", {style: `padding-left: ${Math.min(indent, 16) / 2 + 2}ch`}, line.trim()));
  });
  const listing = html("div", {class: "listing", tabindex: 0, "aria-label": excerpt.path}, lines);
  fill(card, html("h3", {}, "The code that did it ", html("small", {}, excerpt.path)), listing);
}

/** The line of the visitor's program that faulted. */
export function ownLine({file, line}: Place, sources: Sources): Child {
  const text = sources[`file ${file}`]?.lines[line - 1];
  return text !== undefined && html("p", {id: "own-line"}, `Your line ${line}: `,
                                    html("code", {}, shortened(text.trim(), 200)));
}

export function revealMarked(card: HTMLElement): void {
  const marked = [...card.querySelectorAll<HTMLElement>(".marked")];
  const first = marked[0], last = marked.at(-1), listing = first?.parentElement;
  if (listing && last)
    listing.scrollTop = Math.min(first.offsetTop, (first.offsetTop + last.offsetTop +
                                                   last.offsetHeight - listing.clientHeight) / 2);
}
