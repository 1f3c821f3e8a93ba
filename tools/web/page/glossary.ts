// The words that the picture and the kernel's notes use, for a visitor who has not met them.

import {html} from "../views/dom";

const WORDS = {
  "Page, frame": "A program's memory is cut into pages of 4,096 bytes. Real memory is cut into " +
    "frames of the same size, and there are too few of them for all the pages.",
  "Reference": "One use of a page: a hit if the page is in a frame, and a fault if not. A small " +
    "program called replay makes the references of a string.",
  "Directory, page table": "How the CPU's memory management unit (MMU) finds a frame. The first " +
    "10 bits of an address pick an entry of the directory (a PDE), which leads to a table. The " +
    "next 10 pick an entry of that (a PTE), which leads to the frame. The directory's other " +
    "entries are for the program's code and stack.",
  "Entry": "Its first five hex digits are the start of a table's or a frame's address, or the " +
    "number of a swap slot. The last three digits hold the bits.",
  "R, M": "The MMU sets R when the page is used, and M when it is written. Intel calls them " +
    "Accessed and Dirty. A page whose M is 0 is clean.",
  "CR2, CR3, EIP": "Registers of the CPU: the address that faulted, the directory's address, and " +
    "the address of the instruction.",
  "Ring 3": "The mode in which programs run. They can use only pages whose U bit is set. The " +
    "kernel runs in ring 0.",
  "Victim, swap": "The page that gives up its frame. If it was modified, it is first written " +
    "back to a slot of the swap disk.",
  "State, hand": "What the policy keeps for a frame, such as a counter, an age, or its place in " +
    "a queue, whose head is #1. The hand is where the policy looks first.",
  "TLB": "The CPU's copies of the entries that it has used lately. The instruction invlpg drops " +
    "one, and iret returns to the program.",
};

export const glossary = (): HTMLElement => html("details", {id: "glossary"},
  html("summary", {}, "What the words mean: page, frame, PTE, CR2, state…"),
  html("dl", {}, Object.entries(WORDS).map(([word, meaning]) =>
    [html("dt", {}, word), html("dd", {}, meaning)])));
