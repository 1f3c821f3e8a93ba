"""The files that the user asks for: checked before a run, and replaced only by a whole new one."""

import argparse
import os
import shlex
import shutil
from pathlib import Path
from typing import Iterable, Mapping, Optional, Sequence

from trap14 import words
from trap14.errors import Failure
from trap14.events import Fields


def check(targets: Mapping[str, Optional[str]], inputs: Iterable[Optional[str]]) -> None:
    """Refuses a flag's file now, rather than after a long run."""
    taken = {os.path.realpath(path): "an input" for path in inputs if path}
    for flag, target in targets.items():
        if target is None:
            continue
        path = os.path.realpath(target)
        obstacle = _obstacle(target, path)
        if not obstacle and path in taken and not _is_stream(target):
            obstacle = f"it is also {taken[path]}"
        if obstacle:
            raise Failure(f"{flag} cannot write '{target}': {obstacle}")
        taken[path] = f"the file of {flag}"
    if targets.get("--html"):
        from trap14.report import page

        page.template()


def inputs_of(flags: argparse.Namespace) -> list[Optional[str]]:
    """The host files that a command with the machine's flags may read."""
    programs = [word for text in words.values(flags.words, "run") for word in text.split()[:1]]
    return [words.value(flags.words, "trace"), words.value(flags.words, "stdin"), flags.stdin,
            flags.swap_image, flags.swap_errors, *flags.file,
            *(name for name in programs + flags.program[:1] if "/" in name or "." in name)]


def _obstacle(target: str, path: str) -> Optional[str]:
    folder = os.path.dirname(path)
    if os.path.isdir(path) or target.endswith("/"):
        return "it is a folder"
    if os.path.exists(target) and not os.access(target, os.W_OK):
        return "permission denied"
    if _is_stream(target):
        return None
    if not os.path.isdir(folder):
        return f"there is no folder {folder}"
    return None if os.access(folder, os.W_OK | os.X_OK) else f"{folder} is not writable"


def _is_stream(target: str) -> bool:
    """Such as a pipe or /dev/stdout, which must be written to and not replaced."""
    return os.path.exists(target) and (target.startswith(("/dev/std", "/dev/fd/"))
                                       or not os.path.isfile(target))


def deliver(source: Path, target: str) -> None:
    if _is_stream(target):
        with source.open("rb") as made, open(target, "ab") as stream:
            shutil.copyfileobj(made, stream)
        return
    path = Path(os.path.realpath(target))
    beside = path.with_name(f".trap14-{os.urandom(6).hex()}")
    try:
        shutil.copyfile(source, beside)
        if path.exists():
            shutil.copymode(path, beside)
        beside.replace(path)
    except OSError as error:
        raise Failure(f"cannot write '{target}': {error.strerror}") from None
    finally:
        beside.unlink(missing_ok=True)


def events_words(html: Optional[str], events: Optional[str]) -> list[str]:
    """The option that gives --html and --events what they need."""
    return ["events=all"] if events else ["events=summary"] if html else []


def save_events(log: Path, title: str, html: Optional[str], events: Optional[str],
                for_report: Optional[Fields] = None) -> None:
    if events:
        deliver(log, events)
    if html:
        from trap14.report import write_run_report

        page = log.with_name("report.html")
        write_run_report(log, title, page, for_report)
        deliver(page, html)


def workload_title(options: Sequence[str], program: Sequence[str]) -> str:
    """A short name for what was run."""
    trace = words.value(options, "trace")
    names = [*words.values(options, "refs"), *words.values(options, "run")]
    if trace:
        names.append("standard input" if trace == "-" else os.path.basename(trace))
    if program:
        names.append(shlex.join([os.path.basename(program[0]), *program[1:]]))
    title = os.fsencode(" + ".join(names)).decode(errors="replace")
    return title if len(title) <= 100 else title[:99] + "…"
