// Finds policies and their functions in C text, for the form and for Step through. It only reads
// names and brackets: the compiler is the judge of the text.

import type {Excerpt} from "./contents";

const COMMENTS_AND_LITERALS =
  /\/\*[^]*?(?:\*\/|$)|\/\/.*|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?/g;
const CHOOSING = /return \w+;|victim =|frame_clear_referenced|frame_referenced\(\w+\)\)/;
const MOST_LINES = 300;

/** The hooks that the page quotes, and the lines that it marks in each. */
export const QUOTED_HOOKS = [["choose_victim", CHOOSING], ["on_tick", /\w;/]] as const;

export interface PolicyText {
  identifier: string;
  name: string;
  summary: string;
  /** The names of the functions that its hooks are set to. */
  hooks: Record<string, string | undefined>;
}

/** Everything keeps its place, so that an index fits both texts. */
const blanked = (text: string) =>
  text.replace(COMMENTS_AND_LITERALS, (found) => found.replace(/.+/g, (line) =>
    " ".repeat(line.length)));

/** The index after the bracket that closes the one at `start`. */
function closing(code: string, start: number): number {
  let depth = 0, at = start;
  do {
    if ("({".includes(code.charAt(at))) depth++;
    if (")}".includes(code.charAt(at))) depth--;
  } while (++at < code.length && depth > 0);
  return at;
}

export function policiesIn(text: string): PolicyText[] {
  const code = text.includes("POLICY") ? blanked(text) : "", found = [];
  const heading = /\bPOLICY\s*(\(\s*(\w+))/g;
  for (let match; (match = heading.exec(code));) {
    const [, opening = "", identifier = ""] = match, start = heading.lastIndex - opening.length;
    const end = heading.lastIndex = closing(code, start);
    const hooks = [...code.slice(start, end).matchAll(/\.(\w+)\s*=\s*&?(\w+)/g)];
    found.push({identifier, name: identifier.toLowerCase().replaceAll("_", "-"),
                summary: /\.summary\s*=\s*"([^"]*)/.exec(text.slice(start, end))?.[1] ?? "",
                hooks: Object.fromEntries(hooks.map(([, hook = "", used]) => [hook, used]))});
  }
  return found;
}

/** A function's definition, with the comment above it. Its lines that match `work` are marked. */
export function functionIn(path: string, text: string, name: string,
                           work: RegExp): Excerpt | undefined {
  const code = text.includes(name) ? blanked(text) : "";
  const match = new RegExp(`\\b${name}\\s*\\([^(){};]*\\)\\s*\\{`).exec(code);
  if (!match) return undefined;
  const lineAt = (index: number) => code.slice(0, index).split("\n").length - 1;
  const brace = match.index + match[0].length - 1, head = lineAt(match.index);
  const all = text.split("\n"), bare = code.split("\n");
  let first = head;
  while (head - first < 12 && all[first - 1]?.trim() && !/[;}#]/.test(bare[first - 1] ?? ""))
    first--;
  const last = Math.min(lineAt(closing(code, brace)), first + MOST_LINES);
  const lines = all.slice(first, last + 1), body = lineAt(brace);
  const marked = lines.flatMap((line, at) => first + at >= body && work.test(line) ? [at] : []);
  return {path, first: first + 1, lines, marked};
}
