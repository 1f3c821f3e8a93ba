// The handout, and the pages and headers that it refers to.

import {marked} from "marked";
import {fill, html} from "../views/dom";
import type {SourceFile} from "../worker/protocol";

const isMarkdown = ({path}: SourceFile) => path.endsWith(".md");
const titleOf = ({path, text}: SourceFile) =>
  /^# (.*)/.exec(text)?.[1]?.replaceAll("\\", "") ?? path;
const anchorOf = (heading: Element) =>
  heading.textContent.replace(/[^\w -]/g, "").toLowerCase().replaceAll(" ", "-");

export class Documents {
  private readonly choice: HTMLSelectElement;
  private readonly text = html("article", {id: "document", tabindex: 0, "aria-label": "Document"});
  readonly element: HTMLElement;

  constructor(private readonly files: SourceFile[]) {
    this.choice = html("select", {id: "documents"}, files.map((file, index) =>
      html("option", {value: file.path}, index ? titleOf(file) : "The handout (README.md)")));
    this.choice.addEventListener("change", () => this.show(this.choice.value));
    this.element = html("div", {id: "reading"},
                        html("label", {class: "bar"}, "Read ", this.choice), this.text);
    this.show(this.choice.value);
  }

  private show(path: string, anchor = ""): void {
    const file = this.find(path);
    if (!file) return;
    this.choice.value = path;
    // A handout has HTML of its own, for its hints. Nothing that a student writes comes here.
    // eslint-disable-next-line no-restricted-properties
    if (isMarkdown(file)) this.text.innerHTML = marked.parse(file.text, {async: false});
    else fill(this.text, html("pre", {}, file.text));
    for (const link of this.text.querySelectorAll("a")) this.mend(link, path);
    const heading = [...this.text.querySelectorAll<HTMLElement>("h1, h2, h3")]
      .find((each) => anchorOf(each) === anchor);
    this.text.scrollTop = heading?.offsetTop ?? 0;
  }

  private find(path: string): SourceFile | undefined {
    return this.files.find((file) => file.path === path);
  }

  /** A link into the tree opens that file here, or becomes plain text if the page lacks it. */
  private mend(link: HTMLAnchorElement, from: string): void {
    const target = new URL(link.getAttribute("href") ?? "", `file:///${from}`);
    const path = decodeURIComponent(target.pathname.slice(1));
    if (target.protocol !== "file:") link.target = "_blank";
    else if (!this.find(path)) link.replaceWith(...link.childNodes);
    else link.addEventListener("click", (event) => {
      event.preventDefault();
      this.show(path, target.hash.slice(1));
      this.text.focus();
    });
  }
}
