// Copies the page tables out of the guest's memory, for one of the kernel's moments.

import type {Pc} from "./pc";
import type {Moment, MomentEvent} from "./protocol";

const ENTRIES = 1024, USER_TABLES = 768, PRESENT = 1;

export function capture(pc: Pc, event: MomentEvent, before: Moment | undefined): Moment {
  const {buffer, byteOffset, length} = pc.memory;
  const words = new Uint32Array(buffer, byteOffset, length / 4);

  const tables: Moment["tables"] = {};
  for (const [space, address] of Object.entries(event.directories)) {
    const directory: number[] = [], pages: number[] = [];
    for (let high = 0; high < USER_TABLES; high++) {
      const pde = words[address / 4 + high] ?? 0, table = (pde >>> 12) * ENTRIES;
      if (!(pde & PRESENT)) continue;
      directory.push(high, pde);
      for (let low = 0; low < ENTRIES; low++)
        if (words[table + low]) pages.push(high * ENTRIES + low, words[table + low] ?? 0);
    }
    tables[space] = {directory: Uint32Array.from(directory), pages: Uint32Array.from(pages)};
  }
  const frames = Object.assign([...before?.frames ?? []], event.changes);
  return {...event, frames, tables, cr2: pc.control(2), cr3: pc.control(3),
          place: event.line ? {file: event.source_file ?? "", line: event.line} : undefined,
          error: event.error_at === undefined ? undefined : words[event.error_at / 4]};
}
