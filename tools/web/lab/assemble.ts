// `node lab.mjs BUILD`: writes BUILD/web/lab.html, from which `trap14 lab page` makes a lab's page.

import {readFileSync} from "node:fs";
import {join} from "node:path";
import {build, writePage} from "../assemble/page";

const ordinary = readFileSync(join(build, "trap14.html"), "utf8");
writePage({
  entry: "tools/web/lab/main.ts", template: "tools/web/page/page.html",
  // It has excerpts of the answers, which `trap14 lab page` takes out.
  contents: JSON.parse(/<script id="contents"[^>]*>([^<]*)/.exec(ordinary)?.[1] ?? ""),
  output: join(build, "web/lab.html"), more: {policySources: ""},
});
