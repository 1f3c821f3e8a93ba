// Takes the files that the visitor drops or opens, and decides what each of them is for.

import {only, without, withoutTable} from "../worker/options";
import type {FileKind} from "../worker/protocol";
import {LECTURE_STRING} from "./examples";
import type {Source} from "./form";

export interface Opened { name: string; kind: FileKind }

export function onDrop(open: (files: File[]) => void): void {
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open([...event.dataTransfer.files]);
  });
}

/** Returns a workload for the form, or new options. It returns neither for a file that the options
 * name, since that is the one that they were waiting for. */
export function useOf(opened: Opened[], words: string[], named: string[],
                      bundled: string[]): {source?: Source; words?: string[]} {
  const [program, trace, state] = (["program", "trace", "state"] as const)
    .map((wanted) => opened.find(({kind}) => kind === wanted)?.name);
  if (named.includes(program ?? trace ?? state ?? "")) return {};
  if (program !== undefined) {
    // As on the command line, "sort" is the bundled program and "./sort" is the visitor's own.
    const isAmbiguous = bundled.includes(program) || program.startsWith("@");
    return {source: `run ${isAmbiguous ? "./" : ""}${program}`};
  }
  if (state === undefined) return {source: `trace ${trace ?? ""}`};
  const kept = only(words, "run").length ? only(words, "policy") :
    without(withoutTable(words), "frames", ...trace ? ["refs", "trace"] : []);
  const string = trace ? [`trace=${trace}`] :
    only(kept, "refs", "trace", "rbits").length ? [] : [`refs=${LECTURE_STRING}`];
  return {words: [...kept, ...string, `state=${state}`]};
}
