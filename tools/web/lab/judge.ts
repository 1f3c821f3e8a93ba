// Runs the grader's cases on a student's kernel. It follows tools/trap14/lab/grade.py, and the
// tests require the same words from both.

import {only, value, without} from "../worker/options";
import {encode} from "../worker/simulator";
import {brokenRule, type Difference, difference} from "./difference";
import type {Case, Check, Contest, Grader, Remark, Score} from "./lab";
import {type Trial, withPolicy} from "./trial";

const SHRINKING_MS = 25000; // for all checks together; it changes the message, never the score
const UNWRITTEN = "is not written yet", TRACE = "contest.trace";

const isRule = ({words}: Case) => only(words, "rules").length > 0;

export class Judge {
  private shrinkingLeft = SHRINKING_MS;

  constructor(private readonly grader: Grader, private readonly trial: Trial,
              private readonly progress: (text: string) => void) {}

  /** It tells of the first rule that is broken, and of the first string that goes wrong. */
  async score(check: Check): Promise<Score> {
    this.progress(check.name);
    if (check.contest) return this.contest(check, check.contest);
    const told = new Map<boolean, Remark>();
    for (const each of check.cases) {
      const found = told.has(isRule(each)) ? undefined : await this.attempt(check, each);
      if (!found) continue;
      told.set(isRule(each), await this.explain(check, each, found));
      if (found.hangs || found.text.includes(UNWRITTEN)) break;
    }
    return {points: told.size ? 0 : check.points, remarks: [...told.values()]};
  }

  private async attempt(check: Check, each: Case): Promise<Difference | undefined> {
    const got = await this.trial.theirs(each);
    return isRule(each) ? brokenRule(got) :
      difference(got, await this.trial.reference(each), check.same, check.freeChoice);
  }

  private async explain(check: Check, each: Case, first: Difference): Promise<Remark> {
    if (isRule(each)) return {text: this.withHint(check, first.text)};
    this.progress(`${check.name}, looking for a shorter string`);
    const wordsFor = (refs: string[]) => [...without(each.words, "refs"), `refs=${refs.join()}`];
    const [refs, found] = await this.shrink(
      value(each.words, "refs")?.split(",") ?? [], first,
      (fewer) => this.attempt(check, {...each, words: wordsFor(fewer)}));
    return {text: `The shortest string found to go wrong: ${refs.join()}\n` +
                  this.withHint(check, found.text),
            words: withPolicy(wordsFor(refs), this.grader.ownPolicy)};
  }

  private withHint(check: Check, text: string): string {
    const hint = this.grader.hints.find(([sign]) => new RegExp(sign).test(text))?.[1] ?? check.hint;
    return hint && !text.includes(UNWRITTEN) ? `${text}\nHint: ${hint}` : text;
  }

  /** Drops ever smaller pieces, for as long as it still goes wrong and there is time. */
  private async shrink(whole: string[], first: Difference,
                       attempt: (refs: string[]) => Promise<Difference | undefined>,
  ): Promise<[string[], Difference]> {
    const deadline = performance.now() + this.shrinkingLeft;
    let refs = whole.slice(0, first.reference), found = first;
    for (let piece = refs.length >> 1; piece > 0 && !found.hangs;) {
      let isShorter = false;
      for (let at = 0; at < refs.length && piece < refs.length && performance.now() < deadline;) {
        const rest = [...refs.slice(0, at), ...refs.slice(at + piece)], still = await attempt(rest);
        if (!still || still.hangs) at += piece;
        else [refs, found, isShorter] = [rest.slice(0, still.reference), still, true];
      }
      if (piece > 1 || !isShorter) piece >>= 1;
    }
    this.shrinkingLeft = deadline - performance.now();
    return [refs, found];
  }

  private async contest(check: Check, {words, trace, ratios}: Contest): Promise<Score> {
    this.trial.simulator.write(TRACE, encode(trace));
    const each = {words: [...words, `trace=${TRACE}`], memory: 0};
    const got = await this.trial.theirs(each), best = await this.trial.reference(each);
    const problem = difference(got, best, ["refs"], false);
    const faults = Number(got.result.faults), least = Number(best.result.faults);
    const text = problem?.text ?? "It cannot have fewer faults than OPT.";
    if (problem || !(faults >= least)) return {points: 0, remarks: [{text}]};

    const ratio = faults / least, [full, none] = ratios;
    const share = Math.min(Math.max((none - ratio) / (none - full), 0), 1);
    const decimal = (limit: number) => Number.isInteger(limit) ? limit.toFixed(1) : limit;
    const told = `${faults} faults, ${ratio.toFixed(2)} times OPT's ${least}. A ratio of ` +
      `${decimal(full)} earns full marks, and ${decimal(none)} earns none.`;
    return {points: Number((share * check.points).toFixed(1)),
            remarks: [{text: share === 1 ? told : `${told}\nHint: ${check.hint}`}]};
  }
}
