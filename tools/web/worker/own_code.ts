// What changes in a job when the visitor has written some of the code.

import {Build} from "../compiler/build";
import {only} from "./options";
import {type Code, type Compiled, OWN_PROGRAM, type Parts} from "./protocol";

export async function compileOnly(parts: Parts, code: Code): Promise<Compiled> {
  const build = await Build.make(parts, code);
  const listed = build.policies.length ?
    await build.simulator().ask<{name: string; summary: string}[]>("--policies") : [];
  return {diagnostics: build.diagnostics, policies: build.policies.map((own) =>
    ({...own, summary: listed.find(({name}) => name === own.name)?.summary ?? ""}))};
}

/** Says so if some of the visitor's code has no part in runs of these policies. */
export function unusedCode(build: Build, words: string[], policies: string[]): string[] {
  const unused = build.policies.filter(({name}) => !policies.includes(name));
  const isRun = only(words, "run").some((word) => word.includes(OWN_PROGRAM));
  return [
    ...unused.length === build.policies.length ? unused.map(({name, file}) =>
      `Your policy ${name}, in ${file}, is not used here. Choose policy=${name} to run it.`) : [],
    ...build.program && !isRun ?
      [`Your program is not used here. Choose run=${OWN_PROGRAM} to run it.`] : []];
}
