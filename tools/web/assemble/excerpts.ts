// Cuts out of the tree the functions that the page shows beside each stage. They are found by
// name, wherever they lie, and the lines that do the stage's work by a pattern.

import {readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {policiesIn, QUOTED_HOOKS} from "../page/c_text";
import type {Excerpt, Sources} from "../page/contents";
import type {SourceFile} from "../worker/protocol";

const STAGES: Record<string, [name: string, work: RegExp]> = {
  trap: ["page_fault", /read_cr2|trap->error|memory_on_fault/],
  written: ["evict", /unmap_frame|is_modified\(victim\)\) \{|swap_queue_write|swap_wait|vacate_/],
  swap: ["fill_frame", /PTE_SWAPPED|swap_queue_read|swap_wait/],
  copy: ["fill_frame", /copy_shared_page/],
  fresh: ["fill_frame", /fill_page|frame_attach/],
  mapped: ["map_page", /PTE_PRESENT|PTE_WRITABLE/],
  flushed: ["flush_tlb_entry", /invlpg/],
  restart: ["handle_page_fault", /iret|EVENT_RESTART/],
  replay: ["touch", /stamp->rest_of_sector|intact &=/],
};

function sourcesUnder(folder: string): string[] {
  return readdirSync(folder, {withFileTypes: true}).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? sourcesUnder(path) : /\.[ch]$/.test(path) ? [path] : [];
  }).sort();
}

/** With the comment above it. The house style puts a function's closing brace in column 1. */
function excerpt(paths: string[], name: string, work: RegExp): Excerpt | undefined {
  const heading = new RegExp(`^\\w[^(]*\\b${name}\\([^;]*$`);
  for (const path of paths) {
    const all = readFileSync(path, "utf8").split("\n");
    const head = all.findIndex((line) => heading.test(line));
    if (head < 0) continue;
    const first = all.lastIndexOf("", head) + 1;
    const lines = all.slice(first, all.indexOf("}", head) + 1);
    const marked = lines.flatMap((line, at) => first + at > head && work.test(line) ? [at] : []);
    return {path, first: first + 1, lines, marked};
  }
  return undefined;
}

export function excerpts(): Sources {
  const paths = [...["mm", "kernel"].flatMap(sourcesUnder), "user/replay.c"];
  const sources: Sources = {};
  for (const [stage, [name, work]] of Object.entries(STAGES)) {
    const candidates = stage === "replay" ? paths.slice(-1) : paths;
    sources[stage] = excerpt(candidates, name, work);
    if (!sources[stage]?.marked.length)
      throw new Error(`the page quotes ${name}() and marks its lines that match ${work.source}, ` +
                      "but there are none: mend the table in tools/web/assemble/excerpts.ts");
  }

  const policyPaths = sourcesUnder("mm/policy");
  for (const path of policyPaths.filter((name) => name.endsWith(".c")))
    for (const {name, hooks} of policiesIn(readFileSync(path, "utf8")))
      for (const [hook, work] of QUOTED_HOOKS) {
        const used = hooks[hook];
        sources[`${name} ${hook}`] =
          used === undefined ? undefined : excerpt([path, ...policyPaths], used, work);
      }
  return sources;
}

/** Each policy's whole file by the policy's name, and each header that they use by its path. */
export function policySources(): Record<string, SourceFile> {
  return Object.fromEntries(sourcesUnder("mm/policy").flatMap((path) => {
    const text = readFileSync(path, "utf8");
    const names = path.endsWith(".h") ? [path] : policiesIn(text).map(({name}) => name);
    return names.map((name) => [name, {path, text}]);
  }));
}
