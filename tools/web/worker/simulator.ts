// Runs trap14-sim's own command line, compiled to WebAssembly, on files held in memory.

import {File, type Inode, PreopenDirectory} from "@bjorn3/browser_wasi_shim";
import {zlibImports} from "./inflate";
import {Failure, type Parts} from "./protocol";
import {runCommand} from "./wasi";

export {decode, encode} from "./wasi";

const NOTICE = "trap14: notice: ";
export const INITRD = ".trap14-initrd";

/** What tools/sim/prepare/ answers: the values that it gave for a key. */
export type Reply = (key: string) => string[];

/** A browser tells only a file's base name, so "./a.out" and "traces/gcc.trace" find it by that. */
class Folder extends PreopenDirectory {
  override path_open(...[flags, path, ...rest]: Parameters<PreopenDirectory["path_open"]>) {
    return super.path_open(flags, baseName(path), ...rest);
  }

  override path_filestat_get(flags: number, path: string) {
    return super.path_filestat_get(flags, baseName(path));
  }
}

const baseName = (path: string) => path.slice(path.lastIndexOf("/") + 1);

export class Simulator {
  readonly notices = new Set<string>();
  private readonly folder = new Map<string, Inode>();

  constructor(private readonly parts: Parts, private readonly environment: string[] = []) {
    this.write(INITRD, parts.initrd);
  }

  write(name: string, data: Uint8Array): void {
    this.folder.set(name, Object.assign(new File([], {readonly: true}), {data}));
  }

  read(name: string): Uint8Array {
    return (this.folder.get(name) as File).data;
  }

  /** Returns its standard output, or fails with its complaint. */
  async call(...words: string[]): Promise<string> {
    const {status, output, errors} = await runCommand(
      this.parts.simulator, ["trap14-sim", ...words], this.environment,
      new Folder(".", this.folder), (memory) => ({zlib: zlibImports(memory)}));
    const complaints = [];
    for (const line of errors.split("\n")) {
      if (line.startsWith(NOTICE)) this.notices.add(line.slice(NOTICE.length));
      else complaints.push(line);
    }
    if (status) throw new Failure(complaints.join("\n").trim().replace(/^trap14: /, ""));
    return output;
  }

  /** Joins the lists that spaces have cut up, and turns state=FILE into other options. */
  async plainWords(words: string[]): Promise<string[]> {
    if (words.every((word) => word.includes("=") && !/^state=/i.test(word))) return words;
    return (await this.call("--words", ...words)).split("\0").slice(0, -1);
  }

  async request(...words: string[]): Promise<Reply> {
    const records = (await this.call(...words)).split("\0");
    return (key) => records.filter((record) => record.startsWith(`${key}=`))
      .map((record) => record.slice(key.length + 1));
  }

  async ask<Answer>(...words: string[]): Promise<Answer> {
    return JSON.parse(await this.call(...words)) as Answer;
  }
}
