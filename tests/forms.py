"""Problems in the forms that books and courses print. data/forms/commands.tsv lists them."""

import csv

from harness import ROOT

FORMS = ROOT / "tests/data/forms"


def table_rows(path):
    with path.open(newline="") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def problems(command):
    """For each problem of that command: its options, and the answers by their names."""
    return [(row["command"].split()[1:], expectations(row))
            for row in table_rows(FORMS / "commands.tsv") if row["command"].split()[0] == command]


def expectations(row):
    return dict(word.split("=") for word in row["expect"].split())
