// Puts a script, the worker and all the binaries into one HTML file. It quotes no source itself.

import {buildSync} from "esbuild";
import {readdirSync, readFileSync, writeFileSync} from "node:fs";
import {join, resolve} from "node:path";
import {gzipSync} from "node:zlib";
import {loadedPart} from "./binaries";
import {adaptedModule, withLazyPorts} from "./emulator";
import {toolkit} from "./toolkit";

export const build = process.argv[2] ?? "build";
const packages = resolve(build, "web/node_modules");
const LICENCE_FILE = /^LICENSE(-MIT|\.md)?$/;
const used = new Set<string>();

function bundle(entry: string): {script: string; style: string} {
  const {outputFiles, metafile} = buildSync({
    entryPoints: [entry], bundle: true, minify: true, target: "es2021", nodePaths: [packages],
    outdir: build, write: false, metafile: true, logLevel: "error",
    external: ["fs", "crypto", "perf_hooks", "node:*"], // v86 loads them only under Node.js
  });
  for (const path of Object.keys(metafile.inputs))
    for (const [, name = ""] of path.matchAll(/node_modules\/((?:@[^/]+\/)?[^/]+)/g))
      used.add(name);
  const text = (suffix: string) => outputFiles.find(({path}) => path.endsWith(suffix))?.text ?? "";
  return {script: text(".js"), style: text(".css")};
}

function licence(name: string): string {
  const read = (file: string) => readFileSync(join(packages, name, file), "utf8");
  const files = readdirSync(join(packages, name)).filter((file) => LICENCE_FILE.test(file));
  if (!files.length) throw new Error(`the npm package ${name} has no licence file`);
  if (name === "pako") files.push("lib/zlib/README");
  const {version} = JSON.parse(read("package.json")) as {version: string};
  return [`== ${name} ${version} ==`, ...files.map(read)].join("\n\n");
}

export const packed = (bytes: Uint8Array | string): string =>
  gzipSync(bytes, {level: 9}).toString("base64");
const built = (name: string) => readFileSync(join(build, name));

export interface Page {
  entry: string; // the script's main file
  template: string; // an HTML file, with {{name}} for each part
  contents: unknown; // goes in as JSON
  output: string;
  more?: Record<string, string>; // further parts, which go in as they are
}

export function writePage({entry, template, contents, output, more}: Page): void {
  const page = bundle(entry), worker = bundle("tools/web/worker/main.ts");
  const editor = bundle("tools/web/editor/codemirror.ts");
  const licences = [`== trap14 ==\n\n${readFileSync("LICENSE", "utf8")}`,
                    ...[...used].sort().map(licence),
                    readFileSync("tools/web/NOTICE", "utf8"),
                    `== The licence of TinyCC ==\n\n${built("web/tcc/COPYING").toString()}`,
                    `== musl ==\n\n${built("web/musl/COPYRIGHT").toString()}`].join("\n\n");
  const parts: Record<string, string | undefined> = {
    ...page,
    contents: JSON.stringify(contents).replaceAll("<", "\\u003c"),
    licences: licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
    worker: packed(withLazyPorts(worker.script)),
    emulator: packed(adaptedModule(readFileSync(join(packages, "v86/build/v86.wasm")))),
    simulator: packed(built("web/simulator.wasm")),
    kernel: packed(loadedPart(built("trap14.elf"))),
    initrd: packed(built("initrd.cpio")),
    editor: packed(editor.script),
    compiler: packed(built("web/tcc/tcc.wasm")),
    toolkit: packed(toolkit(build)),
    ...more,
  };
  writeFileSync(output, readFileSync(template, "utf8")
    .replace(/\{\{(\w+)\}\}/g, (whole, name: string) => parts[name] ?? whole));
}
