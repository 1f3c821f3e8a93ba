"""The page's worker by itself, in either browser: a job goes in, and its reply comes out."""

import re

from web_page import PAGE

DRIVER = """
const unpacked = async (id) => new Uint8Array(await new Response(new Response(
  Uint8Array.from(atob(document.getElementById(id).textContent), (c) => c.charCodeAt(0))).body
    .pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
const script = unpacked("worker").then((bytes) => URL.createObjectURL(new Blob([bytes])));
const parts = (async () => {
  const all = {};
  for (const id of ["kernel", "initrd", "toolkit"]) all[id] = await unpacked(id);
  for (const id of ["emulator", "simulator", "compiler"])
    all[id] = await WebAssembly.compile(await unpacked(id));
  return all;
})();
let worker;
window.ask = async (job, stopsAtPlace) => {
  if (job.command) job.command.files = new Map();
  worker ??= new Worker(await script);
  worker.postMessage({job, parts: await parts});
  const reply = await new Promise((resolve) => worker.onmessage = ({data}) => {
    if (!("progress" in data) || stopsAtPlace && data.place) resolve(data);
  });
  if (!reply.answer) worker = void worker.terminate();
  return JSON.parse(JSON.stringify(reply, (key, value) => key === "tables" ? undefined : value));
};"""


def code(program=None, policy=None, kernel=None):
    files = {**({"mm/policy/mine.c": policy} if policy is not None else {}), **(kernel or {})}
    return {"program": [{"path": "program.c", "text": program}] if program is not None else [],
            "kernel": [{"path": path, "text": text} for path, text in files.items()]}


class Worker:
    def __init__(self, browser, folder):
        parts = re.findall(r'<script id="\w+" type="application/gzip">.*?</script>',
                           PAGE.read_text())
        page = folder / "worker.html"
        page.write_text(f"<!DOCTYPE html>{''.join(parts)}<script>{DRIVER}</script>")
        self.browser = browser
        browser.visit(page.as_uri())

    def ask(self, stops_at_place=False, **job):
        return self.browser.script("return ask(...arguments)", job, stops_at_place)

    def reply(self, *words, stops_at_place=False, **sources):
        return self.ask(stops_at_place, kind="run",
                        command={"words": words, "code": code(**sources)})

    def run(self, *words, **sources):
        reply = self.reply(*words, **sources)
        assert "answer" in reply, reply
        return reply["answer"]

    def compare(self, policies, frames, *words, **sources):
        return self.ask(kind="compare", policies=policies, frames=frames,
                        command={"words": words, "code": code(**sources)})

    def compile(self, **sources):
        return self.ask(kind="compile", code=code(**sources))["answer"]
