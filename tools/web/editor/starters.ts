// The texts that a visitor can start from.

import copyOnWrite from "../examples/copy_on_write.c" with {type: "text"};
import linkedList from "../examples/linked_list.c" with {type: "text"};
import mappedFile from "../examples/mapped_file.c" with {type: "text"};
import blankPolicy from "../examples/my_policy.c" with {type: "text"};
import blankProgram from "../examples/program.c" with {type: "text"};
import rowsAndColumns from "../examples/rows_and_columns.c" with {type: "text"};
import {unpackedText} from "../page/packed";
import type {SourceFile} from "../worker/protocol";

export const POLICY_FOLDER = "mm/policy/";
export const FIRST_PROGRAM = {path: "rows_and_columns.c", text: rowsAndColumns};

export const PROGRAMS: Record<string, SourceFile> = {
  "Rows and columns": FIRST_PROGRAM,
  "A linked list": {path: "linked_list.c", text: linkedList},
  "Copy-on-write": {path: "copy_on_write.c", text: copyOnWrite},
  "A mapped file": {path: "mapped_file.c", text: mappedFile},
  "A blank program": {path: "program.c", text: blankProgram},
};

export const BLANK_POLICY: SourceFile = {path: `${POLICY_FOLDER}my_policy.c`, text: blankPolicy};

type Originals = Record<string, SourceFile | undefined>;
let originals: Promise<Originals> | undefined;

/** A built-in policy's file by the policy's name, or a header by its path. */
export async function original(name: string): Promise<SourceFile | undefined> {
  originals ??= unpackedText("policy-sources").then((text) => JSON.parse(text) as Originals);
  return new Map(Object.entries(await originals)).get(name);
}
