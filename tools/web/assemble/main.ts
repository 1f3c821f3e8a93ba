// `node assemble.mjs BUILD`, from the top of the tree: puts everything into BUILD/trap14.html.

import {execFileSync} from "node:child_process";
import {join, resolve} from "node:path";
import type {Contents} from "../page/contents";
import {excerpts, policySources} from "./excerpts";
import {build, packed, writePage} from "./page";

const simulator = (...words: string[]) =>
  execFileSync(resolve(build, "trap14-sim"), words).toString();

const contents: Contents = {
  policies: JSON.parse(simulator("--policies")) as Contents["policies"],
  programs: simulator("--programs", join(build, "initrd.cpio")).split("\0").slice(0, -1)
    .map((record) => record.replace("program=", "")),
  sources: excerpts(),
};
writePage({entry: "tools/web/page/main.ts", template: "tools/web/page/page.html", contents,
           output: join(build, "trap14.html"),
           more: {policySources: packed(JSON.stringify(policySources()))}});
