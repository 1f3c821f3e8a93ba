"""Like quiz_student.py, for the kinds of problem about address translation."""

import re
from fractions import Fraction

import translation_model as model


def bits_of(size):
    return format(size, "b").count("0")


class Student:
    def __init__(self, text):
        self.text = text
        self.tables = [[[cell.strip() for cell in line.split("|")[1:-1]]
                        for line in table.splitlines() if "--" not in line]
                       for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE)]
        self.questions = "\n".join(re.findall(r"^- \(\w\) (.*)", text, re.MULTILINE))
        self.addresses = [int(address, 16) for address in re.findall(r"0x\w+", self.questions)]

    def number(self, pattern):
        return int(re.search(pattern, self.text)[1].replace(",", ""), 0)

    def machine(self):
        """The size of a page, and the widths of the page number and of the offset."""
        size = self.number(r"pages of (\d+)") * (1024 if re.search(r"pages of \d+ KiB", self.text)
                                                 else 1)
        return size, self.number(r"virtual addresses of (\d+) bits") - bits_of(size), bits_of(size)

    def walk(self):
        size, page_bits, offset_bits = self.machine()
        widths = model.default_widths(page_bits, size, self.number(r"entry has (\d+) byte"))
        assert len(widths) == self.number(r"(\d+) levels") and len(set(widths)) == 1
        memory = {int(frame, 16): [format(int(byte, 16), "08b") for byte in row]
                  for frame, *row in self.tables[0][1:]}

        def below(frame, levels):
            return {index: below(int(entry[1:], 2), levels - 1) for index, entry
                    in enumerate(memory[frame]) if entry[0] == "1"} if levels else frame

        mmu = model.Mmu(widths, offset_bits)
        mmu.roots[0] = below(self.number(r"table is in frame (\w+)"), len(widths))
        found = [mmu.translate(0, address) for address in self.addresses]
        assert sorted(one["fault"] for one in found) == [False, False, True]
        return [[*map(hex, one["indexes"]), hex(one["offset"]),
                 "fault" if one["fault"] else hex(one["physical"])] for one in found]

    def table_size(self):
        size, page_bits, offset_bits = self.machine()
        entry = self.number(r"entry has (\d+) bytes")
        widths = model.default_widths(page_bits, size, entry)
        ranges = [(int(first, 16) // size, int(last, 16) // size)
                  for _, first, last in self.tables[0][1:]]
        # A table is known by the indexes that lead to it.
        counts = [len({page >> sum(widths[level:]) for first, last in ranges
                       for page in [*range(first, last, 2 ** widths[-1]), last]})
                  for level in range(len(widths))]
        frames = 2 ** self.number(r"physical addresses of (\d+) bits") // size
        return [[offset_bits, page_bits], [model.dense_bytes([page_bits], entry), frames * entry],
                [", ".join(map(str, widths))], [", ".join(map(str, counts))],
                [model.sparse_bytes(widths, entry, ranges)]]

    def tlb_sets(self):
        size, page_bits, offset_bits = self.machine()
        entries, ways = self.number(r"TLB has (\d+) entries"), self.number(r"(\d+)-way")
        sets = entries // ways
        (_, *loaded), ((_, *pages), (_, *frames)) = self.tables

        def run(policy):
            mmu = model.Mmu([page_bits], offset_bits, tlb=model.Tlb(entries, ways, policy))
            for page, frame in zip(pages, frames):
                mmu.map(0, int(page, 16), int(frame, 16))
            for number, tag, frame in loaded:
                mmu.tlb.add(0, int(tag, 16) * sets + int(number), int(frame, 16))
            return [[one["tlb_set"], hex(one["tlb_tag"]), "hit" if one["tlb_hit"] else "miss",
                     hex(one["physical"])] for one in (mmu.translate(0, address)
                                                       for address in self.addresses)]

        assert run("lru") != run("fifo")
        policy = "lru" if "replaces the entry that was used least recently" in self.text else "fifo"
        assert f"with {policy.upper()} replacement" in self.text
        return [[bits_of(sets), page_bits - bits_of(sets)], [entries * size], *run(policy)]

    def hit_ratio(self):
        machine = (self.number(r"(\d+) level"), self.number(r"memory access takes (\d+) ns"),
                   self.number(r"look-up takes (\d+) ns"), self.number(r"takes (\d+) ms") * 10**6)

        def effective(fault_rate):
            time = model.effective_time(*machine, Fraction(self.number(r"is (\d+)%"), 100),
                                        fault_rate)
            return "{}.{}".format(*divmod(round(time * 10), 10))

        return [[model.access_time(*machine, hit, False) for hit in (True, False)], [effective(0)],
                [model.access_time(*machine, False, True)],
                [effective(Fraction(1, self.number(r"1 access in ([\d,]+)")))]]

    def segments(self):
        bytes_of = {segment: range(int(base), int(base) + int(length))
                    for segment, base, length in self.tables[0][1:]}
        assert len(set().union(*bytes_of.values())) == sum(map(len, bytes_of.values()))
        return [[next(iter(bytes_of[segment][int(offset):]), "fault")
                 for segment, offset in re.findall(r"\((\d+), (\d+)\)", self.questions)]]
