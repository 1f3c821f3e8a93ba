// Reads a source file that the visitor has opened.

import {Failure} from "../worker/protocol";

const MOST_MIB = 2;

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

/** Editors on Windows may write UTF-16, or a comment's accents in one byte each. */
function decoded(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  try {
    return new TextDecoder("utf-8", {fatal: true}).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export async function textOf(file: File): Promise<string> {
  if (file.size > MOST_MIB * 2 ** 20)
    throw new Failure(`${file.name} is too large: the editor opens files of up to ${MOST_MIB} MiB`);
  const text = decoded(new Uint8Array(await file.arrayBuffer().catch(() => {
    throw new Failure(`cannot read ${file.name}: is it a folder?`);
  })));
  if (text.includes("\0")) throw new Failure(`${file.name} is not text, so it cannot be C source`);
  return text.replace(/\r\n?/g, "\n");
}
