// The boxes in which a problem is typed or pasted.

import {button, fill, html} from "../views/dom";
import {quoted} from "../worker/options";
import type {Problem} from "../worker/protocol";
import {EXAMPLES} from "./examples";
import {field, fields} from "./fields";
import {TABLES} from "./state";

const box = (id: string, rows: number) =>
  html("textarea", {id, rows, spellcheck: "false", autocapitalize: "off"});

export class ProblemForm {
  readonly element: HTMLElement;
  private readonly options = box("problem-options", 2);
  private readonly tables = Object.entries(TABLES).map(([key, label]) =>
    ({key, label, text: box(`pasted-${key}`, 4)}));
  private readonly pasted = html("details", {}, html("summary", {}, "Paste a table or a dump"),
    html("div", {id: "pasted"}, this.tables.map(({label, text}) => field(label, text))));
  private readonly unnamed = html("div", {id: "unnamed"});

  constructor(problem: Problem, private readonly submit: () => void,
              open: (files: File[]) => void) {
    const picker = html("input", {id: "problem-file", type: "file", multiple: true, hidden: true});
    const examples = Object.entries(EXAMPLES).map(([name, example]) => button(name, () => {
      this.show(example);
      submit();
    }));
    const form = fields(submit,
      field("A trap14 translate command, or its options", this.options),
      html("button", {class: "primary"}, "Solve"), button("Open a table…", () => picker.click()),
      button("Clear", () => {
        this.show({options: "", pasted: {}});
        this.options.focus();
      }), picker);
    this.element = html("div", {}, html("div", {id: "problems"}, html("span", {}, "Try"), examples),
                        form, this.unnamed, this.pasted);
    this.show(problem);

    this.options.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey) return;
      event.preventDefault();
      submit();
    });
    picker.addEventListener("change", () => {
      open([...picker.files ?? []]);
      picker.value = "";
    });
  }

  get problem(): Problem {
    const filled = this.tables.filter(({text}) => text.value.trim());
    return {options: this.options.value.trim(),
            pasted: Object.fromEntries(filled.map(({key, text}) => [key, text.value]))};
  }

  /** The options do not name these files, so the visitor says what each one holds. */
  askAbout(names: string[]): void {
    fill(this.unnamed, names.map((name) => {
      const line = html("div", {class: "bar notice"}, `What does ${name} hold?`,
        Object.entries({...TABLES, trace: "Addresses"}).map(([key, label]) => button(label, () => {
          this.options.value = `${this.options.value.trim()} ${quoted(`${key}=${name}`)}`.trim();
          line.remove();
          this.submit();
        })));
      return line;
    }));
  }

  private show({options, pasted}: Problem): void {
    this.options.value = options;
    for (const {key, text} of this.tables) text.value = pasted[key] ?? "";
    this.pasted.open = !options || Object.keys(pasted).length > 0;
    this.askAbout([]);
  }
}
