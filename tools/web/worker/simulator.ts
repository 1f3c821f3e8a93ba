// Runs trap14-sim's own command line, compiled to WebAssembly, on files held in memory.

import {File, type Inode, OpenFile, PreopenDirectory, WASI} from "@bjorn3/browser_wasi_shim";
import {zlibImports} from "./inflate";
import {Failure, type Parts} from "./protocol";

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

// The shim copies a whole file at each write that lengthens it. This leaves room to grow instead.
OpenFile.prototype.fd_write = function (this: OpenFile, bytes: Uint8Array) {
  const at = Number(this.file_pos), end = at + bytes.length, {data} = this.file;
  if (end > data.buffer.byteLength) {
    this.file.data = new Uint8Array(new ArrayBuffer(2 * end), 0, end);
    this.file.data.set(data);
  } else if (end > data.length) {
    this.file.data = new Uint8Array(data.buffer, 0, end);
  }
  this.file.data.set(bytes, at);
  this.file_pos = BigInt(end);
  return {ret: 0, nwritten: bytes.length};
};

export const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
export const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

export class Simulator {
  readonly notices = new Set<string>();
  private readonly folder = new Map<string, Inode>();

  constructor(private readonly parts: Parts) {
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
    const args = ["trap14-sim", ...words], [output, errors] = [new File([]), new File([])];
    const streams = [new File([]), output, errors].map((file) => new OpenFile(file));
    const wasi = new WASI(args, [], [...streams, new Folder(".", this.folder)],
                          {debug: false});
    const memory = () => wasi.inst.exports.memory.buffer;
    // The shim measures the arguments in UTF-16, and then writes them in UTF-8.
    wasi.wasiImport.args_sizes_get = (count: number, size: number) => {
      new DataView(memory()).setUint32(count, args.length, true);
      new DataView(memory()).setUint32(size, encode(args.join(" ")).length + 1, true);
      return 0;
    };
    const instance = await WebAssembly.instantiate(
      this.parts.simulator, {wasi_snapshot_preview1: wasi.wasiImport, zlib: zlibImports(memory)});
    const status = wasi.start(instance as unknown as Parameters<WASI["start"]>[0]);

    const complaints = [];
    for (const line of decode(errors.data).split("\n")) {
      if (line.startsWith(NOTICE)) this.notices.add(line.slice(NOTICE.length));
      else complaints.push(line);
    }
    if (status) throw new Failure(complaints.join("\n").trim().replace(/^trap14: /, ""));
    return decode(output.data);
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
