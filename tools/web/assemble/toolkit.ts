// Packs the headers and object files that compiler/toolkit.ts reads.

import {readdirSync, readFileSync} from "node:fs";
import {join, relative} from "node:path";
import {isExported, readObject} from "../compiler/elf";
import {BUILT_IN, type Index, SYSTEM_HEADERS} from "../compiler/toolkit";
import {forLinking} from "./binaries";

const HEADER_FOLDERS = ["boot", "compat", "drivers", "kernel", "lib", "mm"];
const FOR_KERNEL_TOO = /\/(arithmetic|bits)\.c\.o$/;

function filesUnder(folder: string, ending: string): string[] {
  return readdirSync(folder, {withFileTypes: true}).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? filesUnder(path, ending) : path.endsWith(ending) ? [path] : [];
  }).sort();
}

export function toolkit(build: string): Buffer {
  const index: Index = {files: {}, objects: {kernel: [], program: []},
                        libraries: {kernel: {}, program: {}}};
  const contents: Uint8Array[] = [];
  let end = 0;
  const add = (name: string, bytes: Uint8Array) => {
    index.files[name] = [end, end += bytes.length];
    contents.push(bytes);
  };
  const addObject = (name: string, path: string) => {
    add(`objects/${name}`, forLinking(readFileSync(path)));
    return name;
  };
  const listed = (name: string) => readFileSync(join(build, "web", name), "utf8").trim().split(" ");

  const musl = join(build, "web/musl"), headers = join(musl, "include");
  for (const path of HEADER_FOLDERS.flatMap((folder) => filesUnder(folder, ".h")))
    add(path, readFileSync(path));
  for (const path of filesUnder(headers, ".h"))
    add(join(SYSTEM_HEADERS, relative(headers, path)), readFileSync(path));
  add(BUILT_IN, readFileSync("tools/web/compiler/runtime/built_in.h"));

  index.objects.kernel = listed("kernel-sources")
    .map((source) => addObject(source, join(build, "kernel", source.replace(/\.\w$/, ".o"))));
  index.objects.program = [addObject("crt1.o", join(musl, "crt1.o"))];
  // As in an archive, the first object that defines a name is the one that is linked.
  const runtime = filesUnder(join(build, "web/runtime"), ".o");
  [...runtime, ...filesUnder(join(musl, "src"), ".o")].forEach((path, number) => {
    const member = addObject(String(number), path);
    for (const {name} of readObject(path, readFileSync(path)).symbols.filter(isExported)) {
      index.libraries.program[name] ??= member;
      if (FOR_KERNEL_TOO.test(path)) index.libraries.kernel[name] = member;
    }
  });

  const text = Buffer.from(JSON.stringify(index)), length = Buffer.alloc(4);
  length.writeUInt32LE(text.length);
  return Buffer.concat([length, text, ...contents]);
}
