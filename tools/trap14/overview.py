"""The text of `trap14 --help`."""

from trap14 import simulator

TEMPLATE = """\
usage: trap14 COMMAND [FLAG...] [key=value...] [-- PROGRAM [ARG...]]

Demand paging on a real x86 MMU, and a simulator built from the same policies.

commands:
{commands}

examples:
  trap14 run policy=fifo frames=3 refs=7,0,1,2,0,3,0,4    the frame table
  trap14 run policy=clock frames=64 -- ./a.out 100        a static i386 program
  trap14 profile policy=clock frames=64 -- matrix.c       the faults of each line
  trap14 sim policy=lru frames=64 trace=gcc.trace.gz      a course trace
  trap14 compare policy=fifo,lru frames=1-5 refs=1,2,3,4,1,2,5,1,2,3,4,5

policies:
{policies}

exit status: the program's own; 0 for a finished replay; 2 for bad input; 124 for
a time-out; 125 for a kernel panic; 128 plus the signal for a killed program.

`trap14 COMMAND --help` lists a command's flags; `trap14 --version` gives the version."""


def paragraph(names: list[str]) -> str:
    from textwrap import fill

    return fill(" ".join(names), 80, initial_indent="  ", subsequent_indent="  ",
                break_on_hyphens=False)


def policy_names() -> str:
    return paragraph([policy["name"] + " (default)" * policy["default"]
                      for policy in simulator.policies()])


def overview(commands: dict[str, str]) -> str:
    width = max(map(len, commands)) + 2
    listed = "\n".join(f"  {name:<{width}}{summary}" for name, summary in commands.items())
    return TEMPLATE.format(commands=listed, policies=policy_names())
