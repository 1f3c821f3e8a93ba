// Gives a problem about address translation to the simulator's `translate`, which solves it.

import {keyOf} from "./options";
import type {Dump, Problem, Solution, Solved} from "./protocol";
import {encode, type Simulator} from "./simulator";
import {namedFiles} from "./typed";

const PAGE_SIZE = 4096, MEMORY = "memory";

/** An address may have 64 bits, which a JavaScript number cannot hold. So numbers stay text. */
const parseExactly = (json: string): unknown => JSON.parse(json.replace(
  /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) => token.startsWith('"') ? token : `"${token}"`));

async function solve(simulator: Simulator, words: string[], files: string[]): Promise<Solved> {
  const solution = parseExactly(await simulator.call("--translate-json", ...words)) as Solution;
  const translations = solution.translations.filter(({steps}) => steps);
  if (translations.length < solution.translations.length) {
    solution.table.length = translations.length + 1;
    simulator.notices.add(`Only the first ${translations.length} addresses are shown.`);
  }
  return {...solution, translations, notices: [...simulator.notices], files};
}

async function wordsOf(simulator: Simulator, options: string): Promise<string[]> {
  return (await simulator.request("--split-problem", options))("word");
}

/** The base names of the files that a problem's options name. */
export async function filesOfProblem(simulator: Simulator, options: string): Promise<string[]> {
  return namedFiles(simulator, await wordsOf(simulator, options));
}

export async function solveProblem(simulator: Simulator, {options, pasted}: Problem,
                                   files: Map<string, Blob>): Promise<Solved> {
  const words = [], used = [];
  for (const word of await wordsOf(simulator, options)) {
    const [name = ""] = word.includes("=") ? await namedFiles(simulator, [word]) : [];
    const file = files.get(name);
    if (file) {
      simulator.write(name, new Uint8Array(await file.arrayBuffer()));
      used.push(name);
    }
    // A pasted table stands in for a file that has not been opened.
    if (file ?? !Object.hasOwn(pasted, keyOf(word))) words.push(word);
  }
  for (const [key, text] of Object.entries(pasted)) {
    simulator.write(`pasted ${key}`, encode(`${text}\n`));
    words.push(`${key}=pasted ${key}`);
  }
  return solve(simulator, words, used);
}

export function walkKernelTables(simulator: Simulator, {cr3, memory}: Dump,
                                 addresses: string): Promise<Solved> {
  simulator.write(MEMORY, memory);
  return solve(simulator, [`dump=${MEMORY}`, "entry-format=i386",
                           `root=${Math.floor(cr3 / PAGE_SIZE)}`, `refs=${addresses}`], []);
}
