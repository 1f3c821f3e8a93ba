// stop= tells a debugger at which fault to begin. The page opens on that fault.

import type {RunLog, Step} from "../views/log";
import {value} from "../worker/options";
import type {Moment} from "../worker/protocol";
import type {Place} from "./address";
import {pageOf} from "./scenes";

/** The simulator has already refused any value that is not valid. */
export function placeOfStop(words: string[], log: RunLog, moments: Moment[]): Place | undefined {
  const stop = value(words, "stop")?.toLowerCase();
  if (!stop) return undefined;
  const isWanted = (fault: Step, index: number) => {
    if (stop === "first") return true;
    if (stop === "eviction") return fault.victim !== undefined;
    if (stop === "dirty") return fault.victim !== undefined && fault.modified;
    if (!stop.startsWith("0x")) return index + 1 === Number(stop);
    return moments.some(({step, address = 0}) =>
      step === log.step.indexOf(fault) + 1 && pageOf(address) === pageOf(Number(stop)));
  };
  const found = log.step.filter(({kind}) => kind === "fault").find(isWanted);
  return found && {step: log.step.indexOf(found) + 1, stage: 1};
}
