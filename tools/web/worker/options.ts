// Picks out key=value words. Judging them is left to the one option table, in lib/options.c.

export const PASTED = "pasted text";

export const keyOf = (word: string): string =>
  (word.split("=", 1)[0] ?? "").toLowerCase().replaceAll("_", "-");

export const only = (words: string[], ...keys: string[]): string[] =>
  words.filter((word) => keys.includes(keyOf(word)));

export const without = (words: string[], ...keys: string[]): string[] =>
  words.filter((word) => !keys.includes(keyOf(word)));

export const values = (words: string[], key: string): string[] =>
  only(words, key).map((word) => word.slice(key.length + 1));

export const value = (words: string[], key: string): string | undefined => values(words, key)[0];

/** The inverse of the simulator's splitting, in tools/sim/prepare/shell_words.c. */
export const quoted = (word: string): string =>
  /^[^\s"'\\]+$/.test(word) ? word : word.replace(/^([\w-]+=)?(.*)$/s,
    (_, key: string | undefined, rest: string) =>
      `${key ?? ""}"${rest.replace(/["\\]/g, "\\$&")}"`);

/** Several lines are read as a file would be, so that a message can name the line. If the string
 * is given as well, they are the table of a starting state. */
export function withPastedFile(words: string[]): {words: string[]; pasted?: string} {
  const refs = value(words, "refs");
  if (!refs?.includes("\n")) return {words};
  const rest = [...without(words, "refs"), ...only(words, "refs").slice(1)];
  const key = only(rest, "refs", "trace").length ? "state" : "trace";
  return {words: [...rest, `${key}=${PASTED}`], pasted: `${refs}\n`};
}

/** The table of the starting state, if there is one: its text, or else its file's name. */
export function table(given: string[]): string | undefined {
  const {words, pasted} = withPastedFile(given), name = value(words, "state");
  return name === PASTED ? pasted : name;
}

/** Without a starting state, however that was given. */
export function withoutTable(words: string[]): string[] {
  const isPasted = withPastedFile(words).words.includes(`state=${PASTED}`);
  return words.filter((word) => !(isPasted && word === only(words, "refs")[0]) &&
    !/^(state|preload.*|frame-numbers|hand|now)$/.test(keyOf(word)));
}

/** The form may put the same options in another order. */
export const haveSameWords = (some: string[], others: string[]): boolean =>
  [...some].sort().join("\0") === [...others].sort().join("\0");
