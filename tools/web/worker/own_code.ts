// What changes in a job when the visitor has written some of the code.

import {Build} from "../compiler/build";
import type {RunLog} from "../views/log";
import {type Code, type Compiled, type LineFaults, OWN_PROGRAM, type Parts} from "./protocol";

export async function compileOnly(parts: Parts, code: Code): Promise<Compiled> {
  const build = await Build.make(parts, code);
  const listed = build.policies.length ?
    await build.simulator().ask<{name: string; summary: string}[]>("--policies") : [];
  return {diagnostics: build.diagnostics, policies: build.policies.map((own) =>
    ({...own, summary: listed.find(({name}) => name === own.name)?.summary ?? ""}))};
}

/** The kernel keeps a tally for each line and each thing that the line touched. */
export function faultsByLine(log: RunLog): LineFaults[] {
  const lines = new Map<string, LineFaults>();
  for (const tally of log.tally ?? []) {
    const {source_file: file = "", line = 0, faults = 0} =
      tally as {source_file?: string; line?: number; faults?: number};
    const key = `${file}:${line}`;
    if (faults) lines.set(key, {file, line, faults: faults + (lines.get(key)?.faults ?? 0)});
  }
  return [...lines.values()].sort((a, b) => a.line - b.line);
}

/** Says so if some of the visitor's code has no part in runs of these policies. */
export function unusedCode(build: Build, policies: string[], isRun = false): string[] {
  const unused = build.policies.filter(({name}) => !policies.includes(name));
  return [
    ...unused.length === build.policies.length ? unused.map(({name, file}) =>
      `Your policy ${name}, in ${file}, is not used here. Choose policy=${name} to run it.`) : [],
    ...build.program && !isRun ?
      [`Your program is not used here. Choose run=${OWN_PROGRAM} to run it.`] : []];
}
