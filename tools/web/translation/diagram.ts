// Draws one address's way to memory, as far as the steps that have been shown.

import {type Child, classes, html} from "../views/dom";
import type {Translation, WorkingStep} from "../worker/protocol";
import {fieldsOf, hasLevels, inHex, type Part, written} from "./parts";

type Row = [name: string, value: string];

function card(title: string, isNow: boolean, content: Child, outcome?: string): HTMLElement {
  return html("div", {class: classes({card: true, now: isNow})}, html("h3", {}, title), content,
              outcome && html("p", {class: "outcome"}, outcome));
}

const rows = (...pairs: (Row | false)[]) => html("table", {}, html("tbody", {}, pairs.map((pair) =>
  pair && html("tr", {}, html("th", {scope: "row"}, pair[0]), html("td", {}, pair[1])))));

/** The fields of the virtual address. Those that the latest step uses are marked. */
function addressBits(part: Part, latest: WorkingStep | undefined): HTMLElement {
  let level = 0;
  return html("div", {id: "fields"}, fieldsOf(part).map(({name, bits, value}) => {
    const label = name === "index" ? `index ${++level}` : name, kind = latest?.kind ?? "";
    const now = name === "offset" ? kind === "physical" :
      kind === "entry" ? name === "page" || latest?.level === String(level) :
      ["tlb-set", "tlb-look-up", "search"].includes(kind);
    return html("div", {class: classes({now}), style: `flex-grow: ${bits.length}`},
                html("small", {}, `${label}, ${bits.length} bit${bits.length > 1 ? "s" : ""}`),
                html("code", {}, bits), html("b", {}, written(part, value)));
  }));
}

function tlbCard(part: Part, {tlb_set = "0", tlb_tag, process}: Translation, step: WorkingStep,
                 isNow: boolean, isAnswered: boolean): HTMLElement {
  const hasSets = part.steps.some(({kind}) => kind === "tlb-set");
  const entries = step.entries?.map((entry) => html("tr",
    {class: classes({wanted: isAnswered && entry.tag === tlb_tag && entry.process === process})},
    html("th", {}, entry.process && `${entry.process}:`, written(part, entry.tag)),
    html("td", {}, entry.frame === null ? "?" : written(part, entry.frame))));
  const content = !entries ? html("p", {}, "It has too many entries to list.") :
    !entries.length ? html("p", {}, "It has no valid entry.") :
    html("table", {}, html("thead", {}, html("tr", {}, html("th", {}, "tag"),
                                             html("th", {}, "frame"))), html("tbody", {}, entries));
  return card(hasSets ? `TLB, set ${written(part, tlb_set)}` : "TLB", isNow, content,
              isAnswered ? step.hit ? "hit" : "miss" : undefined);
}

function cardOf(part: Part, translation: Translation, step: WorkingStep, isNow: boolean): Child {
  const row = (name: string, number: string | null | undefined): Row | false =>
    typeof number === "string" && [name, written(part, number)];
  switch (step.kind) {
    case "tlb-look-up": return tlbCard(part, translation, step, isNow, true);
    case "entry":
      return card(hasLevels(part) ? `Level ${step.level ?? ""}` : "Page table", isNow,
                  rows(row("entry", step.index), row("at", step.address),
                       step.contents !== undefined && ["holds", inHex(step.contents)],
                       row("frame", step.frame)), step.valid ? "valid" : "not valid");
    case "search":
      return card("Inverted table", isNow, rows(row("frame", step.frame)),
                  step.frame === null ? "not found" : "found");
    case "segment":
      return card(`Segment ${translation.segment ?? ""}`, isNow,
                  rows(row("base", step.base), row("length", step.length)));
    case "fault":
      return card(translation.segment === undefined ? "Page fault" : "Fault", isNow, null);
    case "physical":
      return card("Physical address", isNow,
                  rows(row("frame", translation.frame), row("offset", translation.offset)),
                  written(part, translation.physical ?? "0"));
    default: return null;
  }
}

/** A question about the TLB needs its entries, so `isAsking` shows them one step early. */
export function diagram(part: Part, line: number, isAsking: boolean): Child {
  const {translation, steps} = part, shown = steps.slice(0, line), next = steps[line];
  if (!translation) return null;
  return [
    shown.some(({kind}) => kind === "bits") && addressBits(part, isAsking ? next : shown.at(-1)),
    html("div", {id: "path"},
         shown.map((step, at) => cardOf(part, translation, step, !isAsking && at === line - 1)),
         isAsking && next?.kind === "tlb-look-up" &&
           tlbCard(part, translation, next, true, false))];
}
