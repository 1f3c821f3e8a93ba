// `node assemble.mjs BUILD`, from the top of the tree: puts everything into BUILD/trap14.html.

import {buildSync} from "esbuild";
import {execFileSync} from "node:child_process";
import {readdirSync, readFileSync, writeFileSync} from "node:fs";
import {join, resolve} from "node:path";
import {gzipSync} from "node:zlib";
import type {Contents} from "../page/contents";
import {loadedPart} from "./binaries";
import {adaptedModule, withLazyPorts} from "./emulator";
import {excerpts} from "./excerpts";

const build = process.argv[2] ?? "build", packages = resolve(build, "web/node_modules");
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
  const files = readdirSync(join(packages, name)).filter((file) => /^LICENSE(-MIT)?$/.test(file));
  if (name === "pako") files.push("lib/zlib/README");
  const {version} = JSON.parse(read("package.json")) as {version: string};
  return [`== ${name} ${version} ==`, ...files.map(read)].join("\n\n");
}

const packed = (bytes: Uint8Array | string) => gzipSync(bytes, {level: 9}).toString("base64");
const built = (name: string) => readFileSync(join(build, name));
const simulator = (...words: string[]) =>
  execFileSync(resolve(build, "trap14-sim"), words).toString();

const page = bundle("tools/web/page/main.ts"), worker = bundle("tools/web/worker/main.ts");
const contents: Contents = {
  policies: JSON.parse(simulator("--policies")) as Contents["policies"],
  programs: simulator("--programs", join(build, "initrd.cpio")).split("\0").slice(0, -1)
    .map((record) => record.replace("program=", "")),
  sources: excerpts(),
};
const licences = [`== trap14 ==\n\n${readFileSync("LICENSE", "utf8")}`,
                  ...[...used].sort().map(licence),
                  readFileSync("tools/web/NOTICE", "utf8")].join("\n\n");
const parts: Record<string, string | undefined> = {
  ...page,
  contents: JSON.stringify(contents).replaceAll("<", "\\u003c"),
  licences: licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  worker: packed(withLazyPorts(worker.script)),
  emulator: packed(adaptedModule(readFileSync(join(packages, "v86/build/v86.wasm")))),
  simulator: packed(built("web/simulator.wasm")),
  kernel: packed(loadedPart(built("trap14.elf"))),
  initrd: packed(built("initrd.cpio")),
};
writeFileSync(join(build, "trap14.html"), readFileSync("tools/web/page/page.html", "utf8")
  .replace(/\{\{(\w+)\}\}/g, (whole, name: string) => parts[name] ?? whole));
