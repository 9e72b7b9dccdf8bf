"""How a table was read."""

from intheblack_excel.presentation.table import present
from intheblack_excel.reading import Reading


def reading_notes(reading: Reading) -> tuple[str, ...]:
    """What a reader of any answer should know: what was assumed, and what was left out."""
    return present([*reading.assumptions, *reading.passed_over])


def reading_sentences(reading: Reading) -> tuple[str, ...]:
    return present([*reading.read, *reading_notes(reading)])
