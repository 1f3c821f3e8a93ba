// Compiles and links the visitor's code: a program, a kernel, or both.

import {type Code, type Diagnostic, Failure, OWN_PROGRAM, type OwnPolicy, type Parts, type Place,
        type SourceFile} from "../worker/protocol";
import {Simulator} from "../worker/simulator";
import {decode, encode} from "../worker/wasi";
import {grouped} from "../views/words";
import {debugFile, type Variable} from "./debug_file";
import {type ObjectFile, outsideUses, readObject, WRITABLE} from "./elf";
import {KERNEL_BASE, LAYOUTS} from "./layouts";
import {placeOf, type Span, spansOf, spoken} from "./lines";
import {type Image, Linker, type Problem} from "./link";
import {isPolicyFile, isReplaced, optionsIn, type Pointer, policiesIn} from "./policies";
import {compile} from "./tcc";
import {plainPath, type Target, Toolkit} from "./toolkit";

const MOST_CHARACTERS = 500_000, MOST_LINES = 65_535; // a stab has 16 bits for its line
const MIB = 2 ** 20, MOST_END: Record<Target, number> = {kernel: 64 * MIB, program: 2048 * MIB};
const IMAGE = ".trap14-kernel";

export class Build {
  readonly diagnostics: Diagnostic[] = [];
  /** By path: the names that each compiled file uses and does not define. */
  readonly undefinedNames = new Map<string, string[]>();
  readonly policies: Omit<OwnPolicy, "summary">[] = [];
  /** Whether it changes more of the kernel than its policies. */
  changesSharedCode = false;
  program?: Uint8Array;
  parts: Parts;
  /** For wasi/own_policies.c: where the kernel's file has each new policy and option. */
  private readonly declared: string[] = [];
  private readonly spans: Span[] = [];
  private readonly paths = new Set<string>();

  private constructor(parts: Parts) {
    this.parts = parts;
  }

  /** `extra` has more object files for the kernel. Errors in the code are left for check(). */
  static async make(parts: Parts, code: Code = {}, extra: Uint8Array[] = []): Promise<Build> {
    const build = new Build(parts), {kernel = [], program = []} = code;
    if (!kernel.length && !program.length && !extra.length) return build;
    if (!parts.compiler || !parts.toolkit) throw new Error("the compiler was not unpacked");
    const toolkit = new Toolkit(parts.toolkit);
    build.parts = {...parts, spans: build.spans};
    if (kernel.length || extra.length) {
      const own = await build.compileAll(parts.compiler, toolkit, "kernel", kernel);
      if (own) build.linkKernel(toolkit, own, extra.map((file) => readObject("", file)));
    }
    if (program.length) {
      const own = await build.compileAll(parts.compiler, toolkit, "program", program);
      if (own) build.linkProgram(toolkit, own);
    }
    return build;
  }

  check(): void {
    const errors = this.diagnostics.filter(({severity}) => severity === "error");
    if (errors.length)
      throw new Failure(errors.map((error) => `${spoken(error)}: ${error.text}`).join("\n"),
                        this.diagnostics);
  }

  /** One that has the program's file, and knows the new policies and their options. */
  simulator(): Simulator {
    const simulator = new Simulator(this.parts, this.declared.length ?
      [`OWN_POLICIES=${IMAGE} ${this.declared.join(" ")}`] : []);
    simulator.write(IMAGE, this.parts.kernel);
    if (this.program) simulator.write(OWN_PROGRAM, this.program);
    return simulator;
  }

  private refuse(place: Place, text: string): void {
    if (!this.diagnostics.some((said) => said.text === text && said.file === place.file))
      this.diagnostics.push({...place, severity: "error", text});
  }

  private checkFile(toolkit: Toolkit, {path, text}: SourceFile): void {
    const whole = {file: path, line: 0}, original = toolkit.file(path);
    if (text.length > MOST_CHARACTERS || text.split("\n").length > MOST_LINES)
      this.refuse(whole, "the file is too long for this page, which compiles up to " +
        `${grouped(MOST_CHARACTERS)} characters and ${grouped(MOST_LINES)} lines. Use trap14 run`);
    else if (!/^[^-@].*\.[ch]$/.test(path) || plainPath(path) !== path)
      this.refuse(whole, "this page compiles only C, in files with names such as program.c");
    else if (text.includes("\0"))
      this.refuse(whole, "the file is not plain text. Save it as UTF-8");
    else if (original && decode(original) !== decode(encode(text)))
      this.refuse(whole, "this header cannot be changed here, because the rest of the kernel has " +
                         "been compiled with it already");
  }

  /** Gives nothing if there is an error. */
  private async compileAll(compiler: WebAssembly.Module, toolkit: Toolkit, target: Target,
                           files: SourceFile[]): Promise<ObjectFile[] | undefined> {
    const before = this.diagnostics.length, objects = [];
    for (const file of files) this.checkFile(toolkit, file);
    if (this.diagnostics.length > before) return undefined;
    const sources = files.filter(({path}) => path.endsWith(".c"));
    for (const {path} of sources) {
      const {diagnostics, object} = await compile({compiler, toolkit, target, files}, path);
      this.diagnostics.push(...diagnostics);
      if (object) objects.push(readObject(path, object));
    }
    for (const object of objects)
      this.undefinedNames.set(object.path,
        [...new Set(outsideUses(object).map(([, {symbol}]) => symbol.name))]);
    for (const {path} of files) this.paths.add(path);
    return objects.length === sources.length ? objects : undefined;
  }

  private linkKernel(toolkit: Toolkit, own: ObjectFile[], extra: ObjectFile[]): void {
    for (const object of own) {
      const file = object.path, names = policiesIn(object).map(({name}) => name);
      if (isPolicyFile(file) && !names.length)
        this.refuse({file, line: 0}, "the file defines no policy. End it with POLICY(mine, " +
                                     '.summary = "...", .choose_victim = choose_victim);');
      for (const name of names) {
        if (this.policies.some((other) => other.name.toLowerCase() === name.toLowerCase()))
          this.refuse({file, line: 0}, `there are two policies named ${name}`);
        this.policies.push({name, file});
      }
      this.changesSharedCode ||= !isPolicyFile(file);
    }
    const kept = toolkit.objects("kernel").filter((object) => !isReplaced(object, own));
    const image = this.link(toolkit, "kernel", own, [...kept, ...extra]);
    if (!image) return;
    this.parts.kernel = image.bytes;
    const inFile = ({section, offset}: Pointer) =>
      image.addressOf(section) + offset - KERNEL_BASE - LAYOUTS.kernel.start;
    this.declared.push(String(KERNEL_BASE + LAYOUTS.kernel.start),
      ...own.flatMap(policiesIn).map((policy) => `${inFile(policy)} ${policy.name}`),
      ...own.flatMap(optionsIn).map((option) => `${inFile(option)} =`));
  }

  private linkProgram(toolkit: Toolkit, own: ObjectFile[]): void {
    const image = this.link(toolkit, "program", own, toolkit.objects("program"));
    if (!image) return;
    this.program = image.bytes;
    this.parts.debugFile = debugFile(this.spans.filter(({start}) => start < KERNEL_BASE),
                                     own.flatMap((object) => variablesOf(object, image)));
  }

  private link(toolkit: Toolkit, target: Target, own: ObjectFile[],
               others: ObjectFile[]): Image | undefined {
    const whole = {file: own[0]?.path ?? "", line: 0};
    const linker = new Linker(LAYOUTS[target], [...own, ...others],
                              (name) => toolkit.objectThatDefines(target, name));
    for (const problem of linker.problems) {
      const {object, section, offset} = problem;
      const place = section.name === ".text" ? placeOf(this.ownSpans(object), offset) : undefined;
      this.refuse(place ?? (own.includes(object) ? {file: object.path, line: 0} : whole),
                  explained(target, problem));
    }
    if (linker.problems.length) return undefined;
    const image = linker.link();
    if (image.end > MOST_END[target]) {
      this.refuse(whole, `its variables are too large: the whole ${target} must end below ` +
        `${MOST_END[target] / MIB} MiB${target === "kernel" ? ". Call allocate() in init" : ""}`);
      return undefined;
    }
    for (const object of own) {
      const text = object.sections.find(({name}) => name === ".text");
      const base = text ? image.addressOf(text) : 0;
      for (const span of this.ownSpans(object))
        this.spans.push({...span, start: base + span.start, end: base + span.end});
    }
    return image;
  }

  /** A function from one of our headers counts as part of the line that called it. */
  private ownSpans(object: ObjectFile): Span[] {
    return spansOf(object).filter(({file}) => this.paths.has(file));
  }
}

/** TinyCC names its string constants L.1, L.2 and so on. */
function variablesOf({symbols, sections}: ObjectFile, image: Image): Variable[] {
  return symbols.flatMap(({name, value, size, section: index}) => {
    const section = sections[index];
    return section && section.flags & WRITABLE && size && !name.startsWith("L.") ?
      [{name, size, address: image.addressOf(section) + value}] : [];
  });
}

function explained(target: Target, {kind, name}: Problem): string {
  if (kind === "twice")
    return `'${name}' is also defined in another file of the ${target}. Make yours static, or ` +
           "give it another name";
  if (name === "main") return "the program has no function main";
  if (/^__(fix|float)/.test(name) && target === "kernel")
    return "the kernel cannot use floating point. Use whole numbers";
  return `'${name}' is used here, but neither your code nor ` +
         `${target === "kernel" ? "the kernel" : "this page's C library"} defines it`;
}
