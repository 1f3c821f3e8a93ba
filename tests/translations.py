"""Calls translate, and puts its answers in the form that the tables of problems have."""

import json

from harness import BUILD, call

SIMULATOR = BUILD / "trap14-sim"
IN_HEX = ("physical", "value", "indexes", "tlb_set", "tlb_tag")


def translated(*options, text=None, **keywords):
    """What `trap14 translate --json` prints, without the wait for Python. `text` is its input."""
    data = text.encode() if isinstance(text, str) else text
    run = call(SIMULATOR, "--translate-json", *options, input=data or b"", **keywords)
    return {**json.loads(run.out), "notices": run.err.splitlines()}


def refusal(*options, text=None, **keywords):
    run = call(SIMULATOR, "--translate", *options, input=(text or "").encode(), status=2,
               **keywords)
    assert run.out == ""
    return run.err


def answer(result, key):
    def item(value):
        if isinstance(value, list):
            return "/".join(map(item, value))
        return "-" if value is None else format(int(value), "x" if key in IN_HEX else "d")

    if key == "index_bits":
        return ",".join(map(str, result[key]))
    if key in result:
        return str(result[key])
    return ",".join(item(translation[key]) for translation in result["translations"])


def answers(result, wanted):
    return {key: answer(result, key) for key in wanted}
