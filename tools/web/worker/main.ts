// The worker: does the jobs that the page sends it.

import {Build} from "../compiler/build";
import {spoken} from "../compiler/lines";
import {checkWork} from "../lab/check";
import {boot, type Progress} from "./boot";
import {keyOf, only, PASTED, without, withPastedFile} from "./options";
import {compileOnly, faultsByLine, unusedCode} from "./own_code";
import {capture} from "./page_tables";
import {Pc} from "./pc";
import {type Answer, type Command, type Compared, type Dump, Failure, type Job, type Moment,
        type Parts, type Reply, type Request} from "./protocol";
import {compare, keysOnlyFor, type Replay, simulate} from "./simulation";
import {encode, Simulator} from "./simulator";
import {filesOfProblem, solveProblem, walkKernelTables} from "./translation";
import {identify, namedFiles, readForm, split} from "./typed";
import {Workload} from "./workload";

const DUMP_BYTES = 8 * 2 ** 20; // the kernel and its page tables; the frames are at the top
const INPUT_KEYS = ["run", "stdin", "--file"];

const reply = (message: Reply) => postMessage(message);
const progress: Progress = (text, place) => reply({progress: text, place});

/** Gives the simulator the files that the command names. Returns its words, and those names. */
async function load(simulator: Simulator,
                    command: Command): Promise<{words: string[]; used: string[]}> {
  const {words, pasted} = withPastedFile(command.words), used = [];
  for (const name of command.files.size ? await namedFiles(simulator, words) : []) {
    const file = command.files.get(name);
    if (!file) continue;
    simulator.write(name, new Uint8Array(await file.arrayBuffer()));
    used.push(name);
  }
  if (pasted) simulator.write(PASTED, encode(pasted));
  if (words.includes(`trace=${PASTED}`) && await identify(simulator, PASTED) === "state")
    throw new Failure("This is a table of the pages that start in memory. Now put the reference " +
                      "string in More options, as in refs=4,1");
  simulator.notices.clear();
  return {words: await simulator.plainWords(words), used};
}

/** Whether only the kernel can run this policy. */
const isOwn = (build: Build, policy: string) =>
  build.changesSharedCode || build.policies.some(({name}) => name === policy);

async function run(build: Build, command: Command): Promise<Answer> {
  const {parts} = build, simulator = build.simulator();
  const {words, used} = await load(simulator, command), moments: Moment[] = [];
  const simulated = only(words, "run").length ? [] :
    await keysOnlyFor("simulator", simulator, words);
  if (simulated.length && build.changesSharedCode)
    throw new Failure(`${simulated.join("=, ")}= needs the simulator, which cannot run your code`);
  const workload = simulated.length ? undefined :
    await Workload.prepare(parts, simulator, words, progress);
  const {log, printed, output, crashes} = workload ?
    await boot(parts, await workload.machine(), {
      progress, moment: (pc, event) => moments.push(capture(pc, event, moments.at(-1)))}) :
    {...await simulate(simulator, [...words, "events=summary", "choices=on"]), output: "",
     crashes: []};
  const kernelNotices = printed.match(/(?<=^trap14: notice: ).*$/gm) ?? [];
  return {log, moments, printed, output, simulated, files: used,
          resultLine: printed.match(/^result .*$/gm)?.pop() ?? "",
          diagnostics: [...build.diagnostics, ...crashes],
          lines: build.program && workload?.runsOwnProgram ? faultsByLine(log) : undefined,
          notices: [workload?.description ?? "", ...simulator.notices, ...kernelNotices,
                    ...unusedCode(build, [workload?.policy ?? ""], workload?.runsOwnProgram),
                    ...crashes.map((crash) => `${spoken(crash)}: ${crash.text}`)].filter(Boolean)};
}

async function comparePolicies(build: Build, command: Command, policies: string[],
                               frames: number): Promise<Compared> {
  const {parts} = build, simulator = build.simulator();
  const {words: given} = await load(simulator, command), isProgram = only(given, "run").length > 0;
  // A recording does not tell when programs come and go, which decides their local shares.
  const leftOut = [...await keysOnlyFor("kernel", simulator, without(given, ...INPUT_KEYS, "stop")),
                   ...isProgram ? only(given, "replacement").map(keyOf) : []];
  const words = without(given, ...leftOut, ...INPUT_KEYS);
  let isOwnProgram = false;
  if (isProgram) {
    // A program can see how many frames it has. trap14 compare records it with all of them.
    const recorded = without(given, ...leftOut, "frames");
    const workload = await Workload.prepare(parts, simulator, recorded, progress);
    isOwnProgram = workload.runsOwnProgram;
    words.push(await workload.record());
  }
  const replay: Replay = async (policy, chosen) => {
    if (!isOwn(build, policy)) return simulate(simulator, chosen);
    const workload = await Workload.prepare(parts, simulator, without(chosen, "events"), progress);
    return boot(parts, await workload.unwatched(only(chosen, "events")), {progress: (text) =>
      progress(`${only(chosen, "policy", "frames").join(" ")}, ${text}`)});
  };
  const compared = await compare(simulator, words, policies, frames, progress, replay);
  compared.diagnostics = build.diagnostics;
  compared.refused.push(...unusedCode(build, policies, isOwnProgram));
  if (leftOut.length)
    compared.refused.push(`This comparison leaves out ${leftOut.join("=, ")}=, which only the ` +
                          "kernel can show. Use trap14 compare --kernel for that.");
  return compared;
}

/** Runs the command again, and copies raw memory at one of its moments. */
async function dump(build: Build, command: Command, wanted: number, bytes: number): Promise<Dump> {
  const {parts} = build, simulator = build.simulator();
  const {words} = await load(simulator, command);
  const workload = await Workload.prepare(parts, simulator, words, progress);
  const machine = await workload.machine();
  let passed = 0;
  // The page ends this worker once it has the answer, so the rest of the run is not waited for.
  return new Promise((resolve, reject) => {
    boot(parts, machine, {progress, moment: (pc) => {
      if (passed++ === wanted)
        resolve({cr2: pc.control(2), cr3: pc.control(3), memory: pc.memory.slice(0, bytes)});
    }}).then(() => reject(new Failure(`the run has only ${passed} moments`)), reject);
  });
}

async function built(parts: Parts, {code}: Command): Promise<Build> {
  const build = await Build.make(parts, code);
  build.check();
  return build;
}

async function work(parts: Parts, job: Job): Promise<unknown> {
  const simulator = new Simulator(parts);
  switch (job.kind) {
    case "read": return readForm(simulator, job.typed);
    case "split": return split(simulator, job.line);
    case "files": return namedFiles(simulator, job.words);
    case "identify":
      simulator.write(job.name, new Uint8Array(await job.file.arrayBuffer()));
      return identify(simulator, job.name);
    case "compile": return compileOnly(parts, job.code);
    case "check": return checkWork(parts, job.code, job.grader, job.grading, progress);
    case "run": return run(await built(parts, job.command), job.command);
    case "compare":
      return comparePolicies(await built(parts, job.command), job.command, job.policies,
                             job.frames);
    case "dump":
      return dump(await built(parts, job.command), job.command, job.moment, DUMP_BYTES);
    case "problemFiles": return filesOfProblem(simulator, job.problem.options);
    case "translate": return solveProblem(simulator, job.problem, job.files);
    case "walk":
      return walkKernelTables(simulator,
        await dump(await built(parts, job.command), job.command, job.moment, Infinity),
        job.addresses);
  }
}

function fail(error: unknown): void {
  reply(error instanceof Failure ? {failure: error.message, diagnostics: error.diagnostics} :
    {failure: `the emulator crashed (${String(error)}). The next run gets a new one.`});
}

addEventListener("unhandledrejection", ({reason}) => fail(reason));
addEventListener("message", ({data}: MessageEvent<Request>) => {
  if ("job" in data) work(data.parts, data.job).then((answer) => reply({answer}), fail);
  else Pc.buildAhead(data.emulator);
});
