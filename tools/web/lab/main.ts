// A lab's page. It is the ordinary page, with the lab's panel in place of the editor.

import "../views/style.css";
import "../page/page.css";
import "../page/picture.css";
import "../translation/translation.css";
import "./lab.css";
import {gunzipSync, strFromU8, strToU8} from "fflate";
import {App} from "../page/app";
import type {Contents} from "../page/contents";
import {Engine} from "../page/engine";
import {fill} from "../views/dom";
import {LabBench} from "./bench";
import type {Lab} from "./lab";

const contents =
  JSON.parse(document.getElementById("contents")?.textContent ?? "") as Contents & {lab: string};
const lab = JSON.parse(strFromU8(gunzipSync(strToU8(atob(contents.lab), true)))) as Lab;
const main = document.querySelector("main") ?? document.body, engine = new Engine();

document.title = `Lab ${lab.number}: ${lab.title}`;
fill(main.querySelector("h1 small") ?? main, document.title);
void engine.ready.then(() => {
  const app = new App(main, contents, engine, (host) => new LabBench(host, lab));
  Object.assign(window, {trap14: app});
  // The lab's panel is tall, so the form goes below it, beside its results.
  main.querySelector("#lab")?.after(...main.querySelectorAll("#form"));
});
