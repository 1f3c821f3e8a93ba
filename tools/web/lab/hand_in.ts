// The archive that a student hands in. It has the layout that `make submit` gives it.

import {strToU8, unzipSync, zipSync} from "fflate";
import {download} from "../editor/download";
import {baseName} from "../editor/text_file";
import {button, fill, html, note} from "../views/dom";
import {Failure, type SourceFile} from "../worker/protocol";

const PLOTS = [".svg", ".png", ".jpg", ".jpeg", ".pdf"], MOST_MIB = 32;

export const isPlot = ({name}: {name: string}): boolean =>
  PLOTS.some((ending) => name.toLowerCase().endsWith(ending));

/** The lab's files and the plots out of an archive that was downloaded earlier. Any other file
 * stays as it is. */
export async function unpack(file: File, names: string[]): Promise<File[]> {
  if (!/\.zip$/i.test(file.name)) return [file];
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isWanted = (name: string) => names.includes(baseName(name)) || isPlot({name});
  let members;
  try {
    members = Object.entries(unzipSync(bytes, {filter: ({name, originalSize}) => {
      if (isWanted(name) && originalSize > MOST_MIB * 2 ** 20)
        throw new Error(`${name} is too large`);
      return isWanted(name);
    }}));
  } catch (error) {
    throw new Failure(`cannot unpack ${file.name}: ${(error as Error).message}`);
  }
  const files = members.map(([name, data]) => new File([data.slice()], baseName(name)));
  if (!files.some(({name}) => name === names[0]))
    throw new Failure(`${file.name} is not an archive of this lab: it has no ${names[0] ?? ""}`);
  return files;
}

export class HandIn {
  private readonly plots = new Map<string, Uint8Array>();
  private readonly list = html("span", {id: "packed"});
  readonly element: HTMLElement;

  constructor(private readonly archive: string, private readonly work: () => SourceFile[],
              fail: (error: unknown) => void) {
    const picker = html("input", {id: "plots", type: "file", multiple: true, hidden: true,
                                  accept: PLOTS.join()});
    picker.addEventListener("change", () => {
      this.add([...picker.files ?? []]).catch(fail).finally(() => { picker.value = ""; });
    });
    this.element = html("div", {id: "hand-in"},
      html("div", {class: "bar"}, html("h2", {}, "Hand in"), picker,
           button("Add plots", () => picker.click()),
           button(`Download ${archive}`, () => this.download(), {class: "primary"})),
      html("p", {}, "The archive holds ", this.list),
      note("Compare and Charts can save a plot. This browser keeps your code and your answers, " +
           "but you must add the plots again after a reload."));
    this.showList();
  }

  async add(files: File[]): Promise<void> {
    for (const file of files) {
      if (!isPlot(file))
        throw new Failure(`${file.name} is not a plot. Its name must end in ${PLOTS.join(", ")}`);
      if (file.size > MOST_MIB * 2 ** 20)
        throw new Failure(`${file.name} is too large: a plot may have ${MOST_MIB} MiB`);
      this.plots.set(`plots/${file.name}`, new Uint8Array(await file.arrayBuffer()));
      this.showList();
    }
  }

  private showList(): void {
    const remover = (name: string) => button("Remove", () => {
      this.plots.delete(name);
      this.showList();
    }, {"aria-label": `Remove ${name}`});
    fill(this.list, this.work().map(({path}) => path).join(", "),
         this.plots.size ? [...this.plots.keys()].map((name) => [`, ${name} `, remover(name)]) :
           ", and no plot yet.");
  }

  private download(): void {
    const texts = this.work().map(({path, text}) => [path, strToU8(text)] as const);
    download(this.archive, zipSync(Object.fromEntries([...texts, ...this.plots])).slice());
  }
}
