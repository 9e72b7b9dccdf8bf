"""Model tables for the tests of the doors."""

import csv
from pathlib import Path

from intheblack_excel.functions import Cells, call

CASES = Path(__file__).parents[2] / "cases"


def case(name, *more):
    """A table of tests/cases as Excel would hold it, with further rows."""

    def value(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    with (CASES / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = [[value(text) for text in row] for row in csv.reader(file)]
    return [row + [None] * (len(rows[0]) - len(row)) for row in [*rows, *map(list, more)]]


def formula(name, *args, date1904=False):
    """Call as the add-in does: a list is a range, and anything else is one value."""
    cells = [
        a if a is None or isinstance(a, Cells) else Cells(a if isinstance(a, list) else [[a]]) for a in args
    ]
    return call(name, cells, date1904=date1904)


def notes(rows):
    return " ".join(row[0] for row in rows if str(row[0]).startswith("Note: "))


def records(rows):
    """A spilled table as one dict for each row, without its notes."""
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:] if not str(row[0]).startswith("Note: ")]


def column(rows, header):
    return [record[header] for record in records(rows)]


def facts(rows):
    return {record["Item"]: record["Value"] for record in records(rows)}


CALENDAR = (["Order date", "2027-01-31"], ["Period", "month"])
# From t = 5 a licence pays, and no resource limits it.
UNCAPPED = [
    ["Resource", "Chair", "Licence", "Available", "Change per investment"],
    ["Wood", 1, 0, 10, 1],
    ["Unit profit", -1, -5, None, None],
    ["Profit change per period", 0, 1, None, None],
    ["Profit change per investment", 0, 1, None, None],
]
IMPOSSIBLE = [
    ["Resource", "Chair", "Table", "Available"],
    ["Wood", 2, 1, 10],
    ["Paint", 1, 1, 99],
    ["Unit profit", 1, 1, None],
    ["Committed quantity", 6, None, None],
]
# A rate for each cell, and a cost that no profit within the horizon covers.
BEYOND_HORIZON = [
    row if row[0] != "Fixed cost" else [row[0], 1e15, *row[2:]] for row in case("learning_curve")
]
