// The problems that are a click away. Most are from the books that docs/translation.md names.

import type {Problem} from "../worker/protocol";

const typed = (options: string): Problem => ({options, pasted: {}});

export const EXAMPLES = {
  "A page table": {options: "pagesize=1K refs=1052,2221,5499", pasted: {
    "page-table": "Page  Frame\n0     4\n1     7\n2     -\n3     2\n4     -\n5     0"}},
  "A TLB with sets": typed(
    "address-bits=14 pagesize=64 map=0:0x28,9:0x17,14:0x11,15:0xd tlb=16 tlb-ways=4 " +
    "tlb-preload=0x24:0xd,0x1c:2,0xd:0x2d,0xf:0xd,0x2b:0x34 refs=0x27c,0x3d4,0x40"),
  "Two levels": typed("index-bits=10,10 map=0x20501:0x2ea refs=0x20501225,0x20502000,0x8048000"),
  "Segments": typed("segments=219:600,2300:14 refs=0:430,1:14"),
  "The tables' size": typed("address-bits=39 entry-bytes=8 mapped=0..0x7fffffff"),
  "Access time": typed("levels=1 tlb-ns=10 memory-ns=80 tlb-hit=0.6"),
};
