// Where the parts of a kernel and of a program go in memory.

import {EXECUTABLE, NO_BITS, type Section, WRITABLE} from "./elf";
import type {Layout} from "./link";
import type {Target} from "./toolkit";

export const KERNEL_BASE = 0xc0000000;
const READ_AND_RUN = 5, READ_AND_WRITE = 6;

const named = (pattern: RegExp) => ({name}: Section) => pattern.test(name);
const isCode = ({flags}: Section): boolean => Boolean(flags & EXECUTABLE);
const isConstant = ({flags}: Section): boolean => !(flags & WRITABLE);
const isStored = ({type}: Section): boolean => type !== NO_BITS;
const isConstructors = named(/^\.(init_array|ctors)/), isAnythingElse = (): boolean => true;

export const LAYOUTS: Record<Target, Layout> = {
  // As in linker.ld.
  kernel: {start: 0x100000, entry: "boot_entry", segments: [
    {shift: 0, permissions: READ_AND_RUN, contents: [named(/^\.multiboot$/), named(/^\.boot$/)]},
    {shift: KERNEL_BASE, permissions: READ_AND_RUN,
     contents: [isCode, "constructors_start", isConstructors, "constructors_end", isConstant]},
    {shift: KERNEL_BASE, permissions: READ_AND_WRITE,
     contents: [isStored, isAnythingElse, "kernel_end"]}]},
  // Other programs start at 0x08048000, so an address of code tells which program it belongs to.
  program: {start: 0x09000000, entry: "_start", segments: [
    {shift: 0, permissions: READ_AND_RUN,
     contents: [isCode, "etext", "__init_array_start", isConstructors, "__init_array_end",
                "__fini_array_start", named(/^\.fini_array/), "__fini_array_end", isConstant]},
    {shift: 0, permissions: READ_AND_WRITE,
     contents: [isStored, "edata", isAnythingElse, "end"]}]},
};
