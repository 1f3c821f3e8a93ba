// The page: the real kernel, in a PC that is emulated in this tab.

import "../views/style.css";
import "./page.css";
import "./picture.css";
import "../translation/translation.css";
import {Workbench} from "../editor/workbench";
import {App} from "./app";
import type {Contents} from "./contents";
import {Engine} from "./engine";

const contents = JSON.parse(document.getElementById("contents")?.textContent ?? "") as Contents;
const main = document.querySelector("main") ?? document.body, engine = new Engine();
// Unpacking needs this thread, so it goes first. The page is then laid out while the kernel boots.
void engine.ready.then(() => Object.assign(window, {
  trap14: new App(main, contents, engine, (host) => new Workbench(host, contents))}));
