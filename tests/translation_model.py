"""An independent model of address translation.

It shares no method with tools/sim/translate/: it cuts addresses as strings of bits, builds the
tables as nested dictionaries, keeps each set of the TLB as a list, and counts time in fractions.
"""

from fractions import Fraction


def default_widths(page_bits, page_size, entry_bytes, levels=None):
    """Each table fills a page, and the top level has what is left. None if that cannot be."""
    each = max((bits for bits in range(40) if 2 ** bits * entry_bytes <= page_size), default=0)
    widths, left = [], page_bits
    while (left > each > 0) if levels is None else (len(widths) + 1 < levels):
        widths.append(each)
        left -= each
    widths.insert(0, left)
    return widths if min(widths) > 0 else None


def cut(address, widths, offset_bits):
    """The indexes, and the offset."""
    bits = format(address, f"0{sum(widths) + offset_bits}b")
    fields = []
    for width in widths:
        fields.append(int(bits[:width], 2))
        bits = bits[width:]
    return fields, int(bits or "0", 2)


def dense_bytes(widths, entry_bytes):
    below = dense_bytes(widths[1:], entry_bytes) if widths[1:] else 0
    return 2 ** widths[0] * (entry_bytes + below)


def sparse_bytes(widths, entry_bytes, page_ranges, first=0):
    """Of the table that covers the pages from `first` on, and of those that it needs below it."""
    step = 2 ** sum(widths[1:])
    last = first + step * 2 ** widths[0] - 1
    if not any(low <= last and first <= high for low, high in page_ranges):
        return 0
    if not widths[1:] or any(low <= first and last <= high for low, high in page_ranges):
        return dense_bytes(widths, entry_bytes)
    return 2 ** widths[0] * entry_bytes + sum(
        sparse_bytes(widths[1:], entry_bytes, page_ranges, start)
        for start in range(first, last + 1, step))


class Tlb:
    """Each set is a list of (process, page, frame), and its first entry is the next to go."""

    def __init__(self, entries, ways, policy):
        self.sets, self.ways, self.policy = [[] for _ in range(entries // ways)], ways, policy

    def set_of(self, page):
        return self.sets[page % len(self.sets)]

    def find(self, process, page):
        entries = self.set_of(page)
        found = next((entry for entry in entries if entry[:2] == (process, page)), None)
        if found and self.policy == "lru":
            entries.remove(found)
            entries.append(found)
        return found

    def add(self, process, page, frame):
        entries = self.set_of(page)
        entries[:] = [*entries, (process, page, frame)][-self.ways:]

    def drop(self, process, page):
        entries = self.set_of(page)
        entries[:] = [entry for entry in entries if entry[:2] != (process, page)]

    def flush(self):
        self.sets = [[] for _ in self.sets]


class Mmu:
    def __init__(self, widths, offset_bits, free_frames=(), tlb=None, flushes=False):
        self.widths, self.offset_bits = widths, offset_bits
        self.free, self.tlb, self.flushes = list(free_frames), tlb, flushes
        self.roots, self.running = {}, None

    def map(self, process, page, frame):
        *upper, last = cut(page, self.widths, 0)[0]
        table = self.roots.setdefault(process, {})
        for index in upper:
            table = table.setdefault(index, {})
        table[last] = frame

    def walk(self, process, indexes):
        """The frame or None, and whether each entry that was read is valid."""
        found, valid = self.roots.get(process, {}), []
        for index in indexes:
            valid.append(index in found)
            if index not in found:
                return None, valid
            found = found[index]
        return found, valid

    def translate(self, process, address):
        """The members of a translation in the JSON, and `valid` as walk() gives it."""
        page_size = 2 ** self.offset_bits
        indexes, offset = cut(address, self.widths, self.offset_bits)
        page = (address - offset) // page_size
        if self.tlb and self.flushes and self.running not in (None, process):
            self.tlb.flush()
        self.running = process
        hit = self.tlb and self.tlb.find(process, page)
        frame, valid = (hit[2], []) if hit else self.walk(process, indexes)
        fault = frame is None
        if fault and self.free:
            frame = self.free.pop(0)
            self.map(process, page, frame)
        result = {"page": page, "offset": offset, "indexes": indexes, "fault": fault,
                  "valid": valid,
                  "physical": None if frame is None else frame * page_size + offset}
        if self.tlb:
            if not hit and frame is not None:
                self.tlb.add(process, page, frame)
            tag, number = divmod(page, len(self.tlb.sets))
            result.update(tlb_hit=bool(hit), tlb_set=number, tlb_tag=tag)
        return result


def access_time(levels, memory, look_up, fault_time, hit, fault):
    """look_up is None without a TLB. A fault is a failed try, its service, and a second try."""
    def reach_entry(hits):
        return (look_up or 0) + (0 if hits else levels * memory)

    if fault and fault_time is not None:
        return reach_entry(False) + fault_time + reach_entry(look_up is not None) + memory
    return reach_entry(hit) + memory


def effective_time(levels, memory, look_up, fault_time, hit_ratio, fault_rate):
    shares = {(True, False): Fraction(hit_ratio), (False, True): Fraction(fault_rate)}
    shares[False, False] = 1 - sum(shares.values())
    return sum(share * access_time(levels, memory, look_up, fault_time, *case)
               for case, share in shares.items())
