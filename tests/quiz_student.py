"""A student who is given only a problem's printed text, and solves it with the independent model.

So a number or a convention that the text leaves out, or misstates, shows as a wrong answer.
"""

import re

import oracle
import translation_student

POLICIES = {"FIFO": "fifo", "LRU": "lru", "OPT": "opt", "MRU": "mru", "LIFO": "lifo", "LFU": "lfu",
            "MFU": "mfu", "Second chance": "second-chance", "Clock": "clock", "NRU": "nru",
            "Enhanced clock": "clock-rm", "GCLOCK": "gclock", "Nth chance": "nth-chance",
            "NFU": "nfu", "Aging": "aging"}
COLUMNS = {"R": "preload-r", "Loaded": "preload-loaded", "Last used": "preload-used"}


def joined(items, separator=", "):
    return separator.join(map(str, items))


class Student:
    def __init__(self, text):
        self.text = text
        self.string = self.find(r"```\n(.*)\n```")
        self.frames = self.number(r"(\d+) frames")
        self.policy = self.find(r"the policy is ([\w ]+)\.")
        self.questions = re.findall(r"^- \(\w\) (.*)", text, re.MULTILINE)
        rows = [[cell.strip() for cell in line.split("|")[1:-1]]
                for line in text.splitlines() if line.startswith("| ") and "--" not in line]
        self.columns = {name: cells for name, *cells in zip(*rows)}
        self.table = {name: list(map(int, cells)) for name, cells in self.columns.items()
                      if "Frame" in self.columns}

    def find(self, pattern):
        found = re.search(pattern, self.text)
        return found and found[1]

    def number(self, pattern):
        return int(self.find(pattern) or 0)

    def labels(self, question=0):
        return re.findall(r"[?.;] ([^:;?]+): _", self.questions[question])

    def references(self):
        def item(word):
            if word == "|":
                return oracle.TICK
            page = tuple(map(int, word.rstrip("w").split(":")))
            return page if len(page) > 1 else page[0], word.endswith("w")

        return [item(word) for word in self.string.replace(",", " ").split()]

    def work(self, title, references=None, **more):
        """Takes every convention that the policy needs from the text."""
        policy = POLICIES[title]
        assert re.search(rf"^- {title},? ", self.text, re.MULTILINE), f"{title} has no rule"
        options = {"policy": policy, "frames": self.frames, "tick": "marked",
                   "loadref": int("has R = 1 when it has just been loaded" in self.text)}
        if self.table:
            modified = self.table.get("M", [0] * self.frames)
            options["preload"] = joined((f"{page}{'w' * bit}" for page, bit
                                         in zip(self.table["Page"], modified)), ",")
            options.update({key: joined(self.table[name], ",") for name, key in COLUMNS.items()
                            if name in self.table})
        if policy in ("clock", "clock-rm", "gclock", "nth-chance"):
            options["hand"] = int(self.find(r"hand starts at frame (\d+)"))
        if policy in ("lfu", "mfu"):
            options["ties"] = "lru" if "of equals, the least recently" in self.text else "load"
        if policy == "gclock":
            options["bits"] = self.number(r"to at most (\d+)").bit_length()
        if policy == "nth-chance":
            options["chances"] = self.number(r"N = (\d+)")
        if policy == "aging":
            options["bits"] = self.number(r"counter of (\d+) bits")
        return oracle.simulate(self.references() if references is None else references,
                               {**options, **more})

    def faults(self):
        free = self.frames * ("fill the free frames are not counted" in self.text)
        return [[self.work(title).faults - free for title in self.labels()]]

    frequency = gclock = warm = faults

    def write_backs(self):
        return [*self.faults(), [self.work(title).writebacks for title in self.labels()]]

    def belady(self):
        cases = [re.fullmatch(r"(.*) with (\d+) frames", label) for label in self.labels()]
        return [[self.work(case[1], frames=int(case[2])).faults for case in cases]]

    def state(self):
        fault = [(self.number(r"refers to page (\d+)"), False)]
        victims = [{self.work(title, fault, seed=seed).victims[0] for seed in range(8)}
                   for title in self.labels()]
        return [[joined(choices) for choices in victims]]  # chance must have no say

    def hand(self):
        done = self.work(self.policy)
        return [[joined(done.victims)], [done.writebacks]]

    nth_chance = hand

    def aging(self):
        vectors = self.string.replace(" ", "")
        pages = self.work("Aging", [], rbits=vectors).pages
        fault = [(self.number(r"next reference is to page (\d+)"), False)]
        return [[f"{page.counter:08b}" for page in pages],
                self.work("Aging", fault, rbits=vectors).victims]

    def ticks(self):
        return [*self.faults(), [joined(self.work(title).victims) for title in self.labels()]]

    def processes(self):
        splits = [re.search(r"under (\w+)", question)[1] for question in self.questions]
        runs = [self.work(self.policy, **({} if split == "global" else {"split": split}))
                for split in splits]
        return [[run.counts[process]["faults"] for process in (1, 2)] for run in runs]

    def translated(self):
        size = self.number(r"Pages have (\d+) bytes")
        places = [divmod(int(address, 16), size) for address in self.string.split(",")]
        return size, places, self.work(self.policy, [(page, False) for page, _ in places])

    def addresses(self):
        size, places, done = self.translated()
        frames = [self.table["Frame"][index] for index in done.placed]
        return [[page, hex(offset), frame, hex(frame * size + offset)]
                for (page, offset), frame in zip(places, frames)]

    def access_time(self):
        _, places, done = self.translated()
        memory, look_up = self.number(r"access takes (\d+) ns"), self.number(r"look-up, of (\d+)")
        walk, fault = self.number(r"(\d+) level") * memory, self.number(r"fault (\d+) ms") * 10**6
        entries, evicted = self.number(r"(\d+) entries"), {one.time: one for one in done.removals}
        references, times, misses = [(page, False) for page, _ in places], [], 0
        for now in range(1, len(places) + 1):
            before = misses
            misses = oracle.tlb_misses(references[:now], done.removals, entries, "lru") \
                if entries else now
            times.append(look_up + walk * (misses - before) + memory
                         + (now in evicted) * (fault + (look_up if entries else walk)))
        return [times, [f"{sum(times) / len(times):.1f}"]]

    tlb = access_time

    def distance(self):
        depths = oracle.distances([page for page, _ in self.references()])
        sizes = [int(label.split()[0]) for label in self.labels(1)]
        return [[joined(depth or "inf" for depth in depths)],
                [oracle.simulate(self.references(), {"policy": "lru", "frames": size}).faults
                 for size in sizes]]

    def working_set(self):
        pages, tau = [page for page, _ in self.references()], self.number(r"window is (\d+)")
        times = [int(label.split()[-1]) for label in self.labels()]
        done = oracle.simulate(self.references(), {"policy": "ws-window", "tau": tau, "tick": 1})
        return [[joined(sorted(set(pages[time - tau:time]))) for time in times], [done.faults]]

    def accesses(self):
        """Each as (process, number, is a write)."""
        return [(owner, int(number, 0), bool(mark))
                for owner, number, mark in re.findall(r"(?:(\w):)?(\w+?)(w?)\b", self.string)]

    def regions(self):
        size, legal = self.number(r"Pages have (\d+) bytes"), []
        for _, address, write in self.accesses():
            homes = [name for name, first, last, writable in zip(*self.columns.values())
                     if int(first, 16) <= address <= int(last, 16)
                     and (writable == "yes" or not write)]
            if not homes:
                break
            legal.append((homes[0], (address // size, write)))
        runs = [self.work(self.policy, [access for _, access in legal[:end]])
                for end in range(1, len(legal) + 1)]
        totals = [0, *(run.faults for run in runs)]
        faulted = [home for (home, _), before, after in zip(legal, totals, totals[1:])
                   if after > before]
        return [[len(legal) + 1], list(map(faulted.count, self.labels(1))), [runs[-1].writebacks]]

    def mapped_file(self):
        size = self.number(r"Pages have (\d+) bytes")
        starts = {owner: int(self.find(rf"{owner} at (0x\w+)"), 16) for owner in "AB"}
        shared, apart = (
            self.work(self.policy, [((at - starts[owner]) // size + gap * (owner == "B"), write)
                                    for owner, at, write in self.accesses()])
            for gap in (0, 1000))
        return [[shared.faults, shared.writebacks],
                [joined(sorted(page.number for page in shared.pages if page.m))], [apart.faults]]

    def fork(self):
        pages = range(self.number(r"(\d+) writable pages"))
        frames = {(owner, page): page for owner in "PC" for page in pages}
        writable, copied = set(), []
        for owner, page, write in self.accesses():
            if write and (owner, page) not in writable:
                writable.add((owner, page))
                if frames["P", page] == frames["C", page]:
                    frames[owner, page] = max(frames.values()) + 1
                    copied.append(page)
        return [[sum(owner == name for owner, _ in writable) for name in self.labels()],
                [joined(copied)], [len(set(frames.values()))]]

    def array(self):
        size, element = self.number(r"have (\d+) bytes"), self.number(r"element has (\d+) bytes")
        string = [(index * element // size, write) for _, index, write in self.accesses()]
        runs = [self.work(title, string) for title in self.labels()]
        return [[run.faults for run in runs], [run.writebacks for run in runs]]


def answers(problem):
    """For each question, the text of each gap."""
    method = problem["kind"].replace("-", "_")
    student = Student if hasattr(Student, method) else translation_student.Student
    solve = getattr(student(problem["text"]), method)
    return [list(map(str, question)) for question in solve()]
