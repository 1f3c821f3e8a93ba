// The table of points: what this page checks, what it found, and what it leaves to the instructor.

import {button, type Child, html, note} from "../views/dom";
import {type Check, type Grading, isRun, type Lab, type Score} from "./lab";

export interface Actions {
  stepThrough: (words: string[]) => void;
  saveTrace: (check: Check) => void;
}

const sum = (numbers: number[]) => Number(numbers.reduce((all, one) => all + one, 0).toFixed(1));

function verdict(check: Check, score?: Score): [kind: string, text: string] {
  if (!isRun(check)) return ["open", "Not run here"];
  if (!score) return ["open", "Not checked yet"];
  if (score.points < check.points) return ["wrong", score.points ? "Partly right" : "✗ Failed"];
  return check.leftOut.length ? ["open", "Passed so far"] : ["right", "✓ Passed"];
}

function row(name: string, points: string, [kind, text]: [string, string],
             ...details: Child[]): HTMLElement {
  return html("tr", {class: kind}, html("th", {scope: "row"}, name), html("td", {}, points),
              html("td", {}, html("b", {}, text), details));
}

function checkRow(check: Check, score: Score | undefined, actions: Actions): HTMLElement {
  const isKnown = score && isRun(check) && (!check.leftOut.length || score.points < check.points);
  return row(check.name, `${isKnown ? score.points : "?"}/${check.points}`, verdict(check, score),
    score?.remarks.map(({text, words}) => [html("pre", {}, text),
      words && button("Step through this string", () => actions.stepThrough(words))]),
    check.contest && [" ", button("Save this trace", () => actions.saveTrace(check))],
    check.leftOut.length > 0 && html("details", {},
      html("summary", {}, "Only your instructor's grading runs " +
           (isRun(check) ? "the real programs of this check" : "this check, with real programs")),
      html("pre", {}, check.leftOut.join("\n"))));
}

function total(checks: Check[], scores: Score[]): string {
  const whole = checks.flatMap((check, at) => check.leftOut.length ? [] :
    [{most: check.points, got: scores[at]?.points ?? 0}]);
  const alsoFailed = checks.filter((check, at) =>
    check.leftOut.length && scores[at]?.points !== check.points).map(({name}) => `“${name}”`);
  return `${sum(whole.map(({got}) => got))} of the ${sum(whole.map(({most}) => most))} points ` +
    "that this page can check in full." +
    (alsoFailed.length ? ` You also lose the points for ${alsoFailed.join(" and ")}.` : "");
}

export function scoreTable(lab: Lab, {checks}: Grading, scores: Score[] | undefined,
                           actions: Actions): Child {
  return [
    scores && html("p", {id: "total", class: "headline"}, total(checks, scores)),
    html("table", {}, html("tbody", {},
      checks.map((check, at) => checkRow(check, scores?.[at], actions)),
      lab.markedByHand.map(({name, points}) =>
        row(name, `?/${points}`, ["open", "Your instructor marks this"])))),
    note("Your instructor's grading uses other random inputs and another compiler, so try " +
         "several seeds, and write standard C."),
  ];
}
