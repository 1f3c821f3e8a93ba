"""The shape of the source: a file uses only its own layer and those below."""

import ast
import graphlib
import re

from harness import ROOT

LAYERS = [("lib/", 1), ("kernel/cpu/", 2), ("drivers/", 3), ("mm/policy/", 3), ("mm/", 4),
          ("kernel/", 5), ("boot/", 6)]


def layer(path):
    return next(number for folder, number in LAYERS if path.startswith(folder))


def kernel_sources(pattern):
    return [path for folder in ("boot", "drivers", "kernel", "lib", "mm")
            for path in (ROOT / folder).rglob(pattern)]


def test_includes_go_only_downwards():
    includes = [(str(path.relative_to(ROOT)), header) for path in kernel_sources("*.[chS]")
                for header in re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE)
                if (ROOT / header).exists()]
    assert len(includes) > 200
    assert [pair for pair in includes if layer(pair[1]) > layer(pair[0])] == []


def test_no_python_modules_import_each_other_in_a_circle():
    modules = {".".join(path.relative_to(ROOT / "tools").with_suffix("").parts): path
               for path in (ROOT / "tools").rglob("*.py")}
    graph = {}
    for name, path in modules.items():
        imported = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                imported |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
            elif isinstance(node, ast.Import):
                imported |= {alias.name for alias in node.names}
        graph[name] = imported & modules.keys()
    assert sum(map(len, graph.values())) > 50
    graphlib.TopologicalSorter(graph).prepare()
