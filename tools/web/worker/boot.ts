// One boot of the kernel, and all that it says on its four serial ports.

import {spoken} from "../compiler/lines";
import {Watch} from "../compiler/watch";
import type {RunLog} from "../views/log";
import {grouped} from "../views/words";
import {type Event, summarise} from "./events";
import {type Machine, Pc} from "./pc";
import {type Diagnostic, Failure, type MomentEvent, type Parts, type Place} from "./protocol";
import {decode} from "./simulator";

const KIB = 1024, MOST_RECORDING_MIB = 128, PROGRESS_MS = 250, NEWLINE = 10;

/** Keeps the last `limit` bytes at least, so that an endless program cannot fill the tab. */
class Tail {
  isCut = false;
  private bytes = new Uint8Array(KIB);
  private length = 0;

  constructor(private readonly limit: number) {}

  push(byte: number): void {
    if (this.length === this.bytes.length) {
      const kept = this.bytes.subarray(-this.limit);
      this.isCut ||= kept.length < this.length;
      this.bytes = new Uint8Array(2 * kept.length);
      this.bytes.set(kept);
      this.length = kept.length;
    }
    this.bytes[this.length++] = byte;
  }

  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  takeText(): string {
    return (this.isCut ? "(the beginning is left out)\n" : "") + decode(this.take());
  }
}

export interface Booted {
  log: RunLog;
  printed: string;
  output: string;
  recording: Uint8Array;
  crashes: Diagnostic[];
}

export type Progress = (text: string, place?: Place) => void;

export interface Watchers {
  progress: Progress;
  moment?: (pc: Pc, event: MomentEvent) => void;
  /** Is told what the kernel and the programs have said, even if the run fails. */
  ended?: (events: Event[], output: string) => void;
}

export async function boot(parts: Parts, machine: Machine, watchers: Watchers): Promise<Booted> {
  const pc = await Pc.assemble(parts, machine), events: Event[] = [];
  const printed = new Tail(512 * KIB), output = new Tail(64 * KIB), line = new Tail(KIB * KIB);
  const recording = new Tail(MOST_RECORDING_MIB / 2 * KIB * KIB);
  const ports = [printed, output, line, recording];
  let reached = "", faults = "", reported = performance.now();
  const watch = parts.spans && new Watch(parts.spans, () => pc.stack()), said = new Tail(KIB);

  const hear = (port: number, byte: number) => {
    ports[port]?.push(byte);
    if (ports[port] === output) watch?.onProgress();
    if (watch && ports[port] === printed) {
      if (byte === NEWLINE) watch.onKernelLine(decode(said.take()));
      else said.push(byte);
    }
    if (ports[port] !== line || byte !== NEWLINE) return;
    const event = JSON.parse(line.takeText()) as Event, faultsBefore = faults;
    if (event.event === "moment") watchers.moment?.(pc, event as unknown as MomentEvent);
    else if (event.event === "partial") faults = `${grouped(Number(event.faults ?? 0))} faults`;
    else if (event.event !== "progress") events.push(event);
    else reached = `reference ${grouped(Number(event.done))} of ${grouped(Number(event.total))}`;
    watch?.onEvent();
    if (faults !== faultsBefore) watch?.onProgress();
  };
  const meanwhile = () => {
    watch?.sample();
    if (recording.isCut)
      throw new Failure(`the program's references take over ${MOST_RECORDING_MIB} MiB, which is ` +
                        "too much for this page: give it less work, or use trap14 run");
    if (performance.now() - reported < PROGRESS_MS) return;
    reported = performance.now();
    const place = watch?.place, where = place ? `now at ${spoken(place)}` : "";
    watchers.progress([reached || faults, where].filter(Boolean).join(", "), place);
  };

  let written = "";
  try {
    await pc.run(hear, meanwhile).finally(() => {
      written = output.takeText();
      watchers.ended?.(events, written);
    });
    return {log: summarise(events), printed: printed.takeText(), output: written,
            recording: recording.take(), crashes: watch?.crashes ?? []};
  } catch (error) {
    const panic = events.find(({event}) => event === "panic");
    throw watch ? watch.explain(error, panic?.backtrace as number[] | undefined) : error;
  }
}
