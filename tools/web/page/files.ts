// The visitor's own files. They stay in this tab.

import {shortened} from "../views/words";
import {values} from "../worker/options";
import {type Code, type Command, Failure} from "../worker/protocol";

const MOST_MIB = 256;

export class Files {
  private readonly contents = new Map<string, Blob>();

  /** Keeps a copy, which stays the same if the file is changed on the disk. */
  async add(file: File): Promise<Blob> {
    if (file.size > MOST_MIB * 2 ** 20)
      throw new Failure(`${file.name} is too large: this page takes files of ${MOST_MIB} MiB. ` +
                        "The trap14 command takes larger ones");
    const copy = new Blob([await file.arrayBuffer().catch(() => {
      throw new Failure(`cannot read ${file.name}: is it a folder?`);
    })]);
    this.contents.set(file.name, copy);
    return copy;
  }

  /** The worker reads only those that the words name. */
  command(words: string[], code: Code): Command {
    return {words, files: this.contents, code};
  }
}

export const titleOf = (words: string[]): string => shortened(
  ["refs", "trace", "run", "rbits"].flatMap((key) => values(words, key)).join(" + "), 100);
