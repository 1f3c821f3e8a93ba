// Step through: the frame table, the stages of the present fault, and its picture.

import {button, classes, fill, html, note, set} from "../views/dom";
import {FrameTable, TABLE_KEY} from "../views/frame_table";
import type {Timeline} from "../views/timeline";
import {clamp} from "../views/words";
import type {Moment} from "../worker/protocol";
import type {Place} from "./address";
import type {Sources} from "./contents";
import {BITS_KEY} from "./entries";
import {glossary} from "./glossary";
import {Picture} from "./picture";
import {labeller, type Scene, scenesOf} from "./scenes";
import {ownLine, revealMarked, showSource} from "./source";
import {detail, headline, setting, sourceKey, STAGE_NAMES} from "./story";
import type {Keys, Panel} from "./panel";
import {drawWires, type Wire} from "./wires";

export class StepsView implements Panel {
  readonly element: HTMLElement;
  readonly keys: Keys;
  private readonly scenes: Scene[];
  private readonly label: ReturnType<typeof labeller>;
  private readonly table: FrameTable;
  private readonly stageButtons: HTMLButtonElement[];
  private readonly story = html("div", {id: "story", "aria-live": "polite"});
  private readonly picture = html("div", {id: "picture"});
  private readonly source = html("div", {id: "code", class: "card"});
  private readonly machine = html("div", {id: "machine"}, this.picture, this.source);
  private index: number;

  /** Without `moved`, it shows only the step at `place`, and gives away nothing of later ones. */
  constructor(private readonly run: Timeline, private readonly moments: Moment[],
              private readonly sources: Sources, place: Place | undefined,
              private readonly moved?: (place: Place) => void) {
    const isWhole = !!moved;
    this.scenes = scenesOf(run, moments).filter(({step}) => isWhole || step === place?.step);
    const end = moments.findIndex((moment) => moment === this.scenes.at(-1)?.moment) + 1;
    this.label = labeller(run, isWhole ? moments : moments.slice(0, end));
    this.index = this.find(place ?? {step: this.openingStep, stage: 1});
    const toStep = (step: number, stage?: number) => this.go(this.find({step, stage}));
    this.table = new FrameTable(run, {
      foresight: true, bits: !this.scenes.at(-1)?.moment, go: (step) => toStep(step, 1)});
    this.table.element.id = "frame-table";

    const back = () => this.go(this.index - 1), next = () => this.go(this.index + 1);
    const earlier = () => toStep(this.scene.step - 1);
    const later = () => toStep(this.scene.step + (this.isOver ? 1 : 0));
    this.keys = {
      ArrowLeft: back, ArrowRight: next, Home: () => this.go(0), End: () => this.go(Infinity),
      ...isWhole && {"Shift+ArrowLeft": earlier, "Shift+ArrowRight": later,
                     f: () => toStep(run.nextFault(this.scene.step), 1)},
    };
    this.stageButtons = STAGE_NAMES.map((name, at) => button(
      [html("b", {}, at + 1), html("span", {}, ` ${name}`)], () => toStep(this.scene.step, at + 1),
      {"aria-label": `Stage ${at + 1}: ${name}`}));
    const wide = (text: string) => html("span", {class: "wide"}, text);
    const controls = html("div", {id: "controls"},
      isWhole && button(["«", wide(" Reference")], earlier, {"aria-label": "The reference before"}),
      button("‹ Back", back),
      html("div", {id: "stages", role: "group", "aria-label": "The stages of this fault"},
           this.stageButtons),
      button("Next ›", next, {class: "primary", id: "next"}),
      isWhole && button([wide("Reference "), "»"], later, {"aria-label": "The next reference"}));

    // A program's table is tall, and would push the picture off a projector's screen.
    const isReplay = run.log.start.workload === "replay";
    const overview = isWhole &&
      html("div", {id: "overview"}, isReplay && note(setting(run)), this.table.element);

    this.element = html("div", {id: "steps"},
      isReplay && overview, controls, this.story, this.machine, !isReplay && overview,
      html("div", {id: "key"}, glossary(), note(
        "A value that has just changed is ", html("span", {class: "changed"}, "boxed"),
        `. ▶ marks the page that is wanted, and ✕ the victim. The bits are ${BITS_KEY}. A dashed `,
        "arrow starts at an entry that is not present. A stage that this fault does not need is ",
        "struck out. ", isWhole && TABLE_KEY),
      isWhole && note(
        "Press ← or → to move by one stage, and hold Shift to move by one reference. F goes to " +
        "the next fault, Home to the start and End to the end.",
        !run.log.end.all_steps && ` These are the run's first ${run.length} steps. The figures ` +
        "and the charts cover the whole run.")));
  }

  get faultingLine(): Moment["place"] {
    return this.scene.stages.find(({place}) => place)?.place;
  }

  draw(): void {
    const {run, scene} = this, {moment, stage} = scene;
    this.stageButtons.forEach((element, at) => set(element, {
      disabled: !scene.stages.some((other) => other.stage === at + 1),
      "aria-current": stage === at + 1 && "step",
      class: classes({past: at + 1 < (stage ?? Infinity)})}));
    const line = this.faultingLine;
    fill(this.story, html("p", {class: "headline"}, headline(run, scene)),
         line && ownLine(line, this.sources), note(detail(run, scene)));

    this.machine.hidden = !moment;
    const wires = moment && this.drawMachine(moment);

    // These measure the page, and so come last: it is then laid out only once.
    this.table.draw(scene.step, stage !== undefined && stage < 5);
    if (!wires) return;
    revealMarked(this.source);
    drawWires(this.picture, wires);
  }

  private drawMachine(moment: Moment): Wire[] {
    const {run, scene, moments} = this, at = moments.indexOf(moment);
    // A tick that comes while a fault waits for the disk is the step before it, but is later.
    const shown = moments.indexOf(this.scenes[this.index - 1]?.moment ?? moment);
    const before = moments[shown > at ? at - 1 : shown] ?? moment;
    const picture = new Picture(run, this.label, scene, moment, before);
    fill(set(this.picture, {"data-moment": at}), picture.draw());
    showSource(this.source, this.sources[sourceKey(run, scene)]);
    return picture.wires;
  }

  /** The first eviction. In the visitor's program, a fault of one of its lines is preferred. */
  private get openingStep(): number {
    const first = this.run.firstEviction, own = this.scenes.filter(({moment}) => moment?.place);
    return (own.find(({step}) => step >= first) ?? own[0])?.step ?? first;
  }

  private get scene(): Scene {
    return this.scenes[this.index] ?? {step: 0, stages: []};
  }

  private get isOver(): boolean {
    return this.scenes[this.index + 1]?.step !== this.scene.step;
  }

  /** That stage of the step, or else the step's last scene. */
  private find({step, stage}: Place): number {
    const wanted = clamp(step, 1, this.run.length);
    const index = this.scenes.findIndex((scene, at) => scene.step === wanted &&
      (scene.stage === stage || this.scenes[at + 1]?.step !== wanted));
    return Math.max(index, 0);
  }

  private go(index: number): void {
    this.index = clamp(index, 0, this.scenes.length - 1);
    this.draw();
    this.moved?.({step: this.scene.step, stage: this.scene.stage});
  }
}
