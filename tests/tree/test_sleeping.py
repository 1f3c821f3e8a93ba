"""The memory manager says truly which of its functions can sleep. The truth is worked out from the
calls that each function makes."""

import re

from harness import ROOT

# Defined outside mm/. Only through these can a thread lose the CPU in the kernel.
PRIMITIVES = {"thread_sleep", "thread_sleep_with_pins", "thread_yield", "lock_acquire",
              "copy_or_fail", "copy_from_user", "copy_to_user"}
DEFINITION = re.compile(r"^(\w[^;{}()=\n]*?)\b(\w+)\([^;{}]*\)\n\{\n(.*?)^\}$", re.M | re.S)


def calls_in(text):
    return set(re.findall(r"(?<![>.])\b(\w+)\(", re.sub(r'(?s)/\*.*?\*/|"[^"\n]*"', "", text)))


def definitions():
    """By the file and the name for a static function, and by None and the name for the others."""
    return {(path if "static" in head else None, name): (path, head, body)
            for path in (ROOT / "mm").rglob("*.c")
            for head, name, body in DEFINITION.findall(path.read_text())}


def sleepers(functions):
    found = {(None, name) for name in PRIMITIVES}
    while more := {key for key, (path, _, body) in functions.items() if key not in found
                   and any(resolve(functions, path, name) in found for name in calls_in(body))}:
        found |= more
    return found


def resolve(functions, path, name):
    return (path, name) if (path, name) in functions else (None, name)


def test_exactly_the_functions_that_can_sleep_are_marked():
    functions = definitions()
    marked = {key for key, (_, head, _) in functions.items() if "MAY_SLEEP" in head}
    assert (None, "evict") in marked and (None, "choose_victim") not in marked
    assert marked == sleepers(functions) & functions.keys()


def test_the_headers_have_the_same_marks():
    functions = definitions()
    declared = [(name, "MAY_SLEEP" in head) for path in (ROOT / "mm").rglob("*.h")
                for head, name in re.findall(r"(?m)^(\w[^;{}()=\n]*?)\b(\w+)\([^;{}]*\);",
                                             path.read_text()) if (None, name) in functions]
    assert len(declared) > 100
    assert [name for name, marked in declared
            if marked != ("MAY_SLEEP" in functions[None, name][1])] == []


def test_each_call_that_can_sleep_at_the_top_level_says_so_and_no_other_does():
    functions = definitions()
    sleeping = sleepers(functions)
    lines = [(path, line) for path, _, body in functions.values() if path.parent == ROOT / "mm"
             for line in body.splitlines() if calls_in(line)]
    can = [line for path, line in lines
           if any(resolve(functions, path, name) in sleeping for name in calls_in(line))]
    assert len(can) > 10
    assert can == [line for _, line in lines if re.search(r"/\* (may sleep|sleeps)", line)]


def test_nothing_that_a_policy_may_call_can_sleep():
    offered = calls_in((ROOT / "mm/policy/policy.h").read_text())
    assert "frame_release" in offered
    assert not {(None, name) for name in offered} & sleepers(definitions())
