// Runs jobs off the page's own thread. A worker is ended after a job that can boot a PC. That stops
// the job at once, frees all its memory, and leaves nothing of a crashed emulator behind.

import {Failure, hasCode, type Job, type Jobs, type Parts, type Place,
        type Reply} from "../worker/protocol";
import {firstPartsRead, unpacked, unpackedLater} from "./packed";

// These only read text, so the worker that has done one can take the next job too.
const READING_JOBS: Job["kind"][] = ["read", "split", "files", "identify", "problemFiles",
                                     "translate", "compile"];

export class Stopped extends Error {}

const compiled = async (id: string) => WebAssembly.compile(await unpacked(id));

async function unpackParts(emulator: WebAssembly.Module): Promise<Parts> {
  const [simulator, kernel, initrd] = await Promise.all(
    [compiled("simulator"), unpacked("kernel"), unpacked("initrd")]);
  return {emulator, simulator, kernel, initrd};
}

async function withCompiler(parts: Promise<Parts>): Promise<Parts> {
  const [compiler, toolkit] = await Promise.all(
    [unpackedLater("compiler").then((bytes) => WebAssembly.compile(bytes)),
     unpackedLater("toolkit")]);
  return {...await parts, compiler, toolkit};
}

export class Engine {
  private readonly script = unpacked("worker").then((bytes) =>
    URL.createObjectURL(new Blob([bytes], {type: "text/javascript"})));
  // The emulator comes first, so that the worker builds its PC while the rest is unpacked.
  private readonly emulator = firstPartsRead.then(() => compiled("emulator"));
  private spare = this.hire();
  private readonly parts = this.spare.then(() => this.emulator).then(unpackParts);
  private partsWithCompiler?: Promise<Parts>;
  private end?: (reason: Error) => void;

  /** Settles once a job could begin. If none can, the first job says why. */
  readonly ready: Promise<unknown> = this.parts.catch(() => undefined);

  get isIdle(): boolean {
    return !this.end;
  }

  /** Returns whether there was a job to stop. */
  stop(): boolean {
    const {end} = this;
    this.end = undefined;
    end?.(new Stopped());
    return end !== undefined;
  }

  /** Stops the job before it, which then fails with Stopped. */
  async do<Kind extends keyof Jobs>(
    job: Job & {kind: Kind},
    progress: (text: string, place?: Place) => void): Promise<Jobs[Kind][1]> {
    this.stop();
    const hired = this.spare;
    const needed = hasCode(job) ? this.partsWithCompiler ??= withCompiler(this.parts) : this.parts;
    let finish: () => void = () => undefined;
    // The next worker starts once this one has ended, and is ready by the time that it is wanted.
    this.spare = new Promise<void>((resolve) => { finish = resolve; }).then(() => this.hire());
    let end, isReusable = false;
    try {
      const answer = await new Promise<Jobs[Kind][1]>((resolve, reject) => {
        end = this.end = reject;
        Promise.all([hired, needed]).then(([worker, parts]) => {
          worker.onerror = () => reject(new Failure("the emulator crashed. The next run gets a " +
                                                    "new one."));
          worker.onmessage = ({data}: MessageEvent<Reply>) => {
            if ("progress" in data) progress(data.progress, data.place);
            else if ("failure" in data) reject(new Failure(data.failure, data.diagnostics));
            else resolve(data.answer as Jobs[Kind][1]);
          };
          worker.postMessage({job, parts});
        }).catch(reject);
      });
      isReusable = READING_JOBS.includes(job.kind) && this.end === end;
      return answer;
    } finally {
      if (this.end === end) this.end = undefined;
      if (isReusable) this.spare = hired;
      else void hired.then((worker) => {
        worker.onmessage = null;
        worker.terminate();
        setTimeout(finish);
      });
    }
  }

  private async hire(): Promise<Worker> {
    const worker = new Worker(await this.script);
    worker.postMessage({emulator: await this.emulator});
    return worker;
  }
}
