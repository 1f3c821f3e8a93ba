// Runs one case on the student's kernel, or on the page's own, in which the lab is solved.

import {boot} from "../worker/boot";
import type {Event} from "../worker/events";
import {keyOf, only, without} from "../worker/options";
import {type Diagnostic, Failure, type Parts} from "../worker/protocol";
import {Simulator} from "../worker/simulator";
import {Workload} from "../worker/workload";
import type {Run} from "./difference";
import type {Case} from "./lab";

const HANGS = /endless loop|stopped answering/; // as compiler/watch.ts reports them

export const withPolicy = (words: string[], policy: string): string[] =>
  words.map((word) => policy && keyOf(word) === "policy" ? `policy=${policy}` : word);

export class Trial {
  readonly simulator: Simulator;
  /** The lines at which the student's code crashed or looped. */
  readonly crashes: Diagnostic[] = [];

  constructor(private readonly ours: Parts, private readonly built: Parts,
              private readonly ownPolicy: string) {
    this.simulator = new Simulator(ours);
  }

  theirs(each: Case): Promise<Run> {
    return this.run(this.built, each, this.ownPolicy);
  }

  async reference(each: Case): Promise<Run> {
    const run = await this.run(this.ours, each, "");
    if (run.crash) throw new Failure(`${run.crash} (in the reference kernel)`);
    return run;
  }

  private async run(parts: Parts, {words, memory}: Case, policy: string): Promise<Run> {
    const rules = only(words, "rules"), progress = () => undefined;
    const isString = !rules.length && only(words, "refs").length > 0;
    const options = ["check=on", "table=off", ...without(words, "rules")];
    const workload = await Workload.prepare(this.ours, this.simulator, options, progress);
    const machine = await workload.unwatched(isString ? ["events=all"] : []);
    const run: Run = {events: [], output: "", result: {}, crash: "", hangs: false};
    const ended = (events: Event[], output: string) => Object.assign(run, {events, output});
    try {
      const {log} = await boot(parts, {
        ...machine, memory: memory || machine.memory, isBrief: machine.isBrief && !rules.length,
        words: [...withPolicy(machine.words, policy), ...rules],
      }, {progress, ended});
      return {...run, result: {...log.result}};
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.crashes.push(...error.diagnostics);
      return {...run, crash: error.message, hangs: HANGS.test(error.message)};
    }
  }
}
