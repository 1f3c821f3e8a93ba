// Runs TinyCC on one file, and reads its messages.

import {File, OpenFile, PreopenDirectory, wasi} from "@bjorn3/browser_wasi_shim";
import type {Diagnostic, SourceFile} from "../worker/protocol";
import {decode, encode, runCommand} from "../worker/wasi";
import {BUILT_IN, plainPath, SYSTEM_HEADERS, type Target, type Toolkit} from "./toolkit";

const OBJECT = ".object", MOST_MESSAGES = 50;

const COMMON = `-g -std=c11 -Wall -nostdinc -include ${BUILT_IN} -isystem ${SYSTEM_HEADERS}`;
const OPTIONS: Record<Target, string> = {
  kernel: `${COMMON} -U__STDC_HOSTED__ -D__STDC_HOSTED__=0 -I. -Icompat -Icompat/mm`,
  program: `${COMMON} -D__linux__`,
};

/** The headers that C provides where there is no library (C11, section 4), and their parts. */
const FREESTANDING =
  /\/(std(int|def|arg|bool|align|noreturn)|limits|iso646|features|bits\/\w+)\.h$/;

const USUAL_HEADERS = ["stdio.h", "stdlib.h", "string.h", "math.h", "ctype.h", "time.h", "unistd.h",
                       "fcntl.h", "signal.h", "sys/mman.h", "sys/wait.h", "sys/stat.h",
                       "sys/resource.h", "sys/time.h", "assert.h"];

export interface Compilation {
  compiler: WebAssembly.Module;
  toolkit: Toolkit;
  target: Target;
  /** The visitor's files. They come before the toolkit's. */
  files: SourceFile[];
}

class Sources extends PreopenDirectory {
  readonly object = new File([]);
  private readonly opened = new Set<string>();

  constructor(private readonly compilation: Compilation) {
    super(".", new Map());
  }

  override path_open(_: number, spelled: string) {
    const path = plainPath(spelled), bytes = path === OBJECT ? undefined : this.contents(path);
    const file = path === OBJECT ? this.object : bytes && new File(bytes);
    return file ? {ret: 0, fd_obj: new OpenFile(file)} : {ret: wasi.ERRNO_NOENT, fd_obj: null};
  }

  private contents(path: string): Uint8Array | undefined {
    const {files, toolkit, target} = this.compilation;
    const own = files.find((file) => file.path === path);
    const isSystem = path.startsWith(SYSTEM_HEADERS);
    const isOffered = path === BUILT_IN ||
      (target === "program" ? isSystem : !isSystem || FREESTANDING.test(path));
    const bytes = own ? encode(own.text.replace(/^\ufeff/, "")) :
      isOffered ? toolkit.file(path) : undefined;
    // TinyCC's own "#pragma once" fails if the path is spelled in a second way.
    if (bytes && this.opened.has(path) && /^#pragma once/m.test(decode(bytes))) return encode("");
    this.opened.add(path);
    return bytes;
  }
}

/** What a beginner needs to know besides TinyCC's few words. */
function advice({toolkit, target, files}: Compilation, text: string): string | undefined {
  const undeclared = /^implicit declaration of function '(\w+)'/.exec(text)?.[1];
  if (undeclared !== undefined) {
    const declaration = new RegExp(`^[\\w#][^(\\n]*\\b${undeclared} *\\(`, "m");
    const header = target === "program" && USUAL_HEADERS.find((name) =>
      declaration.test(decode(toolkit.file(`${SYSTEM_HEADERS}/${name}`) ?? encode(""))));
    if (!header) return "Check its spelling, and define or declare it above this line";
    return files.some((file) => file.text.includes(`<${header}>`)) ?
      `Put #define _GNU_SOURCE and #include <${header}> at the top` : `Add #include <${header}>`;
  }
  if (/^include file '.*' not found/.test(text) && target === "kernel")
    return "The kernel has no C library, and policy.h lists what a policy can call";
  if (text.includes("long double constants"))
    return "This page's compiler cannot store one: use double";
  if (text.startsWith("memory full")) return "The source needs too much memory to compile";
  return undefined;
}

/** TinyCC notices a missing ";" only at the next word, which is often on a later line. */
function lineOfMistake(source: string, line: number, text: string): number {
  const got = /^'[;,)]' expected \(got "(.+)"\)/.exec(text)?.[1];
  const lines = source.split("\n").map((code) => code.replace(/\/\/.*|\/\*.*?\*\//g, "").trim());
  if (got === undefined || !lines[line - 1]?.startsWith(got)) return line;
  const before = lines.slice(0, line - 1).map(Boolean).lastIndexOf(true);
  return /[^;{}]$/.test(lines[before] ?? "") ? before + 1 : line;
}

function diagnosticsIn(compilation: Compilation, path: string, printed: string): Diagnostic[] {
  const ownFile = (file: string) => compilation.files.find((own) => own.path === file);
  const found: Diagnostic[] = [];
  let includedAt;
  for (const message of printed.split("\n")) {
    const included = /^In file included from (.*):(\d+):$/.exec(message);
    if (included && ownFile(plainPath(included[1] ?? "")))
      includedAt = {file: plainPath(included[1] ?? ""), line: Number(included[2])};
    const [, spelled = "", line, severity, said = ""] =
      /^(.*?):(?:(\d+):)? (error|warning): (.*)$/s.exec(message) ?? [];
    if (severity !== "error" && severity !== "warning") continue;
    const file = line ? plainPath(spelled) : path, own = ownFile(file);
    const text = [said, advice(compilation, said)].filter(Boolean).join(". ");
    found.push(own ?
      {file, line: lineOfMistake(own.text, Number(line ?? 0), said), severity, text} :
      {file: path, line: 0, ...includedAt, severity, text: `in ${file}: ${text}`});
    includedAt = undefined;
  }
  return found.filter(({severity}, index) => index < MOST_MESSAGES || severity === "error");
}

/** There is an object unless there is an error. */
interface Outcome { diagnostics: Diagnostic[]; object?: Uint8Array }

export async function compile(compilation: Compilation, path: string): Promise<Outcome> {
  const {compiler, target} = compilation, folder = new Sources(compilation);
  const {status, errors} =
    await runCommand(compiler, ["tcc", target, OPTIONS[target], path, OBJECT], [], folder)
      .catch(() => ({status: 1, errors: ""})); // its stack has overflowed, most likely
  const diagnostics = diagnosticsIn(compilation, path, errors);
  if (diagnostics.some(({severity}) => severity === "error")) return {diagnostics};
  if (!status) return {diagnostics, object: folder.object.data};
  return {diagnostics: [...diagnostics, {file: path, line: 0, severity: "error", text:
    "the compiler crashed on this file. Look for very deep nesting, or a very large initialiser"}]};
}
