// The headers and object files that the compiler works with. assemble/toolkit.ts packs them: the
// length of an index, the index as JSON, and then the files.

import {type ObjectFile, readObject, viewOf} from "./elf";

export type Target = "kernel" | "program";

export interface Index {
  /** Where each file starts and ends. The tree's headers have their paths in the tree. */
  files: Record<string, [start: number, end: number] | undefined>;
  /** The objects that are always linked. The kernel's have the paths of their sources. */
  objects: Record<Target, string[]>;
  /** By name: the object that is linked only if that name is wanted. */
  libraries: Record<Target, Record<string, string | undefined>>;
}

export const SYSTEM_HEADERS = "usr/include", BUILT_IN = "usr/built_in.h";

/** Without "." and "..", so that a file has only one name. */
export function plainPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** Unlike record[key], this does not find "constructor" in every record. */
const lookUp = <Value>(record: Record<string, Value>, key: string) =>
  Object.hasOwn(record, key) ? record[key] : undefined;

export class Toolkit {
  private readonly index: Index;
  private readonly contents: Uint8Array;

  constructor(packed: Uint8Array) {
    const end = 4 + viewOf(packed).getUint32(0, true);
    this.index = JSON.parse(new TextDecoder().decode(packed.subarray(4, end))) as Index;
    this.contents = packed.subarray(end);
  }

  file(path: string): Uint8Array | undefined {
    const place = lookUp(this.index.files, path);
    return place && this.contents.subarray(...place);
  }

  objects(target: Target): ObjectFile[] {
    return this.index.objects[target].flatMap((path) => this.object(path) ?? []);
  }

  objectThatDefines(target: Target, name: string): ObjectFile | undefined {
    return this.object(lookUp(this.index.libraries[target], name) ?? "");
  }

  private object(path: string): ObjectFile | undefined {
    const file = this.file(`objects/${path}`);
    return file && readObject(path, file);
  }
}
