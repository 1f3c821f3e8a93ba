// The simulator's runs: comparisons, and problems with a TLB, which only it models.

import type {Row, RunLog} from "../views/log";
import {distinct, range} from "../views/words";
import {parseLines, summarise} from "./events";
import {keyOf, only, without} from "./options";
import {BrokenCode, type Compared, Failure} from "./protocol";
import {decode, type Simulator} from "./simulator";

const EVENTS = ".events", SIZES = 12, TABLE_REFERENCES = 100;
const FEW_PAGES = 16, EXERCISE_PAGES = 64, EXERCISE_REFERENCES = 1000;

interface Option { name: string; kernel: boolean; simulator: boolean }

/** The keys among the words that only `user` takes. */
export async function keysOnlyFor(user: "kernel" | "simulator", simulator: Simulator,
                                  words: string[]): Promise<string[]> {
  const options = await simulator.ask<Option[]>("--options");
  return words.map(keyOf).filter((key) => options.some((option) =>
    option.name === key && option[user] && option.kernel !== option.simulator));
}

export async function simulate(simulator: Simulator,
                               words: string[]): Promise<{log: RunLog; printed: string}> {
  const printed = await simulator.call("--events", EVENTS, ...words);
  return {log: summarise(parseLines(decode(simulator.read(EVENTS)))), printed};
}

/** From one frame to one for each page: every size where `trap14 compare` tries every size, or
 * else sizes in even ratios. */
function sizesFor(pages: number, references: number, chosen: number): number[] {
  const spread = pages <= (references <= EXERCISE_REFERENCES ? EXERCISE_PAGES : FEW_PAGES) ?
    range(1, pages + 1) :
    range(0, SIZES).map((index) => Math.round(2 * (pages / 2) ** (index / (SIZES - 1))));
  return distinct([...spread, chosen]).sort((a, b) => a - b);
}

/** Makes one run of a comparison. */
export type Replay = (policy: string, words: string[]) => Promise<{log: RunLog}>;

export async function compare(simulator: Simulator, given: string[], policies: string[],
                              frames: number, progress: (text: string) => void,
                              replay: Replay): Promise<Compared> {
  const foreign = await keysOnlyFor("kernel", simulator, given);
  const words = [...without(given, "policy", "frames", "table", "narrate", "show", ...foreign),
                 "table=off"];
  const {pages, references} = await simulator.ask<{pages: number; references: number}>(
    "--pack", ".packed", ...without(words, ...await keysOnlyFor("simulator", simulator, words)),
    ...only(given, "policy", "frames"));

  const compared: Compared = {rows: [], logs: [], refused: []};
  for (const policy of policies)
    for (const size of sizesFor(pages, references, frames)) {
      progress(`${policy}, frames=${size}`);
      const tabled = size === frames && references <= TABLE_REFERENCES;
      try {
        const {log} = await replay(policy, [...words, `policy=${policy}`, `frames=${size}`,
                                            ...tabled ? ["events=summary"] : []]);
        compared.rows.push(log.result as unknown as Row);
        if (tabled) compared.logs.push(log);
      } catch (error) {
        // A starting state may fit only some sizes, and those are simply left out.
        if (!(error instanceof Failure)) throw error;
        if (error instanceof BrokenCode)
          throw new Failure(`With ${policy} and frames=${size}: ${error.message}`,
                            error.diagnostics);
        if (size === frames) compared.refused.push(error.message);
      }
    }
  return compared;
}
