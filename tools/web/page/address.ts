// The page's state, as it follows "#" in the address: the command line's options joined by "&",
// and a few keys of the page's own.

import {readTranslation, TRANSLATION_KEYS, type TranslationState,
        translationWords} from "../translation/state";
import {keyOf, value, without} from "../worker/options";

export const VIEWS = {steps: "Step through", compare: "Compare", quiz: "Test yourself",
                      charts: "Charts", translate: "Translate"};
export type View = keyof typeof VIEWS;

export const KINDS = ["policy", "program"] as const;
export type Kind = typeof KINDS[number];

const OWN_KEYS = ["view", "step", "stage", "against", ...TRANSLATION_KEYS,
                  ...KINDS.map((kind) => `${kind}-source`)];

/** Percent-encoding triples much of C, and browsers refuse an address of some 500,000 bytes. */
const MOST_LINKED_CHARACTERS = 50_000;
export const fitsInLink = (text: string): boolean => text.length <= MOST_LINKED_CHARACTERS;

/** The visitor's C. The history's entry holds the ids of the saved copies, and a link does not. */
export interface Carried {
  texts: Partial<Record<Kind, string>>;
  drafts?: Partial<Record<Kind, string>>;
}

export interface Place { step: number; stage?: number }

export interface State {
  words: string[];
  view: View;
  place?: Place;
  /** The policies to compare. */
  against?: string[];
  translation: TranslationState;
}

/** A stray "%", as at the end of a link that has been cut, stays as it is. */
const decoded = (text: string) => text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
  try {
    return decodeURIComponent(escapes).replaceAll("\0", "\ufffd");
  } catch {
    return escapes;
  }
});

const wordsOf = (hash: string) => hash.replace(/^#/, "").split("&").filter(Boolean).map(decoded);

export function readTexts(hash: string): Carried["texts"] {
  const words = wordsOf(hash);
  return {policy: value(words, "policy-source"), program: value(words, "program-source")};
}

export function readAddress(hash: string): State {
  const words = wordsOf(hash);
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

export function addressOf({words, view, place, against, translation}: State,
                          {texts}: Carried): string {
  const all = without(words, ...OWN_KEYS);
  if (view !== "steps") all.push(`view=${view}`);
  const hasPlace = view === "steps" || (view === "translate" && translation.walk !== undefined);
  if (hasPlace && place) all.push(`step=${place.step}`);
  if (hasPlace && place?.stage) all.push(`stage=${place.stage}`);
  if (view === "compare" && against) all.push(`against=${against.join()}`);
  if (view === "translate") all.push(...translationWords(translation));
  for (const kind of KINDS) {
    const text = texts[kind];
    if (text !== undefined && fitsInLink(text)) all.push(`${kind}-source=${text}`);
  }
  const encoded = (word: string) => encodeURIComponent(word.replace(/\p{Cs}/gu, "\ufffd"))
    .replace(/%(2C|3A|3D)/g, decodeURIComponent);
  return `#${all.map(encoded).join("&")}`;
}
