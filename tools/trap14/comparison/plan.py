"""Reads compare's lists of policies, frame counts, windows and sizes, and crosses them."""

import re
from typing import Any, NamedTuple, Optional, Sequence

from trap14 import console, simulator, words
from trap14.comparison import lists
from trap14.comparison.lists import MOST_RUNS, sequence
from trap14.errors import Failure

OPT = "opt"
USUAL_POLICIES = "fifo,clock,lru"
WITH_ENOUGH_FRAMES = "fifo"  # when nothing is evicted, any policy will do
ONE_PASS = ("lru", OPT)
FEW_PAGES = 16  # every policy is run with every frame count
EXERCISE_PAGES, EXERCISE_REFERENCES = 64, 1000  # so it is on a simulated string within both
EVERY_SIZE_UP_TO = 1000  # beyond it, a whole curve goes in steps of CURVE_STEP
CURVE_STEP = 1.005


class Case(NamedTuple):
    policy: str
    frames: int
    tau: Optional[int] = None
    tlb: Optional[int] = None

    @property
    def words(self) -> list[str]:
        return [f"{key}={value}" for key, value in self._asdict().items() if value is not None]


class Plan(NamedTuple):
    policies: list[str]
    frames: list[int]  # empty if they were not given
    taus: list[int]
    options: list[str]  # the other words, which every run shares
    variable: set[str]  # the policies that size the resident set themselves
    windowed: set[str]  # the policies that read tau=
    curve: Sequence[int] = ()  # more frame counts than .frames, for the policies of ONE_PASS
    tlbs: Sequence[int] = ()  # these two are empty unless one of them was given as a list
    page_sizes: Sequence[int] = ()

    @property
    def compares_sizes(self) -> bool:
        return bool(self.tlbs or self.page_sizes)

    def cases(self) -> list[Case]:
        windows = {policy: self._windows(policy) for policy in self.policies}
        count = len(self.frames) * sum(map(len, windows.values()))
        count *= max(len(self.tlbs), 1) * max(len(self.page_sizes), 1)
        if count > MOST_RUNS:
            raise Failure(f"that is {count} runs, and the limit is {MOST_RUNS}: use a step, as in "
                          "frames=8-4096:64 or frames=8-4096x2")
        tlbs: Sequence[Optional[int]] = self.tlbs or (None,)
        return [Case(policy, frames, tau, tlb)
                for policy in self.policies for tau in windows[policy] for tlb in tlbs
                for frames in (policy in ONE_PASS and self.curve or self.frames)]

    def _windows(self, policy: str) -> Sequence[Optional[int]]:
        return self.taus if self.taus and policy in self.windowed else (None,)

    def with_frames_for(self, pages: int, least: int, is_quick: bool) -> "Plan":
        """Frame counts up to one for each page: every count if they are few, or else doubling."""
        pages = max(pages, least)
        if self.compares_sizes or self.variable.issuperset(self.policies):
            return self._replace(frames=[pages])
        if pages <= (EXERCISE_PAGES if is_quick else FEW_PAGES):
            return self._replace(frames=list(range(least, pages + 1)))
        return self._replace(frames=[*sequence(max(least, 4), pages - 1, "x", 2), pages])

    def with_curve(self, curve: Sequence[int], knees: Sequence[int]) -> "Plan":
        return self._replace(frames=sorted({*self.frames, *knees}),
                             curve=sorted({*self.frames, *curve}))


def whole_curve(pages: int, least: int) -> list[int]:
    sizes = [least]
    while sizes[-1] < pages:
        last = sizes[-1]
        sizes.append(last + 1 if last < EVERY_SIZE_UP_TO else min(int(last * CURVE_STEP), pages))
    return sizes


def read(options: Sequence[str]) -> Plan:
    tlbs, page_sizes = [], []
    if lists.is_list(options, "tlb") or lists.is_list(options, "pagesize"):
        tlbs = lists.sizes(options, "tlb")
        page_sizes = lists.sizes(options, "pagesize", lists.MOST_PAGE_SIZES)
        options = words.without(options, "tlb", "pagesize")
        if not words.only(options, "frames", "frame-numbers", "tau"):
            options = words.with_default(options, f"policy={WITH_ENOUGH_FRAMES}")
    known = simulator.policies()
    policies = _policies(_with_dashes(options, known), [policy["name"] for policy in known])
    plan = Plan(
        policies=policies, frames=lists.numbers(options, "frames"),
        taus=lists.numbers(options, "tau"), tlbs=tlbs, page_sizes=page_sizes,
        options=[*words.without(options, "policy", "frames", "tau"),
                 "compared=" + ",".join(policies)],
        variable={policy["name"] for policy in known if policy["variable"]},
        windowed={policy["name"] for policy in known if "tau" in policy["options"].split()})
    if len(plan.taus) > 1 and plan.windowed.isdisjoint(plan.policies):
        raise Failure(f"none of these policies reads tau=. Those that do: "
                      f"{' '.join(sorted(plan.windowed))}")
    if plan.taus and plan.windowed.isdisjoint(plan.policies):
        console.notice("each of these policies ignores tau=, which is for "
                       + ", ".join(sorted(plan.windowed)))
    return plan


def _with_dashes(options: Sequence[str], known: list[dict[str, Any]]) -> list[str]:
    """A space separates policies, except within a name such as "second chance"."""
    names = [name for policy in known for name in (policy["name"], *policy["other_names"].split())]
    spaced = "|".join(name.replace("-", " ") for name in sorted(names, key=len, reverse=True))
    title = re.compile(rf"\b({spaced})\b", re.IGNORECASE)
    return [title.sub(lambda found: found[0].replace(" ", "-"), " ".join(word.split()))
            for word in words.only(options, "policy")]


def _policies(options: Sequence[str], known: list[str]) -> list[str]:
    chosen = []
    for item in lists.items(options, "policy") or USUAL_POLICIES.split(","):
        name = words.plain_name(item)
        if name != "all" and name not in known:  # it is another name of one, or else a mistake
            name = simulator.policy_named(item)
        chosen += known if name == "all" else [name]
    return list(dict.fromkeys(chosen))
