// Writes the boot file for profile=, from which the kernel learns the line of each fault.
// kernel/profile/debug_info.h defines it.

import {OWN_PROGRAM} from "../worker/protocol";
import {encode} from "../worker/wasi";
import type {Span} from "./lines";

const MAGIC = 0x31343154, WORD = 4, HEADER_WORDS = 5, PROGRAM_WORDS = 9;
const LINE_WORDS = 3, CODE_WORDS = 2, VARIABLE_WORDS = 3;

export interface Variable { name: string; address: number; size: number }

export function debugFile(spans: Span[], variables: Variable[]): Uint8Array {
  const keyOf = ({file, line}: Span) => `${file}:${line}`;
  const lines = new Map(spans.map((span) => [keyOf(span), span]));
  const numbers = new Map([...lines.keys()].map((key, index) => [key, index + 1]));
  // A row holds until the next one, so a gap needs a row that has no line.
  const code = [...spans].sort((a, b) => a.start - b.start).flatMap((span, index, sorted) => [
    span.start, numbers.get(keyOf(span)) ?? 0,
    ...sorted[index + 1]?.start === span.end ? [] : [span.end, 0]]);

  const programAt = WORD * HEADER_WORDS, codeAt = programAt + WORD * PROGRAM_WORDS;
  const linesAt = codeAt + WORD * code.length;
  const variablesAt = linesAt + WORD * LINE_WORDS * (lines.size + 1);
  const textsAt = variablesAt + WORD * VARIABLE_WORDS * variables.length;
  const texts = new Map<string, number>();
  let end = textsAt;
  const text = (wanted: string) => {
    if (!texts.has(wanted)) {
      texts.set(wanted, end);
      end += encode(wanted).length + 1;
    }
    return texts.get(wanted) ?? 0;
  };

  const words = Uint32Array.from([
    MAGIC, linesAt, lines.size + 1, programAt, 1,
    text(OWN_PROGRAM), codeAt, code.length / CODE_WORDS, 0, 0, variablesAt, variables.length, 0, 0,
    ...code,
    text(""), 0, text(""),
    ...[...lines.values()].flatMap((span) => [text(span.file), span.line, text(span.inside)]),
    ...[...variables].sort((a, b) => a.address - b.address)
      .flatMap(({address, size, name}) => [address, size, text(name)])]);
  const file = new Uint8Array(end);
  file.set(new Uint8Array(words.buffer));
  for (const [wanted, at] of texts) file.set(encode(wanted), at);
  return file;
}
