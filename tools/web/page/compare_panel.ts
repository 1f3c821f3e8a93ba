// Chooses the policies for Compare, and has the worker measure them.

import type {Row, Start} from "../views/log";
import {distinct} from "../views/words";
import {type Command, type Compared, Failure} from "../worker/protocol";
import type {BenchHost} from "./bench";
import {CompareView, USUAL_RIVALS} from "./compare_view";
import {titleOf} from "./files";
import {policiesOf} from "./own_code";

/** A changed policy keeps its name, so the original needs another one. */
const ORIGINAL = "built-in ";

export interface Comparing {
  command: Command;
  start: Start;
  builtIn: string[];
  against?: string[];
  chose: (against: string[]) => void;
}

function withOriginals(order: string[], compared: Compared,
                       {rows, logs, refused}: Compared): Compared {
  const renamed = <Run extends {policy: string}>(run: Run) =>
    ({...run, policy: ORIGINAL + run.policy});
  const rank = ({policy}: Row) => order.indexOf(policy);
  return {rows: [...compared.rows, ...rows.map(renamed)].sort((a, b) => rank(a) - rank(b)),
          logs: [...compared.logs, ...logs.map((log) => ({...log, start: renamed(log.start)}))],
          refused: distinct([...compared.refused, ...refused])};
}

export function comparePanel(host: BenchHost,
                             {command, start, builtIn, against, chose}: Comparing): CompareView {
  const {engine, status} = host, {policy, frames} = start;
  const own = policiesOf(command.code ?? {}).map(({name}) => name);
  const originals = own.filter((name) => builtIn.includes(name)).map((name) => ORIGINAL + name);
  const policies = distinct([...own, ...originals, ...builtIn]);
  const usual = [...own, ...originals, ...USUAL_RIVALS];
  const chosen = new Set([policy, ...against ?? usual].filter((name) => policies.includes(name)));
  const working = (progress?: string) => status.working("Comparing", progress);

  const compare = async (): Promise<Compared> => {
    const wanted = originals.filter((name) => chosen.has(name));
    const compared = await engine.do<"compare">({kind: "compare", command, frames,
      policies: [...chosen].filter((name) => !wanted.includes(name))}, working);
    if (!wanted.length) return compared;
    return withOriginals([...chosen], compared, await engine.do<"compare">({
      kind: "compare", command: {...command, code: {program: command.code?.program}}, frames,
      policies: wanted.map((name) => name.slice(ORIGINAL.length))}, working,
    ).catch((error: unknown) => { // the original may not know an option that has been added
      if (!(error instanceof Failure)) throw error;
      return {rows: [], logs: [], refused: [`${wanted.join(", ")}: ${error.message}`]};
    }));
  };
  let attempts = 0;
  const measure = () => {
    const attempt = ++attempts;
    working();
    panel.clear();
    compare().then((compared) => {
      status.done();
      panel.show(compared, own);
    }).catch((error: unknown) => {
      if (attempt === attempts) panel.showUnfinished();
      host.fail(error);
    });
  };
  const panel = new CompareView(policies, usual, chosen, start, titleOf(command.words), () => {
    chose([...chosen]);
    measure();
  });
  measure();
  return panel;
}
