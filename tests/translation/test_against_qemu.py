"""translate walks the running kernel's page tables as QEMU's MMU does."""

import random
import re
import time

from guest_screen import GuestScreen
from harness import PATIENCE, TRAP14
from translations import translated

MEMORY_MIB, PAGE, PAGES_IN_LARGE = 32, 4096, 1024
LISTED = re.compile(r"^([0-9a-f]+): ([0-9a-f]+) ..(.).....(.)", re.MULTILINE)
USER_END = 0xc0000000


def monitor(guest, line):
    return guest.ask("human-monitor-command", **{"command-line": line})


def stop_in_a_program(guest):
    """Returns what `info tlb` lists, which is every mapping in the tables."""
    deadline = time.monotonic() + PATIENCE
    while True:
        guest.ask("stop")
        listed = [(int(virtual, 16), int(physical, 16), large == "P")
                  for virtual, physical, large, _ in LISTED.findall(monitor(guest, "info tlb"))]
        if sum(virtual < USER_END and not large for virtual, _, large in listed) >= 200:
            return listed
        assert time.monotonic() < deadline
        guest.ask("cont")
        time.sleep(0.1)


def test_every_mapped_page(tmp_path):
    dice, dump = random.Random(1), tmp_path / "memory"
    with GuestScreen("--memory", MEMORY_MIB, "policy=fifo", "frames=300",
                     "--", "scan", 1500, 100000, command=(TRAP14, "run")) as guest:
        listed = stop_in_a_program(guest)
        assert sum(large for _, _, large in listed) >= 4
        expected = {}
        for virtual, physical, large in listed:
            within = [0, PAGES_IN_LARGE - 1, *dice.sample(range(PAGES_IN_LARGE), 8)]
            for page in within if large else [0]:
                offset = page * PAGE + dice.randrange(PAGE)
                expected[virtual + offset] = physical + offset

        # QEMU is also asked about single addresses, most of which are not mapped.
        chosen = dice.sample(sorted(expected), 50) + sorted(expected)[:200]
        near = (address + step for address in chosen for step in (-PAGE, 300 * PAGE))
        for address in [*near, *(dice.getrandbits(32) for _ in range(50))]:
            found = re.match(r"gpa: (\w+)", monitor(guest, f"gva2gpa {address % 2 ** 32:#x}"))
            expected[address % 2 ** 32] = int(found[1], 16) if found else None
        root = int(re.search(r"CR3=(\w+)", monitor(guest, "info registers"))[1], 16) // PAGE
        guest.ask("pmemsave", val=0, size=MEMORY_MIB << 20, filename=str(dump))

    result = translated(f"dump={dump}", "entry-format=i386", f"root={root}", "trace=-",
                        text="\n".join(map(hex, expected)))
    assert {ours["address"]: ours["physical"] for ours in result["translations"]} == expected
    assert list(expected.values()).count(None) >= 50
    memory = dump.read_bytes()
    assert [ours["value"] for ours in result["translations"]] == \
        [memory[at] if at is not None and at < len(memory) else None for at in expected.values()]
