// Words the first difference between two runs' events, as tools/trap14/lab/trial.py does.

import type {Event} from "../worker/events";

export interface Run {
  events: Event[];
  output: string;
  result: Record<string, unknown>;
  crash: string; // empty if it ran to its end
  hangs: boolean;
}

export interface Difference {
  text: string;
  reference?: number; // of the string, counted from 1
  hangs?: boolean;
}

const DECISIONS: Record<string, string | undefined> =
  {fault: "a fault", victim: "the eviction of page {page}", release: "the release of page {page}"};

const completed = (run: Run) => run.events.filter(({event}) => event === "reference").length;

function decisionsAt(run: Run, at: number): {told: string; reason: unknown} {
  const events = run.events.filter(({event, time}) => time === at && DECISIONS[event]);
  const texts = events.map(({event, page}) => DECISIONS[event]?.replace("{page}", String(page)));
  return {told: texts.sort().join(" and ") || "a hit",
          reason: events.map(({reason}) => reason).filter(Boolean).pop()};
}

/** For a case with rules=. The kernel says what it is trying, and then what went wrong. */
export function brokenRule(got: Run): Difference | undefined {
  if (!got.crash && got.result.exit === 0 && got.output.includes("all rules hold"))
    return undefined;
  const situation = got.output.split("Trying: ").pop()?.trimEnd();
  return {text: [situation && `Trying: ${situation}`, got.crash].filter(Boolean).join("\n"),
          hangs: got.hangs};
}

export function difference(got: Run, expected: Run, same: string[],
                           freeChoice: boolean): Difference | undefined {
  const [reached, length] = [completed(got), completed(expected)];
  for (let at = 1; !freeChoice && at <= Math.min(reached, length); at++) {
    const [ours, theirs] = [decisionsAt(expected, at), decisionsAt(got, at)];
    if (ours.told === theirs.told) continue;
    const because = (whose: string, reason: unknown) =>
      typeof reason === "string" ? `\n  ${whose} reason: ${reason}` : "";
    return {text: `At reference ${at}, expected ${ours.told}, but yours had ${theirs.told}.` +
                  because("The reference's", ours.reason) + because("Your", theirs.reason),
            reference: at};
  }
  if (got.crash) {
    const reference = reached < length ? reached + 1 : undefined;
    return {text: (reference ? `At reference ${reference}: ` : "") + got.crash, reference,
            hangs: got.hangs};
  }
  const field = ["exit", ...same].find((name) => got.result[name] !== expected.result[name]);
  const told = ({result}: Run) => `${field ?? ""}=${JSON.stringify(result[field ?? ""] ?? 0)}`;
  return field ? {text: `Expected ${told(expected)}, but yours had ${told(got)}.`} : undefined;
}
