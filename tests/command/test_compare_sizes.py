"""trap14 compare with lists for tlb= and pagesize=, against sums by hand and a model of a TLB."""

import csv
import itertools
import random

import pytest
from command.test_compare import BELADY, column, compare
from harness import sim, trap14
from translation_model import Tlb

LOOP = ("refs=0x0,0x1000,0x2000,0x3000", "repeat=2")
RECORDING = "# trap14 trace, version 2\n"


def misses_of(pages, entries, ways, policy):
    tlb, misses = Tlb(entries, ways, policy), 0
    for page in pages:
        if not tlb.find(0, page):
            tlb.add(0, page, page)
            misses += 1
    return misses


def test_the_table():
    """Four pages in a loop always miss in two entries. Pages of 8K halve their number."""
    lines = trap14("compare", "tlb=2,4", "pagesize=4K,8K", *LOOP).out.splitlines()
    assert [" ".join(line.split()) for line in lines[1:6]] == [
        "policy pagesize frames memory faults tlb reach TLB misses TLB hit ratio",
        "fifo 4K 4 16K 4 2 8K 8 0.0000", "fifo 4K 4 16K 4 4 16K 4 0.5000",
        "fifo 8K 2 16K 2 2 16K 2 0.7500", "fifo 8K 2 16K 2 4 32K 2 0.7500"]


@pytest.mark.parametrize("policy", ["lru", "fifo"])
def test_a_piped_trace_agrees_with_the_model(policy):
    dice = random.Random(14)
    addresses = [dice.randrange(1 << dice.randrange(12, 22)) for _ in range(5000)]
    out = trap14("compare", "--csv", "policy=lru", "tlb=2-32x4", "tlb-ways=2",
                 f"tlb-policy={policy}", "pagesize=256,4K-1Mx16", "trace=-",
                 input="".join(f"{address:#x} R\n" for address in addresses).encode()).out
    assert [[int(row[key]) for key in ("pagesize", "tlb", "tlb_misses")]
            for row in csv.DictReader(out.splitlines())] == [
        [size, entries, misses_of([address // size for address in addresses], entries, 2, policy)]
        for size, entries in itertools.product([256, 4096, 65536, 1048576], [2, 8, 32])]


def test_the_kernel_replays_each_size():
    found = compare("--kernel", "tlb=2,4", "pagesize=4K,8K", *LOOP)
    assert column(found, "tlb_misses") == [8, 4, 2, 2] and None not in column(found, "swap_in")


def test_sizes_go_with_policies_and_frames():
    """No two references in a row are to one page, and a TLB of 8 misses only at a fault."""
    found = compare("policy=fifo,lru", "frames=3,4", "tlb=1,8", f"refs={BELADY}")
    assert column(found, "tlb_misses") == [12, 12, 9, 10, 12, 12, 10, 8]
    assert column(found, "opt_faults") == [7, 6] * 4
    assert found["anomalies"] == [{"policy": "fifo", "frames": [3, 4], "faults": [9, 10]}]


@pytest.mark.parametrize("words, sizes", [
    (["pagesize=4 KB, 1MiB"], [4096, 1 << 20]), (["pagesize=0x100,2^9,100B"], [100, 256, 512]),
    (["pagesize=64,128,256"], [64, 128, 256]), (["pagesize=1k..3k:1k"], [1024, 2048, 3072]),
    (["pagesize=2K", "pagesize=1K"], [1024, 2048]),
])
def test_ways_to_write_page_sizes(words, sizes):
    assert column(compare(*words, *LOOP), "pagesize") == sizes


@pytest.mark.parametrize("words, cause", [
    (["tlb=0,4", *LOOP], "cannot have 0"), (["tlb=8-4", *LOOP], "rising ranges"),
    (["tlb=1,024", *LOOP], "without commas"), (["pagesize=1K,8,192", *LOOP], "without commas"),
    (["pagesize=4K-4M", *LOOP], "4K-4Mx2"), (["pagesize=4K4,8K", *LOOP], "4K4 is not valid"),
    (["tlb=4,6", "tlb-ways=4", *LOOP], "6 entries cannot be divided"),
    (["pagesize=4K,8K", "tlb-ways=4", *LOOP], "tlb=N"),
    (["pagesize=4K,8K", "refs=a,b,c"], "letters"),
    (["pagesize=4K,8K", "frames=2", "preload=0,1", *LOOP], "only one pagesize="),
    (["pagesize=1K,4K", "--", "sort"], "1K is not a multiple of 4K"),
    (["--kernel", "pagesize=4K,4M", "--", "sort"], "leave out --kernel"),
    (["tlb=8,16", "tlb-flush=on", "--", "sort"], "needs --kernel"),
])
def test_nonsense_gets_its_cause(words, cause):
    assert cause in trap14("compare", *words, status=2).err


def test_pages_with_offsets_have_only_one_size():
    refused = trap14("compare", "pagesize=1K,2K", "format=pairs", "refs=(5,0),(6,9)", status=2)
    assert "needs whole addresses" in refused.err


def test_a_large_page_exists_until_its_last_part_is_gone():
    """Each round has one fault with 8K pages, and the rounds fill several batches of the reader."""
    one_round = "2000 W\n3000 R\n2000 X\n3000 R\n2000 R\n3000 X\n2000 R\n2000 X\n"
    run = sim("pagesize=8K", "frames=1", "tlb=1", "trace=-",
              input=(RECORDING + 2000 * one_round).encode())
    assert [run[key] for key in ("refs", "faults", "tlb_misses", "writebacks")] == [
        10000, 2000, 2000, 0]


@pytest.mark.parametrize("words, rows", [(["pagesize=4K,4M"], 4), (["--kernel"], 2)])
def test_a_program(words, rows):
    """Each of 5 passes misses on all 40 pages, or else only the first does. The program has fewer
    than 8 other pages, and some of them miss again at the end."""
    small, large, *huge = misses = column(compare("tlb=16,64", *words, "--", "scan", "40", "5"),
                                          "tlb_misses")
    assert len(misses) == rows and 200 < small < 216 and 40 < large < 48
    assert all(count < 8 for count in huge)


def test_the_kernel_flushes_for_programs():
    """Both TLBs could hold the 18 pages or fewer that the two programs have."""
    found = compare("--kernel", "tlb=64,128", "tlb-flush=on", *["run=worker 4 2"] * 2)
    assert min(column(found, "tlb_misses")) > 18 and "notices" not in found
