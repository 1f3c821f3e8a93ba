"""A naive model of each textbook policy, after the rules in docs/policies.md.

It shares no code or data structure with mm/policy/: where the C keeps a queue or a heap, this
sorts and searches. machine_model.py says how strings and options are given.
"""

from collections import Counter

import modern_models
from machine_model import GONE, TICK, Machine, Policy, Removal, process_of

__all__ = ["GONE", "TICK", "Removal", "simulate"]

DEFAULTS = {"tick": 10, "loadref": 1, "tau": 10, "bits": 8, "depth": 4, "pending": "off", "seed": 1,
            "vsws-min": 10, "vsws-max": 50, "vsws-faults": 4, "ties": "load", "chances": 2,
            "cold-percent": 0}


def earliest(pages):
    return min(pages, key=lambda page: page.loaded)


def clear_r(pages):
    for page in pages:
        page.r = 0


class Opt(Policy):
    def victim(self):
        future = self.machine.items[self.machine.position:]
        numbers = [number for number, _ in future]
        finished = [page for page in self.pages if page.number not in numbers
                    or future[numbers.index(page.number)][1] == GONE]
        if finished and self.options["ties"] == "newest":
            return max(finished, key=lambda page: page.loaded)
        if finished:
            return min(finished, key=lambda page: page.used)
        return max(self.pages, key=lambda page: numbers.index(page.number))


class Random(Policy):
    def victim(self):
        return self.any_page()


class Fifo(Policy):
    def victim(self):
        return earliest(self.pages)


class SecondChance(Policy):
    line = ()

    def victim(self):
        self.line = [page for page in self.line if page in self.pages]
        self.line += sorted(set(self.pages) - set(self.line), key=lambda page: page.loaded)
        while self.line[0].r:
            self.line[0].r = 0
            self.line.append(self.line.pop(0))
        return self.line[0]


class Clock(Policy):
    def victim(self):
        while True:
            for page in self.turn():
                if not page.r:
                    return page
                page.r = 0


class ClockRm(Policy):
    def victim(self):
        while True:
            for page in self.turn():
                if (page.r, page.m) == (0, 0):
                    return page
            for page in self.turn():
                if not page.r:
                    return page
                page.r = 0


class Lifo(Policy):
    def victim(self):
        return max(self.pages, key=lambda page: page.loaded)


class Lfu(Policy):
    sign = 1

    def victim(self):
        def tie(page):
            return {"load": page.loaded, "lru": page.used, "newest": -page.loaded}

        return min(self.pages,
                   key=lambda page: (self.sign * page.uses, tie(page)[self.options["ties"]]))


class Mfu(Lfu):
    sign = -1


class GClock(Policy):
    def loaded(self, page):
        page.counter = 1

    def hit(self, page):
        page.counter = min(page.counter + 1, 2 ** self.options["bits"] - 1)

    def victim(self):
        while True:
            for page in self.turn():
                if page.counter == 0:
                    return page
                page.counter -= 1


class NthChance(Policy):
    def victim(self):
        while True:
            for page in self.turn():
                page.r, page.counter = 0, 0 if page.r else page.counter + 1
                if page.counter == self.options["chances"]:
                    return page


class Nru(Policy):
    def tick(self):
        clear_r(self.machine.pages)

    def victim(self):
        lowest = min((page.r, page.m) for page in self.pages)
        return self.machine.dice.choice([page for page in self.pages if (page.r, page.m) == lowest])


class Lru(Policy):
    def victim(self):
        return min(self.pages, key=lambda page: page.used)


class Mru(Policy):
    def victim(self):
        return max(self.pages, key=lambda page: page.used)


class LruStack(Policy):
    def victim(self):
        depth = min(self.options["depth"], self.size - 1)
        return earliest(sorted(self.pages, key=lambda page: -page.used)[depth:])


class Nfu(Policy):
    def tick(self):
        for page in self.machine.pages:
            page.r, page.counter = 0, page.counter + page.r

    def victim(self):
        pending = self.options["pending"] == "on"
        return min(self.pages, key=lambda page: (page.counter + page.r * pending, page.loaded))


class Aging(Policy):
    def tick(self):
        for page in self.machine.pages:
            page.r, page.counter = 0, page.counter // 2 + page.r * 2 ** (self.options["bits"] - 1)

    def victim(self):
        pending = self.options["pending"] == "on"
        return min(self.pages, key=lambda page: (page.r * pending, page.counter, page.loaded))


class Ws(Policy):
    def age(self, page):
        return self.now(page) - page.stamp

    def stamp_referenced(self, pages):
        for page in pages:
            if page.r:
                page.stamp = self.now(page)

    def tick(self):
        self.stamp_referenced(self.machine.pages)
        clear_r(self.machine.pages)

    def victim(self):
        self.stamp_referenced(self.pages)
        unused = [page for page in self.pages if not page.r]
        outside = [page for page in unused if self.age(page) > self.options["tau"]]
        if outside:
            return earliest(outside)
        if unused:
            return min(unused, key=lambda page: (-self.age(page), page.loaded))
        return self.any_page()


class WsClock(Policy):
    def victim(self):
        written = []
        for page in self.turn():
            if page.r:
                page.r, page.stamp = 0, self.now(page)
            elif self.now(page) - page.stamp > self.options["tau"]:
                if not page.m:
                    return page
                self.machine.clean(page)
                written.append(page)
        if written:
            return next(page for page in self.turn() if page in written)
        return self.any_page()


class WsWindow(Clock):
    def tick(self):
        for page in self.machine.pages:
            if self.now(page) - page.last_use >= self.options["tau"]:
                self.machine.remove(page, "release")


class Sampling(Clock):
    """Each process has an interval of its own."""

    def __init__(self, machine, process):
        super().__init__(machine, process)
        self.began, self.faults = {}, Counter()

    @property
    def length(self):
        running = self.machine.running
        return self.machine.time[running] - self.began.get(running, self.machine.start)

    def begin_interval(self, releasing):
        running = self.machine.running
        own = [page for page in self.pages if process_of(page.number) == running]
        for page in own:
            if releasing and not page.r:
                self.machine.remove(page, "release")
        clear_r(own)
        self.began[running], self.faults[running] = self.machine.time[running], 0


class Pff(Sampling):
    def fault(self):
        self.begin_interval(self.length >= self.options["tau"])


class Vsws(Sampling):
    def fault(self):
        self.faults[self.machine.running] += 1
        self.tick()

    def tick(self):
        many_faults = self.faults[self.machine.running] >= self.options["vsws-faults"]
        if self.length >= self.options["vsws-min" if many_faults else "vsws-max"]:
            self.begin_interval(True)


FIXED_MODELS = {
    "opt": Opt, "random": Random, "fifo": Fifo, "second-chance": SecondChance, "clock": Clock,
    "clock-rm": ClockRm, "nru": Nru, "lru": Lru, "mru": Mru, "lru-stack": LruStack, "nfu": Nfu,
    "aging": Aging, "ws": Ws, "wsclock": WsClock, "lifo": Lifo, "lfu": Lfu, "mfu": Mfu,
    "gclock": GClock, "nth-chance": NthChance}
VARIABLE_MODELS = {"ws-window": WsWindow, "pff": Pff, "vsws": Vsws}
MODELS = {**FIXED_MODELS, **VARIABLE_MODELS, **modern_models.MODELS}
FIXED, VARIABLE = tuple(FIXED_MODELS), tuple(VARIABLE_MODELS)


def simulate(references, options):
    """Takes the options of a run as a dict. The Machine that it returns has the run's faults,
    writebacks, resident_sum, removals, victims and pages, and the counts of each process."""
    return Machine(references, {**DEFAULTS, **options}, MODELS[options["policy"]]).run()


def distances(numbers, stack=()):
    """Each reference's depth in LRU's stack, from 1, or None. The stack has its top last."""
    stack, found = list(stack), []
    for number in numbers:
        found.append(len(stack) - stack.index(number) if number in stack else None)
        stack = [other for other in stack if other != number] + [number]
    return found


def tlb_misses(references, removals, entries, order):
    """The misses of an "lru" or "fifo" TLB that loses the entry of each page evicted."""
    evicted = {removal.time: removal.page for removal in removals}
    held, misses = [], 0
    for now, (number, _) in enumerate(references, 1):
        held = [page for page in held if page != evicted.get(now)]
        if number not in held:
            misses += 1
            held = (held + [number])[-entries:]
        elif order == "lru":
            held = [page for page in held if page != number] + [number]
    return misses
