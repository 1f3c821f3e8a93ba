// The ordinary page's editor. It holds at most one policy and one program, and the address
// carries both.

import {type Carried, fitsInLink, type Kind, KINDS} from "../page/address";
import type {Bench, BenchHost} from "../page/bench";
import {policiesIn} from "../page/c_text";
import type {Contents} from "../page/contents";
import {button, type Child, fill, html} from "../views/dom";
import {counted, grouped} from "../views/words";
import {type Answer, type Code, type Diagnostic, Failure, type Place,
        type SourceFile} from "../worker/protocol";
import {Guide} from "./guide";
import {type Draft, SavedWork} from "./saved_work";
import {SourceEditor} from "./source_editor";
import {BLANK_POLICY, FIRST_PROGRAM, original, POLICY_FOLDER, PROGRAMS} from "./starters";
import {baseName, textOf} from "./text_file";

const CHECK_AFTER_MS = 1200;

const kindOf = ({name}: {name: string}): Kind =>
  name.startsWith(POLICY_FOLDER) ? "policy" : "program";

/** A policy's file has the policy's name, so that it takes the right place in the tree. */
function policyPath(text: string, otherwise = BLANK_POLICY.path): string {
  const [policy] = policiesIn(text);
  return policy ? `${POLICY_FOLDER}${policy.identifier.slice(0, 64)}.c` : otherwise;
}

async function sourceFile(file: File): Promise<{name: string; text: string}> {
  const text = await textOf(file);
  const isPolicy = policiesIn(text).length > 0 || /^#include "(.*\/)?policy\.h"/m.test(text);
  return {name: isPolicy ? policyPath(text) : file.name.replace(/[^\w.-]/g, "_"), text};
}

export class Workbench implements Bench {
  readonly element: HTMLElement;
  readonly buttons: HTMLElement;
  private readonly work = new SavedWork("page");
  private readonly editor: SourceEditor;
  private readonly guide = new Guide();
  private readonly outcome = html("span", {id: "own-outcome", role: "status"});
  private readonly tooLong = html("p", {id: "too-long", class: "notice", hidden: true});
  /** The last answer's faults, and the settings that it had. */
  private last?: {settings: string; faults: number};
  private readonly builtIn: string[];
  private isFollowing = false;
  private pendingCheck?: number;

  constructor(private readonly host: BenchHost, contents: Contents) {
    this.builtIn = contents.policies.map(({name}) => name);
    this.editor = new SourceEditor(this.work, {
      changed: () => this.changed(), run: () => this.run(), choose: (draft) => this.start([draft]),
      nameOf: (draft) =>
        kindOf(draft) === "policy" ? policyPath(draft.text, draft.name) : draft.name,
      turned: () => {
        this.guide.show(this.editor.current);
        if (!this.isFollowing) host.edited();
      },
      tools: [this.outcome, this.menu(),
              button("Close", () => this.close(),
                     {id: "close", title: "Your changes stay saved"})]});
    this.buttons = html("div", {id: "writing"},
      button("Edit policy", () => this.editPolicy(), {id: "edit-policy"}),
      button("Write a program", () => this.editProgram(), {id: "edit-program"}));
    this.element = html("div", {id: "workbench"},
                        this.guide.above, this.editor.element, this.tooLong, this.guide.below);
  }

  code(): Code {
    const files = (kind: Kind) => this.editor.drafts.filter((draft) => kindOf(draft) === kind)
      .map(({name, text}) => ({path: name, text}));
    return {kernel: files("policy"), program: files("program")};
  }

  carried(): Carried {
    const {drafts} = this.editor;
    const byKind = (part: "text" | "id") =>
      Object.fromEntries(drafts.map((draft) => [kindOf(draft), draft[part]]));
    return {texts: byKind("text"), drafts: drafts.length ? byKind("id") : undefined};
  }

  /** After a reload or Back, the saved text is newer than the address. A link's text is a copy of
   * its own, and is saved only once it has been edited. */
  follow({texts, drafts: ids}: Carried): void {
    const drafts = KINDS.flatMap((kind) => {
      const id = ids?.[kind], text = texts[kind], open = this.draft(kind);
      const known = id === undefined ? undefined : open?.id === id ? open : this.work.find(id);
      if (known || text === undefined) return known ?? [];
      const example = Object.values(PROGRAMS).find((file) => file.text === text);
      const name = kind === "policy" ? policyPath(text) : example?.path ?? "program.c";
      return fitsInLink(text) ? this.work.fresh(name, text) : this.kept(name, text);
    });
    this.isFollowing = true;
    this.show(drafts);
    this.isFollowing = false;
  }

  ran(diagnostics: Diagnostic[], answer?: Answer): void {
    const {editor} = this;
    if (!this.host.isStale) clearTimeout(this.pendingCheck);
    if (editor.current) {
      editor.mark(diagnostics);
      editor.showError();
      editor.showFaults(answer?.lines ?? []);
    } else {
      setTimeout(() => editor.showSaved()); // after the answer has been drawn
    }
    fill(this.outcome, answer && this.describe(answer));
    if (answer && this.host.isStale) this.changed(); // the visitor typed during the run
  }

  point(place: Place | undefined): void {
    this.editor.point(place);
  }

  async open(files: File[]): Promise<File[]> {
    const isSource = ({name}: File) => /\.[ch]$/i.test(name);
    const others = files.filter((file) => !isSource(file));
    const sources = await Promise.all(files.filter(isSource).map(sourceFile));
    if (files.some(({name}) => /\.h$/i.test(name)) ||
        new Set(sources.map(kindOf)).size < sources.length)
      throw new Failure("The editor holds one .c file for a program, and one for a policy. Put " +
                        "all of the code, with your own headers, in one file.");
    const drafts = sources.map(({name, text}) => this.kept(name, text));
    if (drafts.length) this.start(drafts);
    return others;
  }

  private draft(kind: Kind): Draft | undefined {
    return this.editor.drafts.find((draft) => kindOf(draft) === kind);
  }

  /** Saves it at once, but never saves the same text twice. */
  private kept(name: string, text: string): Draft {
    const isSame = (draft: Draft) => draft.text === text && kindOf(draft) === kindOf({name});
    const draft = this.work.all().find(isSame) ?? this.work.fresh(name, text);
    this.work.save(draft);
    return draft;
  }

  private menu(): HTMLElement {
    const group = (label: string, names: string[]) =>
      html("optgroup", {label}, names.map((name) => html("option", {}, name)));
    const blank = "A blank policy";
    const menu = html("select", {id: "starters", "aria-label": "Start again from"},
      html("option", {value: ""}, "Start from…"), group("Programs", Object.keys(PROGRAMS)),
      group("Policies", [blank, ...this.builtIn]));
    menu.addEventListener("change", () => {
      const name = menu.value, file = name === blank ? BLANK_POLICY : PROGRAMS[name];
      menu.value = "";
      this.withFile(file ?? original(name), ({path, text}) => this.work.fresh(path, text));
    });
    return menu;
  }

  private editPolicy(): void {
    const name = this.host.policy(), open = this.draft("policy");
    if (open && policiesIn(open.text).some((policy) => policy.name === name)) this.start([open]);
    else this.withFile(original(name), ({path, text}) => this.work.resume(path, text));
  }

  private editProgram(): void {
    this.start([this.draft("program") ??
                this.work.all().find((draft) => kindOf(draft) === "program") ??
                this.work.fresh(FIRST_PROGRAM.path, FIRST_PROGRAM.text)]);
  }

  private withFile(file: SourceFile | Promise<SourceFile | undefined>,
                   draftOf: (file: SourceFile) => Draft): void {
    this.host.status.working("Reading");
    Promise.resolve(file).then((found) => this.start([draftOf(found ?? BLANK_POLICY)]))
      .catch((error: unknown) => this.host.fail(error));
  }

  /** Opens the files in the place of those of their kinds, and runs them. */
  private start(drafts: Draft[]): void {
    this.show(KINDS.flatMap((kind) =>
      drafts.find((draft) => kindOf(draft) === kind) ?? this.draft(kind) ?? []), drafts[0]);
    this.run(drafts);
  }

  private show(drafts: Draft[], current?: Draft): void {
    clearTimeout(this.pendingCheck);
    if (!drafts.length && !this.editor.current) return;
    this.last = undefined;
    this.editor.mark([]);
    this.editor.showFaults([]);
    this.editor.show(drafts, current);
    if (!drafts.length) this.editor.showSaved();
    this.warnOfLength();
  }

  /** The form is first set to use these files. */
  private run(drafts = this.editor.drafts.filter((draft) => draft === this.editor.current)): void {
    clearTimeout(this.pendingCheck);
    const names = drafts.filter((draft) => kindOf(draft) === "policy")
      .flatMap(({text}) => policiesIn(text)).map(({name}) => name);
    this.host.run(names.find((name) => name === this.host.policy()) ?? names[0],
                  drafts.some((draft) => kindOf(draft) === "program") || undefined);
  }

  private close(): void {
    const {current, drafts} = this.editor;
    if (!current) return;
    const isGone = kindOf(current) === "policy" && !this.builtIn.includes(this.host.policy());
    this.show(drafts.filter((draft) => draft !== current));
    document.getElementById(`edit-${kindOf(current)}`)?.focus();
    this.host.run(isGone ? "" : undefined, kindOf(current) === "program" ? false : undefined);
  }

  private changed(): void {
    this.host.edited();
    this.warnOfLength();
    fill(this.outcome, "Changed since the last run");
    clearTimeout(this.pendingCheck);
    this.pendingCheck = window.setTimeout(() => this.check(), CHECK_AFTER_MS);
  }

  /** Shows errors in a pause of the typing. It never stops a run, or hides what a run has found. */
  private check(): void {
    const {engine, status} = this.host, {pendingCheck} = this;
    if (!engine.isIdle || status.isBusy) return;
    engine.do<"compile">({kind: "compile", code: this.code()}, () => undefined)
      .then(({diagnostics}) => {
        if (pendingCheck === this.pendingCheck) this.editor.mark(diagnostics);
      }, () => undefined); // the next run reports any failure
  }

  private warnOfLength(): void {
    const long = this.editor.drafts.find(({text}) => !fitsInLink(text));
    fill(this.tooLong, long && `${baseName(long.name)} has ${grouped(long.text.length)} ` +
      "characters, which is too many for a link. To share it, download it and send the file.");
    this.tooLong.hidden = !long;
  }

  private describe({log: {start, result}, lines}: Answer): Child {
    const settings = [...this.host.words].sort().join(), faults = Number(result.faults);
    const before = this.last?.settings === settings ? this.last.faults : faults;
    this.last = {settings, faults};
    const open = this.draft("policy"), names = policiesIn(open?.text ?? "").map(({name}) => name);
    if (open && names.length && !names.includes(start.policy))
      return [`This run uses ${start.policy}, and not ${baseName(open.name)}. `,
              button(`Edit ${start.policy}`, () => this.editPolicy())];
    const unplaced = lines?.find(({line}) => line === 0)?.faults;
    return [`${start.policy}: `, html("b", {}, counted(faults, "fault")),
            before !== faults && ` (before: ${grouped(before)})`,
            unplaced ? html("small", {}, `, ${grouped(unplaced)} of them on no line`) : ""];
  }
}
