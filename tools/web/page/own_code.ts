// What the visitor's code adds to the page: its policies, and its lines for Step through.

import {keyOf, only, values, without} from "../worker/options";
import {type Code, OWN_PROGRAM} from "../worker/protocol";
import {readAddress} from "./address";
import {functionIn, policiesIn, type PolicyText, QUOTED_HOOKS} from "./c_text";
import type {Excerpt, Sources} from "./contents";

export const policiesOf = ({kernel = []}: Code): PolicyText[] =>
  kernel.flatMap(({text}) => policiesIn(text));

export const runsOwnProgram = (words: string[]): boolean => values(words, "run")
  .some((run) => run.trim().split(/\s/, 1)[0]?.replace(/["']/g, "") === OWN_PROGRAM);

/** A mistake in a program must not stop the run of a string. */
export const codeFor = (words: string[], code: Code): Code =>
  runsOwnProgram(words) ? code : {...code, program: undefined};

export const unusedProgram = (words: string[], {program = []}: Code): string[] =>
  runsOwnProgram(words) ? [] : program.slice(0, 1).map(({path}) =>
    `This run does not use ${path}. To run that, choose ${OWN_PROGRAM} as the workload.`);

/** An address may hold source and nothing else. That source is then what runs. */
export function completed(given: string[], code: Code, opening: string): string[] {
  const has = (...keys: string[]) => only(given, ...keys).length > 0;
  const usual = readAddress(opening).words;
  const own = policiesOf(code).map(({name}) => `policy=${name}`);
  if (!code.program?.length && !code.kernel?.length) return given.length ? given : usual;
  const workload = has("refs", "trace", "run", "rbits") ? [] :
    code.program?.length ? [`run=${OWN_PROGRAM}`] :
      without(usual, "policy", ...given.map(keyOf), ...has("state") ? ["frames"] : []);
  const policy = [...only(usual, "policy").filter((word) => own.includes(word)), ...own];
  return [...has("policy") ? [] : policy.slice(0, 1), ...given, ...workload];
}

export function isSameCode(some: Code, other: Code): boolean {
  const texts = ({program = [], kernel = []}: Code) => [...program, ...kernel];
  const [these, those] = [texts(some), texts(other)];
  return these.length === those.length && these.every(({text}, at) => text === those[at]?.text);
}

/** The page's excerpts, with the visitor's own text in the place of what it replaces. */
export function sourcesWith(code: Code, builtIn: Sources): Sources {
  const {kernel = [], program = []} = code, sources = {...builtIn};
  const shared = Object.values(builtIn).filter((excerpt): excerpt is Excerpt =>
    !!excerpt?.path.includes("/common/") && !kernel.some(({path}) => path === excerpt.path));
  for (const file of kernel)
    for (const {name, hooks} of policiesIn(file.text))
      for (const [hook, work] of QUOTED_HOOKS) {
        const used = hooks[hook];
        sources[`${name} ${hook}`] = used === undefined ? undefined :
          [file, ...kernel].map(({path, text}) => functionIn(path, text, used, work))
            .find(Boolean) ??
          shared.find(({path, lines}) => functionIn(path, lines.join("\n"), used, work));
      }
  for (const {path, text} of program)
    sources[`file ${path}`] = {path, first: 1, lines: text.split("\n"), marked: []};
  return sources;
}
