"""Naive models of CLOCK-Pro, CAR, SIEVE, S3-FIFO and Tenure, on plain lists as the papers have.

They share no data structure with mm/policy/, and depart from the papers only as
docs/modern-policies.md says. Every list holds page numbers, and has its oldest first.
"""

from fractions import Fraction

from machine_model import Policy, process_of


class Model(Policy):
    """A subclass supplies evict(), which returns a number, insert() and lists()."""

    def __init__(self, machine, process):
        super().__init__(machine, process)
        self.frames = self.size
        self.newest = {}  # of each process: the page whose restarted access is to be discounted

    def fault(self):
        if page := self.newest.pop(self.machine.running, None):
            page.r = 0

    def victim(self):
        return self.machine.find(self.evict())

    def loaded(self, page):
        self.insert(page.number)
        if self.options["loadref"] or not isinstance(self, (Sieve, Car)):
            self.newest[process_of(page.number)] = page

    def forget(self, page):
        next(pages for pages in self.lists() if page.number in pages).remove(page.number)

    def set_hand(self, frame):
        pass

    def take_r(self, number):
        page = self.machine.find(number)
        bit, page.r = page.r, 0
        return bit


class Sieve(Model):
    def __init__(self, machine, process):
        super().__init__(machine, process)
        self.queue, self.hand = [], 0

    def evict(self):
        while self.take_r(self.queue[self.hand]):
            self.hand = (self.hand + 1) % len(self.queue)
        victim = self.queue.pop(self.hand)
        if self.hand == len(self.queue):
            self.hand = 0
        return victim

    def insert(self, page):
        self.queue.append(page)

    def set_hand(self, frame):
        if self.machine.frames[frame] in self.pages:
            self.hand = self.queue.index(self.machine.frames[frame].number)

    def forget(self, page):
        self.hand -= self.queue.index(page.number) < self.hand
        self.queue.remove(page.number)
        if self.hand == len(self.queue):
            self.hand = 0


class S3Fifo(Model):
    def __init__(self, machine, process):
        super().__init__(machine, process)
        self.s, self.m, self.g = [], [], []
        self.tenth = max(self.frames // 10, 1)

    def lists(self):
        return self.s, self.m

    def evict(self):
        if len(self.s) >= self.tenth:
            while self.s:
                page = self.s.pop(0)
                if not self.take_r(page):
                    self.g = (self.g + [page])[-max(self.frames - self.tenth, 1):]
                    return page
                self.m.append(page)
        while self.take_r(self.m[0]):
            self.m.append(self.m.pop(0))
        return self.m.pop(0)

    def insert(self, page):
        if page in self.g:
            self.g.remove(page)
            self.m.append(page)
        else:
            self.s.append(page)


class Car(Model):
    def __init__(self, machine, process):
        super().__init__(machine, process)
        self.t1, self.t2, self.b1, self.b2, self.p = [], [], [], [], 0

    def lists(self):
        return self.t1, self.t2

    def evict(self):
        while True:
            use_t1 = len(self.t1) >= max(1, self.p)
            page = (self.t1 if use_t1 else self.t2).pop(0)
            if not self.take_r(page):
                (self.b1 if use_t1 else self.b2).append(page)
                return page
            self.t2.append(page)

    def insert(self, page):
        t1, t2, b1, b2, c = self.t1, self.t2, self.b1, self.b2, self.frames
        if page in b1:
            self.p = min(self.p + max(1, len(b2) // len(b1)), c)
            b1.remove(page)
            t2.append(page)
        elif page in b2:
            self.p = max(self.p - max(1, len(b1) // len(b2)), 0)
            b2.remove(page)
            t2.append(page)
        else:
            if len(t1 + b1) == c:
                b1.pop(0)
            elif len(t1 + t2 + b1 + b2) == 2 * c:
                b2.pop(0)
            t1.append(page)


class ClockPro(Model):
    """One list of pages that are "hot", "cold", on "test", or a "ghost"; each hand searches it."""

    def __init__(self, machine, process):
        super().__init__(machine, process)
        frames, cold_percent = self.frames, self.options["cold-percent"]
        self.clock = {}
        self.adapts = cold_percent == 0
        self.cold_target = self.least = max(frames * max(cold_percent, 1) // 100, 1)
        self.warming_up = True

    def forget(self, page):
        del self.clock[page.number]

    def those(self, *states):
        return [page for page, state in self.clock.items() if state in states]

    def to_head(self, page, state):
        self.clock.pop(page, None)
        self.clock[page] = state

    def adapt(self, change):
        if self.adapts and self.least <= self.cold_target + change <= self.frames - self.least:
            self.cold_target += change

    def end_test(self, page):
        if self.clock[page] == "ghost":
            del self.clock[page]
        else:
            self.clock[page] = "cold"
        self.adapt(-1)

    def promote(self, page):
        self.adapt(+1)
        self.to_head(page, "hot")
        while len(self.those("hot")) > self.frames - self.cold_target:
            oldest = self.those("hot")[0]
            self.to_head(oldest, "hot" if self.take_r(oldest) else "cold")
            order, hot = list(self.clock), self.those("hot")
            for passed in order[:order.index(hot[0]) if hot else 0]:
                if self.clock[passed] != "cold":
                    self.end_test(passed)

    def evict(self):
        self.warming_up = False
        while self.take_r(page := self.those("cold", "test")[0]):
            if self.clock[page] == "test":
                self.promote(page)
            else:
                self.to_head(page, "test")
        if self.clock[page] == "cold":
            del self.clock[page]
        else:
            self.clock[page] = "ghost"
            if len(self.those("ghost")) > self.frames:
                self.end_test(self.those("ghost")[0])
        return page

    def insert(self, page):
        if page in self.clock:
            self.promote(page)
        else:
            room = len(self.those("hot")) < self.frames - self.cold_target
            self.to_head(page, "hot" if self.warming_up and room else "test")


class Tenure(Model):
    """Time is the number of loads. `seen` has the time of each page's last known use, if any."""

    def __init__(self, machine, process):
        super().__init__(machine, process)
        self.arrivals, self.probation, self.tenured = [], [], []
        self.seen, self.demoted, self.ghosts = {}, set(), {}
        self.gone = {False: 0, True: 0}  # how many have been evicted, undemoted and demoted
        self.small = self.target = max(self.frames // 64, 1)
        self.caution = self.frames // 2
        self.now, self.arrived = 0, {}

    def lists(self):
        return self.arrivals, self.probation, self.tenured

    def fault(self):
        pass

    def places(self):
        return max(self.frames - self.small - self.target, 0)

    def first_tenured_is_idle(self):
        if not self.take_r(self.tenured[0]):
            return True
        self.seen[self.tenured[0]] = self.now
        self.tenured.append(self.tenured.pop(0))
        return False

    def has_rival(self, time):
        for _ in range(4):
            if time is None or not self.tenured:
                return False
            rival, now = self.tenured[0], self.now
            margin = (6 if self.machine.find(rival).m else 2) * Fraction(self.caution, self.frames)
            if now - self.seen[rival] <= (1 + margin) * (now - time):
                return False
            if self.first_tenured_is_idle():
                return True
        return False

    def demote(self):
        self.probation.insert(0, self.tenured.pop(0))
        self.demoted.add(self.probation[0])

    def review(self, page, earlier, time):
        if len(self.tenured) < self.places() and not (earlier is None and self.ghosts):
            self.tenured.append(page)
        elif self.has_rival(earlier):
            self.demote()
            self.tenured.append(page)
        else:
            self.probation.append(page)
        self.seen[page] = time
        self.demoted.discard(page)

    def drain_arrivals(self):
        if len(self.arrivals) >= self.small:
            page = self.arrivals.pop(0)
            self.take_r(page)
            self.review(page, self.seen[page], self.arrived[page])

    def evict(self):
        self.drain_arrivals()
        while len(self.tenured) > self.places():
            if self.first_tenured_is_idle():
                self.demote()
        while self.take_r(page := self.probation.pop(0)):
            self.review(page, self.now, self.now)
        demoted = page in self.demoted
        self.ghosts[page] = self.seen[page], demoted, self.gone[demoted]
        self.gone[demoted] += 1
        if demoted:
            self.caution = max(self.caution - 1, 0)
        if len(self.ghosts) > 2 * self.frames:
            del self.ghosts[next(iter(self.ghosts))]
        return page

    def insert(self, page):
        self.now += 1
        self.arrived[page] = self.now
        self.drain_arrivals()
        self.demoted.discard(page)
        self.seen[page] = None
        if page in self.ghosts:
            self.seen[page], demoted, before = self.ghosts.pop(page)
            if demoted:
                self.caution = min(self.caution + 2, self.frames)
            distance = self.gone[demoted] - before
            is_near_miss = distance <= max(self.frames // 8, 1)
            if is_near_miss and demoted:
                self.target = max(self.target - 2, self.small)
            elif is_near_miss and (distance <= 2 * self.small or self.has_rival(self.seen[page])):
                self.target = min(self.target + 2, self.frames)
        self.arrivals.append(page)


MODELS = {"clock-pro": ClockPro, "car": Car, "sieve": Sieve, "s3-fifo": S3Fifo, "tenure": Tenure}
