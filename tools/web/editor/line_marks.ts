// Two additions to CodeMirror: each line's faults in the margin, and the line of the present fault.

import {type Extension, RangeSet, StateEffect, StateField} from "@codemirror/state";
import {Decoration, EditorView, gutter, GutterMarker} from "@codemirror/view";
import {html} from "../views/dom";
import {counted} from "../views/words";

export const setFaults = StateEffect.define<{at: number; faults: number}[]>();
export const setPointed = StateEffect.define<number | null>();

class FaultCount extends GutterMarker {
  constructor(private readonly faults: number, private readonly most: number) {
    super();
  }

  override toDOM(): Node {
    const share = Math.round(100 * this.faults / this.most);
    return html("span", {style: `background-size: ${share}% 100%`}, counted(this.faults, "fault"));
  }
}

const faultCounts = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty as RangeSet<GutterMarker>,
  update(counts, {effects, changes}) {
    const lines = effects.find((effect) => effect.is(setFaults))?.value;
    if (!lines) return counts.map(changes);
    const most = Math.max(1, ...lines.map(({faults}) => faults));
    return RangeSet.of(lines.map(({at, faults}) => new FaultCount(faults, most).range(at)), true);
  },
});

const POINTED = Decoration.line({class: "pointed"});

const pointed = StateField.define({
  create: () => Decoration.none,
  update(shown, {effects, docChanged}) {
    const at = effects.find((effect) => effect.is(setPointed))?.value;
    if (docChanged || at === null) return Decoration.none;
    return at === undefined ? shown : Decoration.set(POINTED.range(at));
  },
  provide: (field) => EditorView.decorations.from(field),
});

export const lineMarks: Extension = [
  faultCounts, pointed,
  gutter({class: "line-faults", markers: ({state}) => state.field(faultCounts)})];
