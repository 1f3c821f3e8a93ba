// The form: shows a command's words in its fields, and gives back what is typed in them.

import {button, fill, html} from "../views/dom";
import {keyOf, quoted, table, values} from "../worker/options";
import type {Typed} from "../worker/protocol";
import type {Contents} from "./contents";
import {LECTURE_STRING} from "./examples";

const PROGRAM_FRAMES = 16, LEAST_PROGRAM_FRAMES = 8;

/** What is run: the key of its option, and a file's or a program's name. */
type Source = "refs" | `trace ${string}` | `run ${string}`;

function field(id: string, label: HTMLElement | string, control: HTMLElement): HTMLElement {
  control.id = id;
  return html("label", {class: `field ${id}`}, html("span", {}, label), control);
}

export class Form {
  readonly element: HTMLFormElement;
  private readonly policy = html("select");
  private readonly frames = html("input", {inputmode: "numeric", autocomplete: "off"});
  private readonly source = html("select");
  private readonly textLabel = html("span");
  private readonly text = html("textarea", {rows: 1, spellcheck: "false", autocapitalize: "off"});
  private readonly textField = field("text", this.textLabel, this.text);
  private readonly more = html("input", {placeholder: "tick=4 preload=1,2w", spellcheck: "false",
                                         autocapitalize: "off"});
  private readonly known = new Set<Source>();
  private shown: string[] = [];
  private asShown = "";

  constructor(private readonly contents: Contents, private readonly submit: () => void,
              open: (files: File[]) => void) {
    const picker = html("input", {id: "file", type: "file", multiple: true, hidden: true});
    this.element = html("form", {id: "form", novalidate: true},
      field("policy", "Policy", this.policy), field("frames", "Frames", this.frames),
      field("source", "Workload", this.source), this.textField,
      field("more", "More options", this.more),
      html("button", {id: "run", class: "primary"}, "Run"),
      button("Open a file…", () => picker.click(),
             {title: "A trace, a state table or a static i386 program. Or drop it here."}),
      picker);

    this.element.addEventListener("submit", (event) => {
      event.preventDefault();
      submit();
    });
    this.text.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey) return;
      event.preventDefault();
      submit();
    });
    this.text.addEventListener("input", () => this.fitText());
    this.policy.addEventListener("change", submit);
    this.frames.addEventListener("change", submit);
    // It is a box for text, so that a mistake such as 3e stays in sight and gets its message.
    this.frames.addEventListener("keydown", (event) => {
      const step = {ArrowUp: 1, ArrowDown: -1}[event.key];
      if (!step || !/^\d*$/.test(this.frames.value)) return;
      event.preventDefault();
      this.frames.value = String(Math.max(1, Number(this.frames.value) + step));
      submit();
    });
    this.source.addEventListener("change", () => this.choose(this.source.value as Source));
    picker.addEventListener("change", () => {
      open([...picker.files ?? []]);
      picker.value = "";
    });
  }

  get runsProgram(): boolean {
    return this.source.value.startsWith("run ");
  }

  /** Runs something else, under the same policy. */
  choose(source: Source): void {
    const wasProgram = this.textLabel.textContent === "Arguments";
    this.showSource(source, source === "refs" ? LECTURE_STRING : "");
    if (wasProgram !== this.runsProgram) this.more.value = "";
    if (this.runsProgram && Number(this.frames.value || Infinity) < LEAST_PROGRAM_FRAMES)
      this.frames.value = String(PROGRAM_FRAMES);
    this.submit();
  }

  show(words: string[]): void {
    this.shown = words;
    const rest = [...words];
    const take = (key: string, fits = /^/) => {
      const at = rest.findIndex((word) =>
        keyOf(word) === key && word.includes("=") && fits.test(word.slice(key.length + 1)));
      return at < 0 ? undefined : values(rest.splice(at, 1), key)[0];
    };
    const policy = take("policy") ?? "", {policies} = this.contents;
    fill(this.policy, html("option", {value: ""}, "(default)"),
      policy && !policies.some(({name}) => name === policy) &&
        html("option", {value: policy}, policy),
      policies.map(({name, summary}) => html("option", {value: name, title: summary}, name)));
    this.policy.value = policy;
    this.frames.value = take("frames", /./) ?? "";
    this.frames.placeholder = table(words) ? "table" : "all";

    const refs = take("refs"), trace = refs === undefined ? take("trace") : undefined;
    const run = refs ?? trace ? undefined : take("run", /^\s*("[^"\\]+"|[^\s"'\\]+)(\s|$)/);
    const [, program, tail = ""] = /^\s*("[^"]+"|\S+)\s*(.*)$/s.exec(run ?? "") ?? [];
    if (program) this.showSource(`run ${program.replaceAll('"', "")}`, tail);
    else this.showSource(trace ? `trace ${trace}` : "refs", refs ?? "");
    this.more.value = rest.map(quoted).join(" ");
    this.asShown = this.fields;
  }

  /** For telling whether anything has been typed between two moments. */
  get fields(): string {
    return JSON.stringify(this.typed());
  }

  /** The words that it shows, unless the visitor has changed a field since. */
  get untouchedWords(): string[] | undefined {
    return this.fields === this.asShown ? this.shown : undefined;
  }

  typed(): Typed {
    const [key, ...name] = this.source.value.split(" ");
    return {policy: this.policy.value, frames: this.frames.value.trim(), key: key as Typed["key"],
            name: name.join(" "), text: this.text.value.trim(), more: this.more.value,
            before: this.shown};
  }

  private showSource(source: Source, text: string): void {
    const bundled = this.contents.programs.map((name): Source => `run ${name}`);
    if (source !== "refs" && !bundled.includes(source)) this.known.add(source);
    const group = (label: string, sources: Source[]) => sources.length > 0 &&
      html("optgroup", {label}, sources.map((value) =>
        html("option", {value}, value.slice(value.indexOf(" ") + 1))));
    fill(this.source, html("option", {value: "refs"}, "a string"),
         group("Your files", [...this.known]), group("Programs", bundled));
    this.source.value = source;
    fill(this.textLabel, this.runsProgram ? "Arguments" : "Pages to use (w: a write), or paste " +
         "an exercise");
    this.textField.hidden = source.startsWith("trace ");
    this.text.value = text;
    this.fitText();
  }

  private fitText(): void {
    this.text.rows = Math.min(this.text.value.split("\n").length, 6);
  }
}
