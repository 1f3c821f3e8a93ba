// Divides a solution into the parts that are stepped through: one for each address, and one each
// for the sizes and the access time.

import type {Solution, Translation, WorkingStep} from "../worker/protocol";

export interface Part {
  title: string;
  steps: WorkingStep[];
  translation?: Translation;
  /** Whether the working of this part is in hex. */
  isHex: boolean;
}

export function partsOf({translations, table, geometry_steps, time_steps}: Solution): Part[] {
  const parts: Part[] = translations.map((translation, at) => {
    const address = table[at + 1]?.[0] ?? "";
    return {title: `Address ${address}`, steps: translation.steps ?? [], translation,
            isHex: address.includes("0x")};
  });
  if (!parts.length && geometry_steps)
    parts.push({title: "Sizes", steps: geometry_steps, isHex: false});
  if (time_steps) parts.push({title: "Access time", steps: time_steps, isHex: false});
  return parts;
}

export const inHex = (number: string): string => `0x${BigInt(number).toString(16)}`;

/** A number as the working of the part writes it. */
export const written = ({isHex}: Part, number: string): string => isHex ? inHex(number) : number;

export const fieldsOf = ({steps}: Part): NonNullable<WorkingStep["fields"]> =>
  steps.find(({kind}) => kind === "bits")?.fields ?? [];

export const hasLevels = (part: Part): boolean => fieldsOf(part).some(({name}) => name === "index");
