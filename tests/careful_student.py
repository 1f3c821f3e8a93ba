"""A student who sees only the text of Test yourself, and works each victim out from the rules in
docs/policies.md and docs/modern-policies.md. It knows nothing of the log or of the run so far."""

import itertools
import re
from collections import deque
from types import SimpleNamespace

# Presses the button that was chosen, if any, and then reads what can be seen.
LOOK = """
const rows = () => [...document.querySelectorAll('#memory tbody tr')];
const [answer] = arguments;
if (typeof answer === 'number') rows()[answer].querySelector('button').click();
else if (answer) [...document.querySelectorAll('#question button')]
    .find(button => button.innerText === answer).click();
const text = (selector) => document.querySelector(selector)?.innerText ?? '';
const cells = (row) => [...row?.children ?? []].map(cell => cell.innerText);
return {question: text('#question .headline'), verdict: text('#verdict'), score: text('#score'),
        settings: text('#settings'), whole: text('#policy-state'), all: text('#shown'),
        headings: cells(document.querySelector('#memory thead tr')), rows: rows().map(cells)};
"""


def number(pattern, text):
    found = re.search(pattern, text)
    return found and int(found[1])


class Frame:
    def __init__(self, row, cells):
        self.row, self.page, self.state = row, cells["page"], cells.get("state", "")
        self.r, self.m = int(cells["R"]), int(cells["M"])
        self.loaded, self.used = (int(cells.get(name) or 0) for name in ("loaded", "used"))
        self.barred = cells.get("barred", "")
        self.place = number(r"#(\d+)", self.state)

    def take_r(self):
        was_set, self.r = self.r, 0
        return was_set


def memory_in(seen):
    rows = [dict(zip(seen["headings"], row)) for row in seen["rows"]]
    frames = [Frame(row, cells) for row, cells in enumerate(rows) if cells.get("R")]
    own = [frame for frame in frames if frame.barred != "other share"]
    return SimpleNamespace(
        frames=frames, own=own, open=[frame for frame in own if not frame.barred],
        hand=next((row for row, cells in enumerate(rows) if cells.get("")), None),
        whole=seen["whole"], options=dict(re.findall(r"([\w-]+)=(\w+)", seen["settings"])))


def ring(memory):
    return sorted(memory.open, key=lambda frame: (frame.row < memory.hand, frame.row))


def queue(memory, *names):
    members = [frame for frame in memory.own if not names or frame.state.split()[0] in names]
    return deque(sorted(members, key=lambda frame: frame.place))


def first_open(frames):
    return next((frame for frame in frames if not frame.barred), None)


def clock(frames):
    return next(frame for frame in itertools.cycle(frames) if not frame.take_r())


def clock_rm(memory):
    while True:
        found = (next((frame for frame in ring(memory) if not frame.r and not frame.m), None)
                 or next((frame for frame in ring(memory) if not frame.take_r()), None))
        if found:
            return found


def nth_chance(memory):
    visits = {frame: int(frame.state) for frame in memory.open}
    for frame in itertools.cycle(ring(memory)):
        visits[frame] = 0 if frame.take_r() else visits[frame] + 1
        if visits[frame] >= int(memory.options["chances"]):
            return frame


def lowest(memory, rank):
    tie = {"load": lambda frame: frame.loaded, "lru": lambda frame: frame.used,
           "newest": lambda frame: -frame.loaded}[memory.options.get("ties", "load")]
    return min(memory.open, key=lambda frame: (rank(frame), tie(frame)))


def pending(memory, frame):
    return frame.r if memory.options["pending"] == "on" else 0


def lru_stack(memory):
    return (first_open(frame for frame in queue(memory) if "safe" not in frame.state)
            or min(memory.open, key=lambda frame: frame.used))


def sieve(memory):
    start = next(frame.place for frame in memory.own if frame.row == memory.hand)
    return clock(sorted(memory.open, key=lambda frame: (frame.place < start, frame.place)))


def turn(frames):
    """Rotates a queue until its head may be evicted, and returns that frame."""
    found = first_open(frames)
    if found:
        frames.rotate(-frames.index(found))
    return found


def sweep(source, target, shortest=1):
    """Moves referenced pages from one queue to the end of another, until one has R=0."""
    while len(source) >= shortest and (frame := turn(source)):
        if not frame.take_r():
            return frame
        target.append(source.popleft())
    return None


def car(memory):
    once, again = queue(memory, "T1"), queue(memory, "T2")
    found = sweep(once, again, max(number(r"T1 is (\d+)", memory.whole), 1))
    while not found:
        found = sweep(again, again) or sweep(once, again)
    return found


def s3_fifo(memory):
    small, main = queue(memory, "small"), queue(memory, "main")
    found = len(small) >= number(r"share is (\d+)", memory.whole) and sweep(small, main)
    while not found:
        found = sweep(main, main) or sweep(small, main)
    return found


class ClockPro:
    def __init__(self, memory):
        figures = map(int, re.findall(r"\d+", memory.whole))
        self.size, self.target, self.least, *self.ghosts = figures
        self.adapts = memory.options["cold-percent"] == "0"
        self.hot, self.cold = queue(memory, "hot"), queue(memory, "cold", "test")
        self.on_list = {frame: number(r"place (\d+)", frame.state) for frame in memory.own}
        self.tested = set(queue(memory, "test"))

    def put_last(self, frame, frames):
        self.on_list[frame] = max([*self.on_list.values(), *self.ghosts]) + 1
        frames.append(frame)

    def step_hot_hand(self):
        frame = self.hot.popleft()
        self.put_last(frame, self.hot if frame.take_r() else self.cold)
        hand = self.on_list[self.hot[0]] if self.hot else 0
        ended = {frame for frame in self.tested if self.on_list[frame] < hand}
        ghosts = list(itertools.dropwhile(lambda place: place < hand, self.ghosts))
        if self.adapts:
            failures = len(ended) + len(self.ghosts) - len(ghosts)
            self.target = max(self.target - failures, self.least)
        self.tested, self.ghosts = self.tested - ended, ghosts

    def victim(self):
        while True:
            while not turn(self.cold):
                self.step_hot_hand()
            frame = self.cold.popleft()
            if not frame.take_r():
                return frame
            if frame in self.tested:
                self.target += self.adapts and self.target + self.least < self.size
                self.put_last(frame, self.hot)
                self.tested.remove(frame)
                while len(self.hot) + self.target > self.size:
                    self.step_hot_hand()
            else:
                self.put_last(frame, self.cold)
                self.tested.add(frame)


class Tenure:
    def __init__(self, memory):
        (self.now, self.caution, self.size, self.small, target,
         self.ghosts) = map(int, re.findall(r"\d+", memory.whole))
        self.new, self.tenured = queue(memory, "new"), queue(memory, "tenured")
        self.probation = queue(memory, "trial", "demoted")
        self.limit = max(len(memory.own) - self.small - target, 0)
        self.seen = {frame: number(r"seen (\d+)", frame.state) for frame in memory.own}

    def renew(self):
        if not self.tenured[0].take_r():
            return False
        self.seen[self.tenured[0]] = self.now
        self.tenured.rotate(-1)
        return True

    def has_rival(self, time):
        for _ in range(4 if self.tenured and time is not None else 0):
            rival = self.tenured[0]
            margin = (6 if rival.m else 2) * (self.now - time) * self.caution
            if (time - self.seen[rival]) * self.size <= margin:
                return False
            if not self.renew():
                return True
        return False

    def review(self, frame, source, earlier, use):
        wins = len(self.tenured) < self.limit and (earlier is not None or not self.ghosts)
        if not wins and self.has_rival(earlier):
            self.probation.appendleft(self.tenured.popleft())
            wins = True
        self.seen[frame] = use
        source.remove(frame)
        (self.tenured if wins else self.probation).append(frame)

    def victim(self):
        if len(self.new) >= self.small:
            frame = self.new[0]
            frame.take_r()
            self.review(frame, self.new, self.seen[frame], number(r"loaded (\d+)", frame.state))
        while len(self.tenured) > self.limit:
            if not self.renew():
                self.probation.appendleft(self.tenured.popleft())
        while frame := turn(self.probation):
            if not frame.take_r():
                return frame
            self.review(frame, self.probation, self.now, self.now)
        return sweep(self.tenured, self.tenured) or first_open(self.new)


RULES = {
    **dict.fromkeys(["fifo", "lru"], lambda memory: first_open(queue(memory))),
    **dict.fromkeys(["lifo", "mru"], lambda memory: first_open(reversed(queue(memory)))),
    **dict.fromkeys(["clock", "pff", "vsws", "ws-window"], lambda memory: clock(ring(memory))),
    "second-chance": lambda memory: clock([frame for frame in queue(memory) if not frame.barred]),
    "gclock": lambda memory: min(ring(memory), key=lambda frame: int(frame.state)),
    "aging": lambda memory: lowest(memory, lambda frame: (pending(memory, frame), frame.state)),
    "nfu": lambda memory: lowest(memory, lambda frame: int(frame.state) + pending(memory, frame)),
    "lfu": lambda memory: lowest(memory, lambda frame: int(frame.state)),
    "mfu": lambda memory: lowest(memory, lambda frame: -int(frame.state)),
    "opt": lambda memory: lowest(memory, lambda frame: -(number(r"(\d+)", frame.state) or 1e99)),
    "clock-rm": clock_rm, "nth-chance": nth_chance, "lru-stack": lru_stack, "sieve": sieve,
    "car": car, "s3-fifo": s3_fifo,
    "clock-pro": lambda memory: ClockPro(memory).victim(),
    "tenure": lambda memory: Tenure(memory).victim(),
}


def answer_to(seen, policy):
    """A button's words, or the row of the victim. None when there is no question."""
    question = seen["question"]
    if "Which page is evicted?" in question:
        return RULES[policy](memory_in(seen)).row
    wanted = re.search(r": (?:read|write) page (.*)\. Is it a hit or a fault\?", question)
    if not wanted:
        return None
    pages = [frame.page for frame in memory_in(seen).frames]
    return "Hit" if wanted[1] in pages else "Fault"


def sit(page, policy, most):
    """Answers up to `most` questions. Returns what was seen at each, with the verdict on it."""
    seen, sat = page.script(LOOK, None), []
    while len(sat) < most and (answer := answer_to(seen, policy)) is not None:
        after = page.script(LOOK, answer)
        sat.append({**seen, "verdict": after["verdict"]})
        seen = after
    return sat
