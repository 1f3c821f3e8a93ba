// Makes options of what is typed in the form, and tells what an opened file is. The simulator
// splits and judges the text; this file only decides which of the form's fields count.

import {keyOf, only, quoted, table, without} from "./options";
import {Failure, type FileKind, type Read, type Typed} from "./protocol";
import {INITRD, type Reply, type Simulator} from "./simulator";

const TRIAL = ".trap14-trial";

export async function split(simulator: Simulator, line: string): Promise<string[]> {
  return (await simulator.request("--split", INITRD, line))("word");
}

/** The base names of the files that the words name. */
export async function namedFiles(simulator: Simulator, words: string[]): Promise<string[]> {
  return (await simulator.request("--files", INITRD, ...words))("file");
}

async function wordsOf(simulator: Simulator, typed: Typed, pasted: Reply,
                       pastedAsMore: Reply): Promise<string[]> {
  const {key, name, text, more} = typed;
  // A whole command means here what it means in a shell, whatever the other fields say.
  const command = [pasted, pastedAsMore].find((reply) => reply("kind")[0] === "command");
  if (command) return command("word");

  const others = await split(simulator, more);
  const isOptions = key === "refs" && pasted("kind").length > 0;
  const value = key === "refs" ? text : key === "run" ? `${quoted(name)} ${text}`.trim() : name;
  const own = isOptions ? pasted("word") : value ? [`${key}=${value}`] : [];
  const pastedKeys = isOptions ? own.map(keyOf) : [];
  const boxes = [`policy=${typed.policy}`, `frames=${typed.frames}`]
    .filter((word) => !word.endsWith("="));
  const words = [...without(boxes, ...pastedKeys), ...own, ...without(others, ...pastedKeys)];

  const isLeftOver = only(typed.before, "frames").includes(`frames=${typed.frames}`) &&
    !pastedKeys.includes("frames");
  if (!isLeftOver || [undefined, table(typed.before)].includes(table(words))) return words;
  simulator.notices.add("Frames has been emptied, because the table says how many there are. " +
                        "You can type another number.");
  words.splice(words.indexOf(`frames=${typed.frames}`), 1);
  return words;
}

export async function readForm(simulator: Simulator, typed: Typed): Promise<Read> {
  const {key, text, more, before} = typed;
  const pasted = await simulator.request("--pasted", INITRD, key === "trace" ? "" : text);
  const pastedAsMore = await simulator.request("--pasted", INITRD, more);
  const [problem] = [...pasted("problem"), ...pastedAsMore("problem")];
  if (problem !== undefined) return {words: before, notices: [], problem};
  return {words: await wordsOf(simulator, typed, pasted, pastedAsMore),
          notices: [...simulator.notices]};
}

/** A trace and a state table can look alike, so the two readers are both tried. */
export async function identify(simulator: Simulator, name: string): Promise<FileKind> {
  const attempt = <Result>(call: Promise<Result>) => call.catch((error: unknown) => {
    if (!(error instanceof Failure)) throw error;
  });
  const works = async (...words: string[]) => await attempt(simulator.call(...words)) !== undefined;
  const isState = () => works("--words", `state=./${name}`);
  const isTrace = () => works("--pack", TRIAL, `trace=./${name}`);
  switch ((await attempt(simulator.request("--identify", `./${name}`)))?.("kind")[0]) {
    case "program": return "program";
    case "state": return await isState() || !await isTrace() ? "state" : "trace";
    case "table": return await isState() && !await isTrace() ? "state" : "trace";
    default: return "trace";
  }
}
