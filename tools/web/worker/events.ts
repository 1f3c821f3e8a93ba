// Gathers the summary out of an event log, as tools/trap14/report/event_log.py does for a file.

import type {RunLog} from "../views/log";
import {Failure} from "./protocol";

export type Event = {event: string} & Record<string, unknown>;

export function summarise(events: Event[]): RunLog {
  const repeated: Record<string, unknown[] | undefined> =
    {step: [], process: [], region: [], choice: [], tally: []};
  const single: Record<string, unknown> = {};
  for (const {event, ...fields} of events) {
    if (event === "error") throw new Failure(String(fields.message));
    if (event === "panic") throw new Failure(`kernel panic: ${String(fields.message)}`);
    if (!repeated[event]?.push(fields)) single[event] = fields;
  }
  if (!single.result) throw new Error("the machine halted before the kernel gave a result");
  return {...single, ...repeated} as unknown as RunLog;
}

export const parseLines = (text: string): Event[] =>
  text.trim().split("\n").map((line) => JSON.parse(line) as Event);
