"""The GDB commands page, frames and slots. They only read the stopped kernel's memory."""

import struct
from collections import defaultdict
from typing import Any, Iterator, NamedTuple, Optional, Sequence

import gdb

KERNEL_BASE = 0xC0000000
PAGE_SIZE, TABLE_ENTRIES = 4096, 1024
SLOT_RETIRED = 255
ROWS_AT_ONCE = 64

# The bits of mm/pagetable.h, and the PDE's bit for a 4 MiB page.
PRESENT, ACCESSED, DIRTY, LARGE, HIDDEN, SWAPPED = 0x1, 0x20, 0x40, 0x80, 0x200, 0x400
BIT_NAMES = {PRESENT: "present", 0x2: "writable", 0x4: "user", ACCESSED: "accessed", DIRTY: "dirty",
             LARGE: "4-MiB", HIDDEN: "hidden", SWAPPED: "swapped", 0x800: "used"}


class Process(NamedTuple):
    number: int  # its place in the kernel's tables
    pid: int
    directory: int  # a physical address


def kernel(name: str) -> gdb.Value:
    """A variable of the kernel's, even if the program has one of the same name."""
    image: Any = gdb.objfiles()[0]  # the published types lack lookup_static_symbol
    symbol: Optional[gdb.Symbol]
    symbol = image.lookup_global_symbol(name) or image.lookup_static_symbol(name)
    if symbol is None:
        raise gdb.GdbError(f"this kernel has no variable named {name}")
    return symbol.value()


def read_entries(physical: int, count: int) -> tuple[int, ...]:
    memory = gdb.selected_inferior().read_memory(KERNEL_BASE + physical, 4 * count)
    return struct.unpack(f"<{count}I", bytes(memory))


def page_down(address: int) -> int:
    return address - address % PAGE_SIZE


def living_processes() -> list[Process]:
    spaces, processes = kernel("spaces"), kernel("processes")
    directories = (int(spaces[number]["directory"]) for number in range(spaces.type.range()[1] + 1))
    return [Process(number, int(processes[number]["pid"]), directory - KERNEL_BASE)
            for number, directory in enumerate(directories) if directory]


def living_files() -> list[gdb.Value]:
    """Pointers to them; shared memory too."""
    files = (kernel("files")[index] for index in range(int(kernel("files_end"))))
    return [file for file in files if int(file)]


def page_of_file(file: gdb.Value, offset: int) -> str:
    name = file["name"].string(errors="replace")
    return f"page {offset // PAGE_SIZE:#x} of " + (f"file {name}" if name else "shared memory")


def mappings_of(file: gdb.Value, offset: int,
                processes: Sequence[Process]) -> Iterator[tuple[Process, int]]:
    """Where each process has a file's page, whether it has used it or not."""
    for process in processes:
        region = kernel("spaces")[process.number]["regions"]
        while int(region):
            start = int(region["start"])
            address = start + offset - int(region["first_page"]) * PAGE_SIZE
            if int(region["mapped_file"]) == int(file) and start <= address < int(region["end"]):
                yield process, address
            region = region["next"]


def pte_at(directory: int, address: int) -> int:
    high, low = divmod(address // PAGE_SIZE, TABLE_ENTRIES)
    pde, = read_entries(directory + 4 * high, 1)
    return read_entries(page_down(pde) + 4 * low, 1)[0] if pde & PRESENT else 0


def user_ptes(directory: int) -> Iterator[tuple[int, int]]:
    """Each page that has a table, with its entry."""
    tables = KERNEL_BASE // PAGE_SIZE // TABLE_ENTRIES
    for high, pde in enumerate(read_entries(directory, tables)):
        if pde & PRESENT:
            for low, pte in enumerate(read_entries(page_down(pde), TABLE_ENTRIES)):
                yield (high * TABLE_ENTRIES + low) * PAGE_SIZE, pte


def numbers(argument: str, least: int, most: int, usage: str) -> list[int]:
    """Each word is an expression, such as 0x10002000, $cr2 or &counts."""
    words = gdb.string_to_argv(argument)
    if not least <= len(words) <= most:
        raise gdb.GdbError(f"usage: {usage}")
    try:
        values = [gdb.parse_and_eval(word) for word in words]
        values = [value.address if value.type.code in (gdb.TYPE_CODE_FUNC, gdb.TYPE_CODE_ARRAY)
                  else value for value in values]
        return [int(value) & 0xFFFFFFFF for value in values]
    except gdb.error as error:
        raise gdb.GdbError(str(error)) from None


def chosen_rows(argument: str, command: str, lowest: int, end: int) -> range:
    """`FIRST COUNT`, `FIRST`, or neither."""
    given = numbers(argument, 0, 2, f"{command} [FIRST [COUNT]]")
    first = max(given[0], lowest) if given else lowest
    return range(first, min(end, first + (given[1] if len(given) > 1 else ROWS_AT_ONCE)))


def print_table(rows: Sequence[Sequence[object]]) -> None:
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows)]
    for row in rows:
        print("  ".join(str(cell).ljust(width) for cell, width in zip(row, widths)).rstrip())


def read_step(kind: str, table: int, index: int) -> int:
    entry, = read_entries(table + 4 * index, 1)
    bits = " ".join(name for bit, name in BIT_NAMES.items() if entry & bit)
    print(f"{kind} {index:4} at {table + 4 * index:#010x} = {entry:#010x}  {bits or 'empty'}")
    return entry


def where_is(pte: int, offset: int) -> str:
    if pte & SWAPPED:
        return f"The page is in swap slot {pte // PAGE_SIZE}."
    if not pte & (PRESENT | HIDDEN):
        return "The page is in neither a frame nor swap."
    frame = (page_down(pte) - int(kernel("first_physical"))) // PAGE_SIZE
    place = f"frame {frame}" if frame >= 0 else "a page that is never evicted"
    trap = "" if pte & PRESENT else ", but an access will trap"
    return f"Physical address {page_down(pte) + offset:#010x}, in {place}{trap}."


def walk(directory: int, address: int) -> str:
    page, offset = divmod(address, PAGE_SIZE)
    high, low = divmod(page, TABLE_ENTRIES)
    pde = read_step("PDE", directory, high)
    if not pde & PRESENT:
        return "These 4 MiB have no page table."
    if pde & LARGE:
        return f"Physical address {page_down(pde) + low * PAGE_SIZE + offset:#010x}, the kernel's."
    return where_is(read_step("PTE", page_down(pde), low), offset)


def directory_of(pid: Optional[int]) -> int:
    if pid is None:
        return page_down(int(gdb.newest_frame().read_register("cr3")) & 0xFFFFFFFF)
    directories = {process.pid: process.directory for process in living_processes()}
    if pid not in directories:
        raise gdb.GdbError(f"no process has pid {pid}; there are: "
                           + (" ".join(map(str, directories)) or "none"))
    return directories[pid]


class Page(gdb.Command):
    """Walk the page tables for an address, as the MMU would.
Usage: page ADDRESS [PID]
Without a PID the walk starts at CR3. The entries' own addresses are physical."""

    def invoke(self, argument: str, from_tty: bool) -> None:
        address, *pids = numbers(argument, 1, 2, "page ADDRESS [PID]")
        print(walk(directory_of(pids[0] if pids else None), address))


def frame_row(number: int, processes: Sequence[Process]) -> list[object]:
    frame = kernel("frames")[number]
    state = str(frame["state"]).replace("FRAME_", "").replace("_", " ").lower()
    if int(frame["transfer"]):
        state += ", " + str(frame["transfer"]).lower()
    if int(frame["lockers"]):
        state += ", locked"
    physical = int(kernel("first_physical")) + number * PAGE_SIZE
    row: list[object] = [number, f"{physical:#010x}", state]
    if not int(frame["sharers"]):
        return [*row, *"-----"]

    address = int(frame["address"])
    page = f"{address:#010x}"
    places = [(each, address) for each in processes if int(frame["sharers"]) >> each.number & 1]
    for file in living_files():
        if int(file["space"].address) == int(frame["file"]):
            page = page_of_file(file, address)
            places = list(mappings_of(file, address, processes))
    bits, pids = 0, set()
    for process, place in places:
        pte = pte_at(process.directory, place)
        if pte & (PRESENT | HIDDEN) and page_down(pte) == physical:
            bits |= pte
            pids.add(process.pid)
    return [*row, ",".join(map(str, sorted(pids))) or "-", page,
            int(bool(bits & ACCESSED or frame["referenced"])),
            int(bool(bits & DIRTY or frame["modified"])), int(frame["slot"]) or "-"]


class Frames(gdb.Command):
    """List the frames: who has each, its R and M bits, and its copy in swap.
Usage: frames [FIRST [COUNT]]"""

    def invoke(self, argument: str, from_tty: bool) -> None:
        used, total = int(kernel("frames_ever_used")), int(kernel("frame_count"))
        rows = chosen_rows(argument, "frames", 0, total if argument else used)
        processes = living_processes()
        print_table([("frame", "physical", "state", "pid", "page", "R", "M", "slot"),
                     *(frame_row(number, processes) for number in rows)])
        more = f" `frames {rows.stop}` lists more." if rows and rows.stop < used else ""
        print(f"Free frames: {int(kernel('free_frame_count'))} of {total}.{more}")


def slot_holders() -> dict[int, list[str]]:
    holders: dict[int, list[str]] = defaultdict(list)
    for process in living_processes():
        for address, pte in user_ptes(process.directory):
            if pte & SWAPPED:
                holders[pte // PAGE_SIZE].append(
                    f"the PTE for {address:#010x} of pid {process.pid}")
    for file in living_files():
        for offset, entry in user_ptes(int(file["space"]["directory"]) - KERNEL_BASE):
            if entry & SWAPPED:
                holders[entry // PAGE_SIZE].append(page_of_file(file, offset))
    frames = kernel("frames")
    for number in range(int(kernel("frames_ever_used"))):
        slot = int(frames[number]["slot"])
        if slot:
            address = int(frames[number]["address"])
            holders[slot].append(f"frame {number}, which has {address:#010x}")
    return holders


class Slots(gdb.Command):
    """List the swap slots in use, and the PTEs or frames that point at each.
Usage: slots [FIRST [COUNT]]"""

    def invoke(self, argument: str, from_tty: bool) -> None:
        slots = kernel("slots")
        end, total, free = (int(slots[field]) for field in ("end", "total", "free"))
        rows = chosen_rows(argument, "slots", 1, end)
        users = bytes(gdb.selected_inferior().read_memory(kernel("users"), end))
        holders = slot_holders()
        print_table([("slot", "users", "held by"),
                     *((slot, "retired" if users[slot] == SLOT_RETIRED else users[slot],
                        "; ".join(holders[slot])) for slot in rows if users[slot])])
        more = f" `slots {rows.stop}` lists more." if rows and any(users[rows.stop:]) else ""
        print(f"Free slots: {free} of {total}.{more}")


Page("page", gdb.COMMAND_USER, gdb.COMPLETE_EXPRESSION)
Frames("frames", gdb.COMMAND_USER)
Slots("slots", gdb.COMMAND_USER)
gdb.execute("alias -a fr = frame")  # which frames would otherwise make ambiguous
