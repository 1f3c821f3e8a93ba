// Chooses a moment of the run, and the address to translate with the kernel's tables just then.

import type {Place} from "../page/address";
import {type Scene, scenesOf} from "../page/scenes";
import {STAGE_NAMES} from "../page/story";
import {fill, html, note} from "../views/dom";
import {Timeline} from "../views/timeline";
import {distinct, hex} from "../views/words";
import type {Answer} from "../worker/protocol";
import {field, fields} from "./fields";

export class KernelForm {
  readonly element: HTMLElement;
  private readonly scenes: Scene[];
  private readonly step = html("select", {id: "walk-step"});
  private readonly stage = html("select", {id: "walk-stage"});
  private readonly address = html("input", {id: "walk-address", spellcheck: "false",
                                            autocapitalize: "off", autocomplete: "off"});
  private readonly registers = html("p", {id: "registers"});
  scene?: Scene;

  constructor({log, moments}: Answer, place: Place | undefined, typed: string, submit: () => void) {
    const run = log.step.length ? new Timeline(log) : undefined;
    this.scenes = run ? scenesOf(run, moments).filter(({moment}) => moment) : [];
    this.address.value = typed;
    fill(this.step, distinct(this.scenes.map(({step}) => step)).map((step) =>
      html("option", {value: step}, step)));
    this.choose(place ?? {step: run?.firstEviction ?? 1, stage: 1});

    const form = fields(submit, field("Step of the run", this.step),
      field("Stage", this.stage), field("Address, as in 0x8048000", this.address),
      html("button", {class: "primary"}, "Walk"));
    for (const list of [this.step, this.stage])
      list.addEventListener("change", () => {
        this.choose({step: Number(this.step.value), stage: Number(this.stage.value) || undefined});
        submit();
      });
    this.element = !this.scene ?
      note("This run has no page tables to show. Run something else, or use fewer frames.") :
      html("div", {}, form, this.registers, note(
        "Frames are numbered here from the start of physical memory. An entry that is not valid " +
        "need not be 0. It may hold a swap slot, or the frame of a page that the kernel has " +
        "hidden in order to see its next use."));
  }

  get typed(): string {
    return this.address.value.trim();
  }

  /** What was typed, or else the address that the step used. */
  get addresses(): string {
    return this.typed || this.address.placeholder;
  }

  /** That stage of the step, or else the step's end. */
  private choose({step, stage}: Place): void {
    const nearest = (this.scenes.find((scene) => scene.step >= step) ?? this.scenes.at(-1))?.step;
    const scenes = this.scenes.filter((scene) => scene.step === nearest);
    this.scene = scenes.find((scene) => scene.stage === stage) ?? scenes.at(-1);
    if (!this.scene?.moment) return;
    fill(this.stage, scenes.map(({stage}) => html("option", {value: stage ?? 0},
      stage ? `${stage} ${STAGE_NAMES[stage - 1] ?? ""}` : "The step's end")));
    this.step.value = String(this.scene.step);
    this.stage.value = String(this.scene.stage ?? 0);
    const {address, cr2, cr3} = this.scene.moment;
    this.address.placeholder = hex(address ?? cr2);
    fill(this.registers, "CR3 holds ", html("code", {}, hex(cr3)),
         ", which is the physical address of the table of level 1.");
  }
}
