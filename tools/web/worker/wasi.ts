// Runs a command that was compiled to WebAssembly, on files held in memory.

import {type Fd, File, OpenFile, WASI} from "@bjorn3/browser_wasi_shim";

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

export async function runCommand(
  code: WebAssembly.Module, args: string[], environment: string[], folder: Fd,
  imports?: (memory: () => ArrayBuffer) => WebAssembly.Imports,
): Promise<{status: number; output: string; errors: string}> {
  const [output, errors] = [new File([]), new File([])];
  const streams = [new File([]), output, errors].map((file) => new OpenFile(file));
  const wasi = new WASI(args, environment, [...streams, folder], {debug: false});
  const memory = () => wasi.inst.exports.memory.buffer;
  // The shim measures these texts in UTF-16, and then writes them in UTF-8.
  const measure = (texts: string[]) => (count: number, size: number) => {
    new DataView(memory()).setUint32(count, texts.length, true);
    new DataView(memory()).setUint32(size, encode(texts.join(" ")).length + 1, true);
    return 0;
  };
  wasi.wasiImport.args_sizes_get = measure(args);
  wasi.wasiImport.environ_sizes_get = measure(environment);
  const instance = await WebAssembly.instantiate(
    code, {wasi_snapshot_preview1: wasi.wasiImport, ...imports?.(memory)});
  const status = wasi.start(instance as unknown as Parameters<WASI["start"]>[0]);
  return {status, output: decode(output.data), errors: decode(errors.data)};
}
