"""Calls trap14-sim, which also owns the option table and the policy list, and prepares each run."""

import json
import os
import signal
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple, Sequence

from trap14 import console, external, paths
from trap14.errors import BAD_INPUT, PANIC, Failure


class Settled(NamedTuple):
    """What the kernel will make of its options."""

    policy: str
    exact: bool
    replay: bool
    needs_future: bool


class Packed(NamedTuple):
    """A reference string in the form that the kernel reads."""

    path: Path
    references: int


def call(arguments: Sequence[str], **keywords: Any) -> bytes:
    """Returns the simulator's standard output, or fails with its complaint."""
    # It may be told to read a descriptor that the shell gave us, as in trace=<(zcat FILE).
    done = external.capture([external.built(paths.SIMULATOR), *arguments], close_fds=False,
                            **keywords)
    check(done.returncode, done.stderr)
    return done.stdout


def check(status: int, stderr: bytes) -> None:
    """Passes the simulator's notices on, and fails if it did."""
    complaints = []
    for line in dict.fromkeys(os.fsdecode(stderr).split("\n")):  # a sweep's runs may all say it
        if line.startswith(console.NOTICE):
            console.notice(line.removeprefix(console.NOTICE))
        else:
            complaints.append(line)
    if status == 0:
        return
    if status == -signal.SIGPIPE:
        raise BrokenPipeError
    message = "\n".join(complaints).strip().removeprefix("trap14: ")
    if status < 0:
        message = f"the simulator crashed ({signal.strsignal(-status)}) {message}".strip()
    raise Failure(message, BAD_INPUT if status == BAD_INPUT else PANIC)


def _ask(*arguments: str, brief: bool = True) -> Any:
    return json.loads(call(arguments, brief=brief).decode(errors="replace"))


def request(*arguments: str, brief: bool = True) -> dict[str, list[str]]:
    """Makes a request of tools/sim/prepare/. Returns the values that its reply has for each key."""
    reply = defaultdict(list)
    for record in os.fsdecode(call(arguments, brief=brief)).split("\0")[:-1]:
        key, _, value = record.partition("=")
        reply[key].append(value)
    return reply


def bundled_programs() -> list[str]:
    return request("--programs", external.built(paths.INITRD))["program"]


def suggestion(typed: str, names: Sequence[str], otherwise: str) -> str:
    """For a message about a mistyped name: the nearest one, or else the list after `otherwise`."""
    return request("--suggest", typed, otherwise, *names)["suggestion"][0]


def policies() -> list[dict[str, Any]]:
    return list(_ask("--policies"))


def options() -> list[dict[str, Any]]:
    return list(_ask("--options"))


def plain_words(words: Sequence[str]) -> list[str]:
    """Joins the lists that the shell has cut up, and turns state=FILE into other options."""
    is_cut = any("=" in word and "=" not in after for word, after in zip(words, words[1:]))
    if not is_cut and not any(word.lower().startswith("state=") for word in words):
        return list(words)
    return os.fsdecode(call(["--words", *words])).split("\0")[:-1]


def settle(words: Sequence[str]) -> Settled:
    """Refuses whatever the kernel would refuse, without the wait for it to boot."""
    answer = _ask("--settle", *words)
    return Settled(*(answer[field] for field in Settled._fields))


def policy_named(name: str) -> str:
    """The policy's own name, for any that it has."""
    return settle([f"policy={name}", "refs=0,1"]).policy


def pack(words: Sequence[str], target: Path) -> Packed:
    answer = _ask("--pack", str(target), *words, brief=False)
    return Packed(target, answer["references"])


def save_recording(raw: Path, target: Path) -> None:
    call(["--save-recording", str(raw), str(target)])
