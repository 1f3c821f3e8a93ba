// The worker's job for "Check my code": builds a kernel with the lab's rules, and scores it.

import {Build} from "../compiler/build";
import type {Code, Parts} from "../worker/protocol";
import {Judge} from "./judge";
import type {Checked, Grader, Grading} from "./lab";
import {Trial} from "./trial";

const bytesOf = (base64: string) => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));

/** Such as the string that is being replayed, or the kernel's counts. */
function refuseStrangers(build: Build, {allowedNames}: Grader): void {
  for (const [file, names] of build.undefinedNames) {
    const strangers = names.filter((name) => !allowedNames.includes(name) && !/^__/.test(name));
    if (strangers.length)
      build.diagnostics.push({file, line: 0, severity: "error",
                              text: `it uses ${strangers.join(", ")}, which a policy may not use`});
  }
}

/** The page's own policy of that name would be checked in its place, and would pass. */
function refuseRenaming(build: Build, {policies}: Grader): void {
  for (const [name, file] of Object.entries(policies))
    if (!build.policies.some((own) => own.name === name))
      build.diagnostics.push({file, line: 0, severity: "error", text:
        `it must define the policy ${name}, so keep POLICY(${name.replaceAll("-", "_")}, ...)`});
}

export async function checkWork(parts: Parts, code: Code, grader: Grader, grading: Grading,
                                progress: (text: string) => void): Promise<Checked> {
  const build = await Build.make(parts, code, grader.rules.map(bytesOf));
  build.check();
  refuseStrangers(build, grader);
  refuseRenaming(build, grader);
  build.check();
  const trial = new Trial(parts, build.parts, grader.ownPolicy);
  const judge = new Judge(grader, trial, progress), scores = [];
  for (const check of grading.checks) scores.push(await judge.score(check));
  const crashes = new Map(trial.crashes.map((crash) => [`${crash.file}:${crash.line}`, crash]));
  return {scores, diagnostics: [...build.diagnostics, ...crashes.values()]};
}
