// Keeps the visitor's files in the browser. Each copy of a file has a key of its own, and a tab
// writes only over the text that it saw there last. So neither a link nor a second tab loses any.

const VERSION = 1;

/** What is stored, as JSON. docs/editor.md describes it. */
interface Stored { version: number; name: string; text: string; time: number }

export interface Draft {
  id: string;
  name: string;
  text: string;
  time: number;
  /** The text as this tab last read or wrote it. Missing if it has never been stored. */
  stored?: string;
}

const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/** Even naming localStorage throws, where the browser forbids it. */
function orNothing<Value>(use: () => Value): Value | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export class SavedWork {
  /** What the visitor must know about the last save. */
  notice = "";
  private readonly prefix: string;
  private readonly unsaved = new Set<Draft>();
  private open: Draft[] = [];
  private changed?: () => void;

  constructor(key: string) {
    this.prefix = `trap14/work/${key}/`;
    addEventListener("storage", ({key: changed}) => {
      if (!changed?.startsWith(this.prefix)) return;
      const draft = this.open.find(({id}) => this.prefix + id === changed);
      if (draft?.stored !== undefined && this.read(draft.id)?.text !== draft.stored)
        this.write(this.fork(draft));
      this.changed?.();
    });
    addEventListener("beforeunload", (event) => {
      if (this.unsaved.size) event.preventDefault();
    });
  }

  /** It is stored only once it is saved. */
  fresh(name: string, text: string): Draft {
    return {id: newId(), name, text, time: Date.now()};
  }

  /** This tab's copy after a reload, or else the newest copy, or else the starter. */
  resume(name: string, starter: string): Draft {
    const id = orNothing(() => sessionStorage.getItem(this.prefix + name));
    const copies = this.all().filter((draft) => draft.name === name);
    return copies.find((draft) => draft.id === id) ?? copies[0] ?? this.fresh(name, starter);
  }

  /** The newest comes first. */
  all(): Draft[] {
    const stored = (orNothing(() => Object.keys(localStorage)) ?? [])
      .filter((key) => key.startsWith(this.prefix)).map((key) => key.slice(this.prefix.length));
    return [...new Set([...stored, ...[...this.unsaved].map(({id}) => id)])]
      .flatMap((id) => this.find(id) ?? []).sort((a, b) => b.time - a.time);
  }

  find(id: string): Draft | undefined {
    return [...this.unsaved].find((draft) => draft.id === id) ?? this.read(id);
  }

  /** These are in the editor. If another tab changes one, this tab's text is saved as a copy. */
  watch(open: Draft[], changed: () => void): void {
    this.open = open;
    this.changed = changed;
    for (const draft of open) if (draft.stored !== undefined) this.remember(draft);
  }

  save(draft: Draft): void {
    const there = this.read(draft.id);
    if (there && there.text !== draft.stored) this.fork(draft);
    draft.time = Date.now();
    this.write(draft);
  }

  remove(draft: Draft): void {
    this.unsaved.delete(draft);
    orNothing(() => localStorage.removeItem(this.prefix + draft.id));
    this.notice = "";
    for (const waiting of [...this.unsaved]) this.save(waiting); // there may be room now
  }

  private fork(draft: Draft): Draft {
    this.notice = `Another tab has changed ${draft.name}. Each tab now has a copy of its own.`;
    return Object.assign(draft, {id: newId(), stored: undefined});
  }

  /** A record of another version is left as it is, for the page that can read it. */
  private read(id: string): Draft | undefined {
    const {version, name, text, time} = orNothing(() =>
      JSON.parse(localStorage.getItem(this.prefix + id) ?? "") as Partial<Stored> | null) ?? {};
    if (version !== VERSION || typeof name !== "string" || typeof text !== "string")
      return undefined;
    return {id, name, text, time: Number(time) || 0, stored: text};
  }

  private write(draft: Draft): void {
    const {id, name, text, time} = draft, record: Stored = {version: VERSION, name, text, time};
    try {
      localStorage.setItem(this.prefix + id, JSON.stringify(record));
    } catch (error) {
      const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
      this.unsaved.add(draft);
      this.notice = `${name} is not saved, because this browser ` +
        (isFull ? "has no more room for it" : "does not let the page store anything") +
        ". Download the file before you close this tab.";
      return;
    }
    draft.stored = text;
    if (this.unsaved.delete(draft) && !this.unsaved.size) this.notice = "";
    this.remember(draft);
  }

  private remember({id, name}: Draft): void {
    orNothing(() => sessionStorage.setItem(this.prefix + name, id));
  }
}
