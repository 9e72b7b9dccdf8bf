"""Freeze values and Repair links: the two buttons that change a workbook's own formulas."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from intheblack_excel.errors import InputError, column_letters
from intheblack_excel.excel.formula_text import calls_ours, rebound, spills_used
from intheblack_excel.excel.raw import cell_rows, grid
from intheblack_excel.excel.session import Session
from intheblack_excel.reading import CellError

_CELLS_NAMED = 5


@dataclass(frozen=True)
class _Formula:
    sheet: str
    cell: str
    text: str


@dataclass(frozen=True)
class _Result:
    """A formula of ours, and the `area` that it fills. `array` is for one entered with Ctrl+Shift+Enter."""

    formula: _Formula
    area: str
    array: bool


def freeze(session: Session) -> None:
    book = session.book
    formulas = list(_formulas(session))
    results = _ours(session, formulas)
    if not results:
        session.tell(f"{book.name} has no In the Black formulas, so nothing was changed.")
        return
    question = (
        f"Replace {_count(len(results), 'In the Black formula')} in {book.name} with the values shown?\n\n"
        "They will no longer follow the model. Undo cannot bring them back, so save a copy first."
    )
    if failing := [result.formula for result in results if _shows_error(session, result.formula)]:
        question += f"\n\nErrors would be frozen too, in: {_listed(failing)}."
    frozen = {(result.formula.sheet, result.formula.cell) for result in results}
    broken = [f for f in formulas if not calls_ours(f.text) and spills_used(f.text, f.sheet) & frozen]
    if broken:
        question += "\n\nA reference such as B2# will then show #REF!. "
        question += f"Change it to a plain range in: {_listed(broken)}."
    if not session.confirm(question):
        return
    session.app.screen_updating = False
    session.app.calculation = "manual"  # or one frozen formula could change another before its turn
    for done, result in enumerate(results):
        session.progress("freezing formulas", done, len(results))
        session.ask("freeze", result.formula.sheet, result.area)
    session.tell(f"Froze {_count(len(results), 'formula')}.")


def repair(session: Session) -> None:
    book = session.book
    links = int(session.ask("relink"))
    formulas = reenter(session)
    if not links and not formulas:
        session.tell(f"{book.name} has no In the Black formulas or links, so nothing was changed.")
        return
    session.tell(
        f"Connected {_count(formulas, 'formula')} and {_count(links, 'link')} to the add-in on this computer."
    )


def reenter(session: Session) -> int:
    """Enter each formula of ours again, as if typed, which binds it to this add-in. Returns their number."""
    book, dynamic = session.book, session.ask("spills")
    results = _ours(session, _formulas(session))
    for done, result in enumerate(results):
        session.progress("connecting formulas", done, len(results))
        sheet, text = book.sheets[result.formula.sheet], rebound(result.formula.text)
        if result.array:
            sheet.range(result.area).formula_array = text
        elif dynamic:
            sheet.range(
                result.formula.cell
            ).formula2 = text  # `formula` would add an @, which stops the spill
        else:
            sheet.range(result.formula.cell).formula = text
    return len(results)


def _formulas(session: Session) -> Iterator[_Formula]:
    dynamic = session.ask("spills")
    for sheet in session.book.sheets:
        name = sheet.name
        if bounds := session.ask("formulas", name):
            area = sheet.range(bounds)
            top, left = area.row, area.column
            for row, texts in enumerate(grid(area.formula2 if dynamic else area.formula), top):
                for column, text in enumerate(texts, left):
                    if isinstance(text, str) and text.startswith("="):
                        yield _Formula(name, f"{column_letters(column)}{row}", text)


def _ours(session: Session, formulas: Iterable[_Formula]) -> list[_Result]:
    """Each result once. A protected sheet stops the work here, before any of it is done."""
    results: dict[tuple[str, str], _Result] = {}
    for formula in formulas:
        if calls_ours(formula.text) and (found := session.ask("result", formula.sheet, formula.cell)):
            kind, area = found.split()
            results.setdefault((formula.sheet, area), _Result(formula, area, kind == "array"))
    for sheet in dict.fromkeys(sheet for sheet, _ in results):
        if session.ask("protected", sheet):
            raise InputError(
                f"The sheet {sheet} is protected, so none of the formulas in cells was changed. "
                "Choose Review > Unprotect Sheet there, and press the button again."
            )
    return list(results.values())


def _shows_error(session: Session, formula: _Formula) -> bool:
    value = session.book.sheets[formula.sheet].range(formula.cell).raw_value
    return isinstance(cell_rows(value, value, False)[0][0], CellError)


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def _listed(formulas: list[_Formula]) -> str:
    named = ", ".join(f"{formula.sheet}!{formula.cell}" for formula in formulas[:_CELLS_NAMED])
    others = len(formulas) - _CELLS_NAMED
    return f"{named} and {others:,} more" if others > 0 else named
