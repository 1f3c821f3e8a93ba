// The form: shows a command's words in its fields, and gives back what is typed in them.

import {button, fill, html} from "../views/dom";
import {keyOf, quoted, table, values} from "../worker/options";
import {type Code, OWN_PROGRAM, type Typed} from "../worker/protocol";
import type {Contents} from "./contents";
import {LECTURE_STRING} from "./examples";
import {policiesOf} from "./own_code";

const PROGRAM_FRAMES = 16, LEAST_PROGRAM_FRAMES = 8;

/** What is run: the key of its option, and a file's or a program's name. */
export type Source = "refs" | `trace ${string}` | `run ${string}`;

export const OWN_SOURCE: Source = `run ${OWN_PROGRAM}`;

interface Policy { name: string; summary: string }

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
  private ownPolicies: Policy[] = [];
  private hasOwnProgram = false;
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
             {title: "C source, a trace, a state table or an i386 program. Or drop it here."}),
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

  get runsOwnProgram(): boolean {
    return this.source.value === OWN_SOURCE;
  }

  /** If C has been pasted in the large box, this takes it out. */
  takeSource(): string | undefined {
    const text = this.text.value;
    if (!/^ *# *include *[<"]|\bmain *\([^()]*\)\s*\{/m.test(text)) return undefined;
    this.show(this.shown);
    return text;
  }

  get chosenPolicy(): string {
    return this.policy.value;
  }

  /** What the visitor's code defines. If the chosen policy has been renamed, the choice follows. */
  offer(code: Code): void {
    const policies = policiesOf(code);
    const has = (list: Policy[]) => list.some(({name}) => name === this.policy.value);
    const renamed = has(this.ownPolicies) && !has(policies) ? policies[0] : undefined;
    // A name that is being retyped is missing for a moment.
    if (policies.length || !code.kernel?.length) this.ownPolicies = policies;
    this.hasOwnProgram = !!code.program?.length;
    this.showPolicy(renamed?.name ?? this.policy.value);
    this.showSources((this.source.value || "refs") as Source);
  }

  showPolicy(policy: string): void {
    const has = (list: Policy[], wanted: string) => list.some(({name}) => name === wanted);
    const own = this.ownPolicies;
    const others = this.contents.policies.filter(({name}) => !has(own, name));
    const option = ({name, summary}: Policy) => html("option", {value: name, title: summary},
                                                     name, has(own, name) && " (yours)");
    fill(this.policy, html("option", {value: ""}, "(default)"),
         policy && !has([...own, ...others], policy) && option({name: policy, summary: ""}),
         [...own, ...others].map(option));
    this.policy.value = policy;
  }

  /** Runs something else, under the same policy. */
  choose(source: Source): void {
    const wasProgram = this.textLabel.textContent === "Arguments";
    // After "trap14 run -- mine.c 100", the arguments are those of the C file that is opened.
    const keepsText = source === OWN_SOURCE && /^run .*\.c$/.test(this.source.value);
    this.showSource(source, source === "refs" ? LECTURE_STRING : keepsText ? this.text.value : "");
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
    this.showPolicy(take("policy") ?? "");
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

  private showSources(source: Source): void {
    const bundled = this.contents.programs.map((name): Source => `run ${name}`);
    if (!["refs", OWN_SOURCE, ...bundled].includes(source)) this.known.add(source);
    const own = this.hasOwnProgram || source === OWN_SOURCE ? [OWN_SOURCE] : [];
    const group = (label: string, sources: Source[]) => sources.length > 0 &&
      html("optgroup", {label}, sources.map((value) =>
        html("option", {value}, value.slice(value.indexOf(" ") + 1))));
    fill(this.source, html("option", {value: "refs"}, "a string"),
         group("Your files", [...own, ...this.known]), group("Programs", bundled));
    this.source.value = source;
  }

  private showSource(source: Source, text: string): void {
    this.showSources(source);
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
