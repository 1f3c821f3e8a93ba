"""Picks the subcommand. Most of a short run is Python starting, so imports wait until needed."""

import os
import sys

from trap14 import VERSION, is_flag, paths, stale

# Each is a module in trap14/commands, with main(arguments) -> exit status.
COMMANDS = {
    "run": "boot the kernel, to replay a reference string or to run programs",
    "sim": "replay in the simulator: the same policies and options, no emulator",
    "translate": "work out addresses, page tables, TLBs and access times, step by step",
    "compare": "compare policies with OPT, for several numbers of frames",
    "profile": "find the lines and variables of a program that cause its faults",
    "quiz": "write problems with worked answers, and mark the answers to them",
    "experiment": "measure thrashing, the pageout daemon, or the misses of a TLB",
    "debug": "step through page faults in Bochs or GDB",
    "lab": "hand out the labs, and grade them",
    "report": "draw the report of a saved event log",
    "policies": "list the policies: their options, hardware help and cost",
    "options": "list the key=value options",
}


def main(arguments: list[str]) -> int:
    if arguments:
        stale.check(arguments[0], arguments[1:])
    if arguments[:1] == ["sim"] and not any(map(is_flag, arguments)):
        _become_simulator(arguments[1:])
    if arguments[:1] == ["translate"] and not any(map(is_flag, arguments)):
        _become_simulator(["--translate", *arguments[1:]])

    from trap14 import cleanup
    from trap14.errors import BAD_INPUT, Failure, describe

    with cleanup.whatever_happens():
        try:
            status = _dispatch(arguments)
            sys.stdout.flush()
            return status
        except Failure as failure:
            return _complain(str(failure), failure.status, arguments)
        except BrokenPipeError:
            raise
        except OSError as error:
            return _complain(describe(error), BAD_INPUT, arguments)


def _become_simulator(words: list[str]) -> None:
    """Returns only if the simulator cannot start, which the slow path then explains."""
    signal = __import__("_signal")  # the signal module without its enums, which take 5 ms
    ignoring = signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        os.execv(paths.SIMULATOR, [paths.SIMULATOR, *words])
    except OSError:
        signal.signal(signal.SIGPIPE, ignoring)


def _dispatch(arguments: list[str]) -> int:
    from importlib import import_module

    from trap14.errors import BAD_INPUT, Failure

    name, *rest = arguments or ["help"]
    if name == "--version":
        print(f"trap14 {VERSION}")
        return 0
    if name in ("help", "--help", "-h"):
        if rest and rest[0] in COMMANDS:
            return _dispatch([rest[0], "--help"])
        from trap14.overview import overview

        print(overview(COMMANDS), file=sys.stdout if arguments else sys.stderr)
        return 0 if arguments else BAD_INPUT
    if name not in COMMANDS:
        from trap14.simulator import suggestion

        hint = (f"Options follow a command, as in: trap14 sim {name}" if "=" in name else
                suggestion(name, list(COMMANDS), "The commands are:"))
        if hint.endswith("?"):  # a guess may be wrong, and there are only a few
            hint += f" The commands are: {' '.join(COMMANDS)}"
        raise Failure(f"unknown command '{name}'. {hint}")
    # The launcher leaves out site-packages, to start sooner.
    if name not in ("run", "profile", "sim", "translate"):
        import_module("site").main()
    return int(import_module(f"trap14.commands.{name}").main(rest))


def _complain(message: str, status: int, arguments: list[str]) -> int:
    from trap14 import console

    console.say(f"trap14: {message}")
    if "--json" in arguments[:(arguments + ["--"]).index("--")]:
        console.print_json({"exit": status, "error": message})
    return status
