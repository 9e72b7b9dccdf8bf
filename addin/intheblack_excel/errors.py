"""What is raised for a table or a file that cannot be used."""


def column_letters(column: int) -> str:
    """Excel's name for a column counted from 1."""
    letters = ""
    while column > 0:
        column, digit = divmod(column - 1, 26)
        letters = chr(ord("A") + digit) + letters
    return letters


class InputError(ValueError):
    """Input that cannot be used. `str()` gives the place, the problem and the remedy.

    `row` and `column` count from 1, and are None where no one cell is to blame.
    """

    def __init__(
        self, problem: str, sheet: str | None = None, row: int | None = None, column: int | None = None
    ) -> None:
        super().__init__(problem)
        self.problem = problem
        self.sheet = sheet
        self.row = row
        self.column = column

    @property
    def cell(self) -> str | None:
        if self.row is None or self.column is None:
            return None
        return f"{column_letters(self.column)}{self.row}"

    def __str__(self) -> str:
        if self.sheet is None:
            return f"Cell {self.cell}: {self.problem}" if self.cell else self.problem
        cell = f", cell {self.cell}" if self.cell else ""
        return f'Sheet "{self.sheet}"{cell}: {self.problem}'


class FileError(InputError):
    """A file that cannot be read or written."""
