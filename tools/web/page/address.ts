// The page's state, as it follows "#" in the address: the command line's options joined by "&",
// and a few keys of the page's own.

import {readTranslation, TRANSLATION_KEYS, type TranslationState,
        translationWords} from "../translation/state";
import {keyOf, value, without} from "../worker/options";

export const VIEWS = {steps: "Step through", compare: "Compare", quiz: "Test yourself",
                      charts: "Charts", translate: "Translate"};
export type View = keyof typeof VIEWS;

const OWN_KEYS = ["view", "step", "stage", "against", ...TRANSLATION_KEYS];

export interface Place { step: number; stage?: number }

export interface State {
  words: string[];
  view: View;
  place?: Place;
  /** The policies to compare. */
  against?: string[];
  translation: TranslationState;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text).replaceAll("\0", "\ufffd");
  } catch {
    return text; // a stray "%"
  }
}

export function readAddress(hash: string): State {
  const words = hash.replace(/^#/, "").split("&").filter(Boolean).map(decoded);
  const number = (key: string) =>
    /^\d{1,9}$/.test(value(words, key) ?? "") ? Number(value(words, key)) : undefined;
  const view = value(words, "view") ?? "", step = number("step");
  return {
    words: words.filter((word) => !OWN_KEYS.includes(keyOf(word))),
    view: Object.keys(VIEWS).includes(view) ? view as View : "steps",
    place: step === undefined ? undefined : {step, stage: number("stage")},
    against: value(words, "against")?.split(","),
    translation: readTranslation(words),
  };
}

export function addressOf({words, view, place, against, translation}: State): string {
  const all = without(words, ...OWN_KEYS);
  if (view !== "steps") all.push(`view=${view}`);
  const hasPlace = view === "steps" || (view === "translate" && translation.walk !== undefined);
  if (hasPlace && place) all.push(`step=${place.step}`);
  if (hasPlace && place?.stage) all.push(`stage=${place.stage}`);
  if (view === "compare" && against) all.push(`against=${against.join()}`);
  if (view === "translate") all.push(...translationWords(translation));
  const encoded = (word: string) => encodeURIComponent(word.replace(/\p{Cs}/gu, "\ufffd"))
    .replace(/%(2C|3A|3D)/g, decodeURIComponent);
  return `#${all.map(encoded).join("&")}`;
}
