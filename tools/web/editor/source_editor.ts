// An editor of named files: their tabs, the text, and the compiler's messages.
// It saves every change.

import "./editor.css";
import {unpackedText} from "../page/packed";
import {button, type Child, fill, html, note, set} from "../views/dom";
import {shortened} from "../views/words";
import type {Diagnostic, LineFaults, Place} from "../worker/protocol";
import type {TextArea} from "./codemirror";
import {download} from "./download";
import {savedList} from "./saved_list";
import type {Draft, SavedWork} from "./saved_work";
import {baseName} from "./text_file";

const MOST_MESSAGES = 20, MESSAGE_LENGTH = 500;

export interface EditorOptions {
  /** A file's text has changed, or another copy has taken its place. */
  changed(): void;
  run(): void;
  /** More controls for its bar. */
  tools?: Child;
  /** Opens a saved file. By default, that takes the place of the file with its name. */
  choose?(draft: Draft): void;
  /** A file's name, if that depends on its text. */
  nameOf?(draft: Draft): string;
  /** Another tab of the editor is in front, or a file has got another id. */
  turned?(): void;
}

async function loadTextArea(): Promise<typeof TextArea> {
  document.head.append(html("script", {}, await unpackedText("codemirror")));
  const {trap14CodeMirror} = window as unknown as {trap14CodeMirror: {TextArea: typeof TextArea}};
  return trap14CodeMirror.TextArea;
}

export class SourceEditor {
  readonly element: HTMLElement;
  drafts: Draft[] = [];
  current?: Draft;
  private readonly box: HTMLElement;
  private readonly tabs = html("div", {class: "files", role: "group", "aria-label": "Open files"});
  private readonly text = html("div", {class: "source-text"});
  private readonly messages = html("ul", {id: "diagnostics", "aria-live": "polite"});
  private readonly saving = html("p", {id: "saving", class: "notice", role: "alert", hidden: true});
  private readonly saved = html("nav", {id: "saved", "aria-label": "Your saved work"});
  private area?: TextArea;
  private isLoading = false;
  private diagnostics: Diagnostic[] = [];
  private faults: LineFaults[] = [];

  constructor(private readonly work: SavedWork, private readonly options: EditorOptions) {
    this.box = html("div", {class: "editor-box", hidden: true},
      html("div", {class: "bar"}, this.tabs,
           button("Run", () => options.run(), {id: "run-code", class: "primary"}), options.tools,
           button("Download", () => this.download(), {id: "download"})),
      this.saving, this.text, this.messages,
      set(note("Ctrl-Enter runs the code. Tab indents; to leave the editor, press Esc and then " +
               "Tab. Your changes are saved in this browser."), {id: "editor-keys"}));
    this.element = html("div", {id: "editor"}, this.box, this.saved);
  }

  show(drafts: Draft[], current?: Draft): void {
    this.drafts = drafts;
    this.current = current ?? drafts.find((draft) => draft === this.current) ?? drafts[0];
    this.box.hidden = !this.current;
    this.work.watch(drafts, () => {
      this.showSaved();
      this.options.turned?.();
    });
    this.drawTabs();
    this.drawText();
    // The first use of the browser's storage is slow, and must not delay the page's first answer.
    if (this.current) this.showSaved();
    this.options.turned?.();
  }

  /** The old text stays among the saved work. */
  replace(name: string, text: string): void {
    const draft = this.work.all().find((copy) => copy.name === name && copy.text === text) ??
      this.work.fresh(name, text);
    this.work.save(draft);
    this.swapIn(draft);
  }

  mark(diagnostics: Diagnostic[]): void {
    this.diagnostics = diagnostics.slice(0, MOST_MESSAGES)
      .map((diagnostic) => ({...diagnostic, text: shortened(diagnostic.text, MESSAGE_LENGTH)}));
    fill(this.messages, this.diagnostics.map(({file, line, severity, text}) => {
      const place = baseName(file) + (line ? `, line ${line}` : "");
      return html("li", {class: severity},
        line && this.draftOf(file) ? button(place, () => this.reveal(file, line)) : place,
        place && ": ", html("b", {}, severity), `: ${text}`);
    }), diagnostics.length > MOST_MESSAGES &&
      html("li", {}, `There are ${diagnostics.length - MOST_MESSAGES} more messages.`));
    this.area?.mark(this.here(this.diagnostics));
  }

  /** Scrolls to the first error, without taking the keyboard. */
  showError(): void {
    const error = this.diagnostics
      .find(({file, line, severity}) => severity === "error" && line && this.draftOf(file));
    if (!error) return;
    this.show(this.drafts, this.draftOf(error.file));
    this.area?.scrollTo(error.line);
  }

  showFaults(lines: LineFaults[]): void {
    this.faults = lines;
    this.text.classList.remove("edited");
    this.area?.showFaults(this.here(lines));
  }

  /** Marks the line of the fault that is being stepped through. */
  point(place: Place | undefined): void {
    this.area?.point(this.here(place ? [place] : [])[0]?.line);
  }

  reveal(file: string, line: number): void {
    this.show(this.drafts, this.draftOf(file));
    this.area?.reveal(Math.max(line, 1));
  }

  showSaved(): void {
    const closed = this.work.all().filter(({id}) => !this.drafts.some((open) => open.id === id));
    const open = (id: string) => {
      const draft = this.work.find(id); // another tab may have changed it since
      if (draft && this.options.choose) this.options.choose(draft);
      else if (draft) this.swapIn(draft);
    };
    fill(this.saved, savedList(closed, ({id}) => open(id), (draft) => {
      this.work.remove(draft);
      this.showSaved();
    }));
    this.showSaving();
  }

  private showSaving(): void {
    if (this.saving.textContent !== this.work.notice) fill(this.saving, this.work.notice);
    this.saving.hidden = !this.work.notice;
  }

  private swapIn(draft: Draft): void {
    const old = this.drafts.find(({name}) => name === draft.name);
    this.mark([]);
    const drafts = this.drafts.map((open) => open === old ? draft : open);
    this.show(old ? drafts : [...drafts, draft], draft);
    this.options.changed();
  }

  private draftOf(path: string): Draft | undefined {
    return this.drafts.find(({name}) => name === path) ??
      this.drafts.find(({name}) => baseName(name) === baseName(path));
  }

  /** Those that are about a line of the file in front. */
  private here<Item extends Place>(items: Item[]): Item[] {
    return items.filter(({file, line}) => line > 0 && this.draftOf(file) === this.current);
  }

  private drawTabs(): void {
    const hadFocus = this.tabs.contains(document.activeElement);
    fill(this.tabs, this.drafts.map((draft) =>
      button(baseName(draft.name), () => this.show(this.drafts, draft),
             {"aria-current": draft === this.current && "true", title: draft.name})));
    if (hadFocus) this.tabs.querySelector<HTMLElement>("[aria-current]")?.focus();
  }

  private drawText(): void {
    if (!this.current) return;
    if (this.area) {
      this.area.open(this.current);
      this.area.mark(this.here(this.diagnostics));
      this.area.showFaults(this.here(this.faults));
    } else if (!this.isLoading) {
      this.isLoading = true;
      loadTextArea().then((Area) => {
        this.area = new Area({changed: (text) => this.take(text), run: () => this.options.run()});
        fill(this.text, this.area.element);
        this.drawText();
        this.showError();
      }).catch((error: unknown) =>
        fill(this.text, note(`This browser could not start the editor (${String(error)}).`)));
    }
  }

  private take(text: string): void {
    const draft = this.current;
    if (!draft) return;
    const {id} = draft;
    draft.text = text;
    draft.name = this.options.nameOf?.(draft) ?? draft.name;
    this.work.save(draft);
    this.text.classList.add("edited");
    this.drawTabs();
    if (draft.id === id) this.showSaving();
    else this.show(this.drafts);
    this.options.changed();
  }

  private download(): void {
    if (this.current) download(baseName(this.current.name), this.current.text);
  }
}
