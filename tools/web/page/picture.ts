// One moment, as one picture: the address, the two levels of its walk, the frames and the swap
// disk. Whatever differs from the moment before is marked.

import {type Child, classes, html, note} from "../views/dom";
import {briefName, pageOfFile} from "../views/names";
import type {Timeline} from "../views/timeline";
import {hex, range} from "../views/words";
import type {FrameState, Moment} from "../worker/protocol";
import {addressIn, BITS, entries, frameIn, slotIn, TABLE_ENTRIES} from "./entries";
import {PAGE_SIZE, pageOf, type Scene} from "./scenes";
import type {Wire} from "./wires";

const MOST_ROWS = 7, MOST_SLOTS = 4;
const ERROR_BITS = [["kernel", "user"], ["read", "write"], ["not present", "protected"]];

type Label = (space: number, page: number) => string | undefined;
interface Page { space: number; page: number }
type Role = "wanted" | "victim" | undefined;

/** Those that must be shown, and then the nearest to the first of them; in order. */
function nearest(all: number[], musts: (number | undefined)[], most: number): number[] {
  const needed = musts.filter((key) => key !== undefined), centre = needed[0] ?? 0;
  const others = [...all].sort((a, b) => Math.abs(a - centre) - Math.abs(b - centre));
  return [...new Set([...needed, ...others])].slice(0, most).sort((a, b) => a - b);
}

function cell(now: Child, before: Child, name?: string): HTMLElement {
  return html("td", {class: name}, html("span", {class: classes({changed: now !== before})}, now));
}

function card(id: string, title: string, remark: Child, ...content: Child[]): HTMLElement {
  return html("div", {id, class: "card"},
              html("h3", {}, title, " ", html("small", {}, remark)), content);
}

function table(headings: string[], rows: Child): HTMLElement {
  return html("table", {}, html("thead", {}, html("tr", {}, headings.map((heading) =>
    html("th", {class: classes({bit: heading in BITS})}, heading)))), html("tbody", {}, rows));
}

function bitCells(names: (keyof typeof BITS)[], now: number, before: number): Child {
  return names.map((name) =>
    cell(now & BITS[name] ? 1 : 0, before & BITS[name] ? 1 : 0, `bit ${name}`));
}

export class Picture {
  readonly wires: Wire[] = [];
  private readonly address?: number;
  private readonly page?: number;
  private readonly victim?: Page;
  private readonly frame?: number;

  constructor(private readonly run: Timeline, private readonly label: Label,
              private readonly scene: Scene, private readonly now: Moment,
              private readonly before: Moment) {
    this.address = scene.stages[0]?.address ?? now.address;
    this.page = this.address === undefined ? undefined : pageOf(this.address);
    const told = scene.stage ? now : scene.stages.at(-1);
    if (told?.victim_address !== undefined)
      this.victim = {space: told.victim_space ?? 0, page: pageOf(told.victim_address)};
    // Under split=, the victim may leave one frame and the page take another.
    const step = run.step(scene.step);
    this.frame = (scene.stage ?? Infinity) <= 3 ? step?.victim_frame ?? step?.frame : step?.frame;
  }

  draw(): Child {
    return [this.addressCard(), this.directoryCard(), this.tableCard(),
            html("div", {class: "places"}, this.framesCard(), this.swapCard())];
  }

  private name(space: number, page: number): string {
    return this.briefly(this.label(space, page));
  }

  private briefly(label: string | undefined): string {
    if (label === undefined) return "";
    return briefName(this.run.names.of(label, this.run.step(this.scene.step)?.time ?? 0));
  }

  private get isProgram(): boolean {
    return this.run.log.start.workload === "program";
  }

  private inFile(label: string | undefined): Page | undefined {
    return this.isProgram ? pageOfFile(label) : undefined;
  }

  /** A file's page is the victim in its own table, but a process's entry for it tells more. */
  private victimsEntry(): Page | undefined {
    const {victim, scene} = this, chosen = scene.stages.find(({stage}) => stage === 2);
    if (!victim || !chosen || !this.inFile(this.run.step(scene.step)?.victim)) return victim;
    for (const space of [chosen.space, ...Object.keys(chosen.tables).map(Number)])
      for (const [page, entry] of entries(chosen, space, "pages"))
        if (frameIn(entry, chosen) === this.frame) return {space, page};
    return victim;
  }

  private entry(space: number, page: number | undefined, moment = this.now): number {
    return entries(moment, space, "pages").get(page ?? -1) ?? 0;
  }

  private addressCard(): HTMLElement {
    const {address, now, scene} = this, isFault = scene.stages.length > 0;
    if (address === undefined) return card("cpu", "Address", "none at this step");
    const part = (id: string, name: string, value: number | undefined, bits: number) =>
      html("div", {id, class: "part"},
           html("code", {}, value?.toString(2).padStart(bits, "0") ?? "·".repeat(bits)),
           html("span", {}, `${name} `, html("b", {}, value ?? "any")));
    const register = (name: string, id: string, value: string, meaning: string) =>
      html("div", {class: "register"}, html("span", {}, `${name} `,
        html("code", {id, class: classes({changed: scene.stage === 1})}, value)),
        html("small", {}, meaning));
    const error = now.error;
    return card("cpu", "Address", hex(address), html("div", {class: "split"},
      part("directory-index", "directory", Math.floor(pageOf(address) / TABLE_ENTRIES), 10),
      part("table-index", "table", pageOf(address) % TABLE_ENTRIES, 10),
      part("offset", "offset", isFault ? address % PAGE_SIZE : undefined, 12)),
      error === undefined ? note(isFault ? "The fault is over." : "No fault.") : [
        register("CR2", "cr2", hex(now.cr2), "the address that faulted"),
        register("Error code", "error-code", String(error), ERROR_BITS.map((words, at) =>
          words[error >> 2 - at & 1]).join(", "))]);
  }

  private directoryCard(): HTMLElement {
    const {now, before, page} = this, all = entries(now, now.space, "directory");
    const earlier = entries(before, now.space, "directory");
    const wanted = page === undefined ? undefined : Math.floor(page / TABLE_ENTRIES);
    const shown = nearest([...all.keys()], [wanted], 4);
    if (all.has(wanted ?? -1))
      this.wires.push({from: "#directory .wanted", to: "#page-table h3"});
    return card("directory", "Directory", `CR3 ${hex(now.cr3, 1)}`,
      table(["index", "entry", "P", "W", "U"], shown.map((index) => {
        const entry = all.get(index) ?? 0, old = earlier.get(index) ?? 0;
        return html("tr", {class: classes({wanted: index === wanted}), "data-index": index},
          html("th", {}, index), cell(hex(entry), hex(old), "entry"),
          bitCells(["P", "W", "U"], entry, old));
      })));
  }

  private whereabouts(entry: number, moment: Moment): string {
    const frame = frameIn(entry, moment), slot = slotIn(entry);
    if (frame !== undefined) return this.run.frameName(frame);
    return slot === undefined ? "–" : `slot ${slot}`;
  }

  private entryRow(space: number, page: number, role: Role): HTMLElement {
    const entry = this.entry(space, page), old = this.entry(space, page, this.before);
    const frame = frameIn(entry, this.now), slot = slotIn(entry);
    if (role && (frame ?? slot) !== undefined)
      this.wires.push({from: `#page-table .${role}`, isDashed: !(entry & BITS.P),
                       to: frame === undefined ? `[data-slot="${slot ?? 0}"]`
                                               : `[data-frame="${frame}"]`});
    // A file's page has one name, whichever address maps it.
    const step = this.run.step(this.scene.step);
    const held = role === "wanted" ? step?.page : role === "victim" ? step?.victim :
      this.now.frames[frame ?? -1]?.page;
    const name = this.inFile(held) ? this.briefly(held) : this.name(space, page);
    return html("tr", {class: role, "data-space": space, "data-page": page},
      html("th", {}, page % TABLE_ENTRIES), html("th", {class: "name"}, name),
      cell(hex(entry), hex(old), "entry"), bitCells(["P", "W", "U", "R", "M"], entry, old),
      cell(this.whereabouts(entry, this.now), this.whereabouts(old, this.before), "where"));
  }

  private tableCard(): HTMLElement {
    const {now} = this, {space} = now, victim = this.victimsEntry();
    const used = [...entries(now, space, "pages").keys()]
      .filter((page) => this.label(space, page) !== undefined);
    const index = Math.floor((this.page ?? used[0] ?? 0) / TABLE_ENTRIES);
    const first = index * TABLE_ENTRIES, pde = entries(now, space, "directory").get(index);
    // A replay's pages keep their rows, used or not, so that the table holds still.
    const known = this.isProgram ? used :
      range(first, first + TABLE_ENTRIES).filter((page) => this.label(space, page) !== undefined);
    const isHere = (page: number) => page >= first && page < first + TABLE_ENTRIES;
    const near = victim?.space === space && isHere(victim.page) ? victim.page : undefined;
    const rows = nearest(known.filter(isHere), [this.page, near], MOST_ROWS).map((page) =>
      this.entryRow(space, page,
                    page === this.page ? "wanted" : page === near ? "victim" : undefined));
    if (victim && near === undefined)
      rows.push(html("tr", {}, html("td", {colspan: 9, class: "aside"}, "and in another table:")),
                this.entryRow(victim.space, victim.page, "victim"));
    return card("page-table", "Page table", pde ? `at ${hex(addressIn(pde), 1)}` : "not made yet",
                table(["index", "page", "entry", "P", "W", "U", "R", "M", "is in"], rows));
  }

  private holds({page, space = 0, address, busy}: FrameState): string {
    if (page === undefined && address === undefined) return busy ? "taken" : "free";
    return this.briefly(page ?? this.label(space, pageOf(address ?? 0)));
  }

  private framesCard(): HTMLElement {
    const {now, before, scene} = this, total = this.run.log.start.frames;
    const hasState = now.frames.some(({state}) => state) || before.frames.some(({state}) => state);
    const shown = nearest(range(0, now.frames.length), [this.frame, now.hand], 8);
    const role = (frame: number): Role => frame !== this.frame || scene.stage === 1 ? undefined :
      scene.stage === 2 || scene.stage === 3 ? "victim" : "wanted";
    const rows = shown.map((frame) => {
      const state = now.frames[frame] ?? {at: 0}, old = before.frames[frame] ?? state;
      return html("tr", {class: role(frame), "data-frame": frame, title: `at ${hex(state.at)}`},
        html("th", {}, this.run.frameNumber(frame)),
        !this.isProgram && html("td", {}, hex(state.at)),
        cell(this.holds(state), this.holds(old), "name"),
        cell(state.r, old.r, "bit"), cell(state.m, old.m, "bit"),
        hasState && cell(state.state, old.state),
        now.hand === frame ? cell("◂ hand", before.hand === frame && "◂ hand", "hand") :
          html("td"));
    });
    return card("frames-now", "Memory",
      shown.length < total && `${shown.length} of ${total} frames`,
      table(["frame", ...this.isProgram ? [] : ["at"], "page", "R", "M",
             ...hasState ? ["state"] : [], ""], rows));
  }

  /** A slot belongs to a swapped entry, or to a frame that has kept its copy. */
  private slots(moment: Moment): Map<number, string> {
    const slots = new Map<number, string>();
    for (const frame of moment.frames)
      if (frame.slot) slots.set(frame.slot, this.holds(frame));
    for (const space of Object.keys(moment.tables).map(Number))
      for (const [page, entry] of entries(moment, space, "pages")) {
        const slot = slotIn(entry);
        if (slot !== undefined) slots.set(slot, this.name(space, page));
      }
    return slots;
  }

  private swapCard(): HTMLElement {
    const {now, victim, scene} = this, slots = this.slots(now), earlier = this.slots(this.before);
    const wanted = this.inFile(this.run.step(scene.step)?.page) ??
      {space: now.space, page: this.page};
    const read = slotIn(this.entry(wanted.space, wanted.page, scene.stages[0] ?? now));
    const written = victim && slotIn(this.entry(victim.space, victim.page));
    const musts = [read, written].filter((slot) => slots.has(slot ?? 0));
    const shown = nearest([...slots.keys()], musts, MOST_SLOTS);
    const [frame, slot] = [`[data-frame="${this.frame ?? 0}"]`, (at = 0) => `[data-slot="${at}"]`];
    if (scene.stage === 3 && written)
      this.wires.push({from: frame, to: slot(written), isTransfer: true});
    if (scene.stage === 4 && read)
      this.wires.push({from: slot(read), to: frame, isTransfer: true});

    const inMemory = new Set(now.frames.map((state) => state.slot));
    return card("swap", "Swap disk", shown.length < slots.size &&
                `${shown.length} of ${slots.size} slots in use`,
      !slots.size ? note("Empty so far.") :
        table(["slot", "page", ""], shown.map((at) => html("tr", {
          class: at === read ? "wanted" : at === written ? "victim" : undefined, "data-slot": at},
          html("th", {}, at), cell(slots.get(at), earlier.get(at), "name"),
          html("td", {class: "aside"}, inMemory.has(at) && "also in a frame")))));
  }
}
