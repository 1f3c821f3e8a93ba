/* Many runs on one reading of the trace, for `trap14 compare`. */
#pragma once

/* Reads the open trace and describes it in a line of JSON. Then it takes batches of runs from
 * standard input, each run a line "POLICY FRAMES [tau=N] [tlb=N]" and each batch ended by an
 * empty line, and writes their events in the same order. */
void sweep(unsigned jobs);
