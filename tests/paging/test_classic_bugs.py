"""The shortest run that shows each classic paging bug. test_planted_bugs.py proves that they do."""

from harness import call, kernel

FORK_THEN_WRITE = r"""
#include <sys/wait.h>
#include <unistd.h>
static volatile int value;
int main(void)
{
    for (int round = 0, status; round < 5; round++) {
        value = 1; /* the TLB now has a writable entry */
        if (fork() == 0)
            _exit(value);
        value = 2;
        if (wait(&status) < 0 || WEXITSTATUS(status) != 1)
            return 1;
    }
}
"""

LOCK_THEN_SCAN = r"""
#include <sys/mman.h>
static _Alignas(4096) volatile char pages[100][4096];
int main(void)
{
    unsigned char resident = 0;
    if (mlock((char *)pages[0], 4096) != 0)
        return 2;
    for (int i = 1; i < 100; i++)
        (void)pages[i][0];
    return mincore((char *)pages[0], 4096, &resident) != 0 || !resident;
}
"""


def compiled(source, folder):
    call("i686-linux-gnu-gcc", "-static", "-O1", "-xc", "-", "-o", folder / "program",
         input=source.encode())
    return folder / "program"


def test_eviction_flushes_the_victims_tlb_entry():
    assert kernel("policy=fifo", "frames=1", "refs=1w,2w,1")["faults"] == 3


def test_clearing_r_flushes_so_that_the_next_use_sets_it_again():
    # Page 4 clears every R bit and replaces 1. Page 2 is used again, so page 5 replaces 3.
    assert kernel("policy=clock", "frames=3", "refs=1,2,3,4,2,5,2")["faults"] == 5


def test_fork_flushes_the_parents_writable_entries(tmp_path):
    assert kernel("hz=19", "--", compiled(FORK_THEN_WRITE, tmp_path))["copies"] >= 5


def test_a_dirty_page_is_written_once_and_its_slot_freed_once():
    run = kernel("policy=fifo", "frames=1", "refs=1w,2,1,2,1")
    assert (run["swap_out"], run["swap_in"]) == (1, 2)


def test_a_frame_under_io_is_never_a_victim():
    # On a slow disk, a page at a time, the hand comes round before its writes are over.
    run = kernel("policy=wsclock", "tau=0", "timer=steady", "disk=hdd", "cluster=1", "frames=32",
                 "--", "worker", "64", "8")
    assert run["swap_out"] > 100


def test_a_locked_frame_is_never_a_victim(tmp_path):
    assert kernel("policy=fifo", "frames=32", "--", compiled(LOCK_THEN_SCAN, tmp_path))["evictions"]
