// The questions of Test yourself, in the order in which the kernel met them.

import type {Candidate, Choice, Step} from "../views/log";
import type {Timeline} from "../views/timeline";

export interface HitQuestion { position: number; step: Step; choice?: undefined }

/** It has no step if the pageout daemon chose the victim, or if the logged steps have ended. */
export interface VictimQuestion { position: number; step?: Step; choice: Choice }

export type Question = HitQuestion | VictimQuestion;

export function questionsOf(run: Timeline): Question[] {
  const choices = run.log.choice ?? [];
  // A program's hits are either unseen or far too many, so only its victims are asked for.
  if (run.log.start.workload === "program")
    return choices.map((choice) => {
      const position = run.steps.findIndex(({eviction}) => eviction === choice.eviction) + 1;
      return {position, step: run.step(position), choice};
    });

  const questions: Question[] = [];
  for (const [index, step] of run.steps.entries()) {
    const choice = choices.find(({eviction}) => eviction === step.eviction), position = index + 1;
    if (step.victim !== undefined && !choice) break; // the log has no room for more
    if (step.kind !== "tick") questions.push({position, step});
    if (choice) questions.push({position, step, choice});
  }
  return questions;
}

/** The frames in use just before a step. A recording can unmap a page between two steps, and the
 * log shows that only when the page faults again. */
export const framesBefore = (run: Timeline, position: number, {kind, page}: Step): Candidate[] =>
  run.memory(position - 1).flatMap((view, frame) =>
    !view || kind === "fault" && view.page === page ? [] :
      {frame, page: view.page, r: view.referenced, m: view.modified, state: view.state});
