// Names pages for people. The log's label for a program's page packs a process and a page number.

import type {Region, RunLog} from "./log";
import {ObjectNames} from "./object_names";
import {distinct, hex} from "./words";

const PROCESS_PAGES = 2 ** 20;
const FIRST_FILE = 2048; // from here on, the "process" is a file or a piece of shared memory

const slotOf = (label: string) => Math.floor(Number(label) / PROCESS_PAGES);

/** The file's own space and page, if the label is of a file's page or of shared memory. */
export const pageOfFile = (label: string | undefined): {space: number; page: number} | undefined =>
  label !== undefined && slotOf(label) >= FIRST_FILE ?
    {space: slotOf(label), page: Number(label) % PROCESS_PAGES} : undefined;

export interface PageName {
  /** Such as "sort heap", or "scan #2 stack". Empty in a replay. */
  place: string;
  /** The same where room is short: "heap", or "#2 stack". */
  brief: string;
  page: string;
  /** Sorts by process, and then by page. NaN if the label is not a number. */
  order: number;
  isFile?: boolean;
  /** The place is a variable or a heap block. */
  isObject?: boolean;
}

export const fullName = ({place, page}: PageName): string => `${place} ${page}`.trim();
export const briefName = ({brief, page}: PageName): string => `${brief} ${page}`.trim();

export class Names {
  private readonly several: boolean;
  private readonly objects: ObjectNames;

  constructor(private readonly log: RunLog) {
    this.objects = new ObjectNames(log.tally ?? []);
    const slots = log.faults.points.map(([, label]) => slotOf(label));
    this.several = distinct(log.region.map(({pid}) => pid)).length > 1 ||
      distinct(slots.filter((slot) => slot < FIRST_FILE)).length > 1;
  }

  /** The kernel gives an ended process's number to the next one, so the time matters. */
  of(label: string, time: number): PageName {
    const number = /^(0x[0-9a-f]+|\d+)$/.test(label) ? Number(label) : NaN;
    if (this.log.start.workload !== "program" || Number.isNaN(number))
      return {place: "", brief: "", page: label, order: number};

    const slot = slotOf(label), page = number % PROCESS_PAGES;
    const begun = this.log.region.filter((region) => region.time <= time).reverse();
    const inSlot = ({first}: Region) => slotOf(first) === slot;
    // A chart rounds its times, so a point can lie before its file's region began.
    const owner = begun.find(inSlot) ??
      (slot >= FIRST_FILE ? this.log.region.find(inSlot) : undefined);
    if (slot >= FIRST_FILE) {
      const place = owner?.file ? `file ${owner.file}` : "shared";
      return {place, brief: owner?.kind ?? place, page: hex(page, 1), order: number,
              isFile: !!owner?.file};
    }
    const holds = ({first, last}: Region) => slotOf(first) < FIRST_FILE &&
      Number(first) % PROCESS_PAGES <= page && page <= Number(last) % PROCESS_PAGES;
    // A child may have a page that only its parent faulted on.
    const region = begun.find((one) => one.pid === owner?.pid && holds(one)) ?? begun.find(holds);
    const pid = owner?.pid ?? slot + 1;
    const who = owner ? this.process(pid, owner.program) : this.several ? `process ${pid}` : "";
    const object = this.objects.at(owner?.program, page), kind = object ?? region?.kind ?? "";
    return {place: object && !this.several ? object : `${who} ${kind}`.trim(), page: hex(page, 1),
            brief: this.several ? `#${pid} ${kind}`.trim() : kind,
            order: pid * PROCESS_PAGES + page, isObject: object !== undefined};
  }

  /** As in a sentence: "page 7", "sort heap page 0x4003a", or "page 0x80ed of grid". */
  phrase(label: string, time: number): string {
    const {place, page, isObject} = this.of(label, time);
    return isObject ? `page ${page} of ${place}` : `${place} page ${page}`.trim();
  }

  process(pid: number, program = this.log.region.find((one) => one.pid === pid)?.program): string {
    if (program === undefined) return `process ${pid}`;
    return this.several ? `${program} #${pid}` : program;
  }
}
