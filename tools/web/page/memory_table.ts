// Every frame at one instant, with all that the policy knows of it. Test yourself asks about this.

import {type Child, classes, html, note} from "../views/dom";
import type {Candidate} from "../views/log";
import type {Timeline} from "../views/timeline";
import {range} from "../views/words";

const FEW_FRAMES = 32; // with more, the frames that have never been used are left out
const BARS = {pinned: "pinned", share: "other share"};

export interface Instant {
  frames: Candidate[];
  hand?: number;
  more?: string;
  /** No frame is free, so one that has no page is waiting for the disk. */
  isFull?: boolean;
}

interface Column { name: string; text: (candidate: Candidate) => Child; meaning?: string }

/** Numbers the frames from 1, in the order of one of their times. */
function ranking(frames: Candidate[], time: "loaded" | "used"): Column["text"] {
  return (candidate) => candidate[time] !== undefined &&
    frames.filter((other) => (other[time] ?? 0) <= (candidate[time] ?? 0)).length;
}

function columnsFor({frames, hand}: Instant, pageCell: Column["text"]): Column[] {
  const columns: Column[] = [
    {name: "page", text: pageCell}, {name: "R", text: ({r}) => r}, {name: "M", text: ({m}) => m},
    {name: "state", text: ({state, more}) => [state, more].filter(Boolean).join(" "),
     meaning: "The state is what the policy keeps for the frame." +
       (frames.some(({state, more = ""}) => (state + more).includes("#")) ?
         " #1 is the head of a queue, and #2 comes next." : "")},
    // A hand meets the frames in an order of its own, and so has no ties to break.
    ...hand !== undefined ? [] : [
      {name: "loaded", text: ranking(frames, "loaded"),
       meaning: "In the column “loaded”, 1 is the page that was loaded earliest. Of equal pages, " +
         "the earliest is evicted, unless ties= says otherwise."},
      {name: "used", text: ranking(frames, "used"),
       meaning: "In the column “used”, 1 is the page that was used least recently."}],
    {name: "barred", text: ({barred}) => barred && BARS[barred],
     meaning: "The policy passes over a barred frame, and leaves its R bit as it is. A frame is " +
       "pinned while an instruction or the disk is using it."}];
  return columns.filter(({name, text}) => name === "page" ||
    frames.some((candidate) => text(candidate) === 0 || text(candidate)));
}

export function memoryTable(run: Timeline, instant: Instant, pageCell: Column["text"]): Child {
  const {frames, hand, more, isFull} = instant, total = run.log.start.frames;
  const columns = columnsFor(instant, pageCell);
  const count = total <= FEW_FRAMES ? total : Math.max(frames.at(-1)?.frame ?? 0, hand ?? 0) + 1;
  const row = (frame: number) => {
    const candidate = frames.find((one) => one.frame === frame);
    return html("tr", {class: classes({barred: candidate?.barred})},
      hand !== undefined && html("td", {class: "hand"}, hand === frame && "hand ▸"),
      html("th", {scope: "row"}, run.frameNumber(frame)),
      columns.map(({name, text}) => html("td", {class: name},
        candidate ? text(candidate) : name === "page" && (isFull ? "busy" : "·"))));
  };
  return [
    more && html("p", {id: "policy-state"}, more),
    html("div", {class: "scroller"}, html("table", {},
      html("thead", {}, html("tr", {}, hand !== undefined && html("th"), html("th", {}, "frame"),
                             columns.map(({name}) => html("th", {}, name)))),
      html("tbody", {}, range(0, count).map(row)))),
    note(count < total && "The other frames hold no page. ",
         isFull && frames.length < count && "A busy frame is being emptied or filled. ",
         columns.map(({meaning}) => meaning && `${meaning} `))];
}
