"""What a heading means, and which label a misspelt one was meant to be."""

import difflib
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache, lru_cache

from intheblack import LimitType, Period
from intheblack_excel.reading import vocabulary as known
from intheblack_excel.reading.cells import Cell, as_text, quoted, tidy
from intheblack_excel.reading.unit_words import fold, period_in, without_money
from intheblack_excel.reading.vocabulary import Kind

_LONGEST_LABEL = 100
_OPENING = 4
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_PER_PERIOD = re.compile(rf"\bper ({'|'.join(known.PERIODS)}|period)\b")
# In brackets, these make "Available" or "Unit profit" something else than the plain amount.
_NOT_A_UNIT = re.compile(r"change|growth|increase|at least|minimum")
_NOT_FOR_ONE_UNIT = re.compile(r"\b(total|ratio)\b")
# And these make any label a figure for comparison.
_NOT_CURRENT = re.compile(r"\b(last|prior|previous|old)\b")
# And these turn the sign of a rate.
_FALLS = "(decrease|decline|reduction)"
_FALLING = re.compile(rf"^\W*{_FALLS}\W*$")
_MARGIN = re.compile(r"\bmargin")
_NUMBERING = re.compile(r"^\d\d?[.)] ")
_TRAILING_IN = re.compile(r" in\W*$| in pounds\W*$")
_MARKED_MEMO = re.compile(r"(memo|notes?) ?: ?\S", re.IGNORECASE)
# How alike two labels must be for one to count as a slip for the other.
_SLIP = 0.82
_SLIP_LETTERS = 2
# Enough likeness to offer a label as an example.
LOOSELY = 0.6


@dataclass(frozen=True)
class Label:
    kind: Kind
    period: Period | None = None
    weak: bool = False
    classic: bool = False
    percent: bool = False


class Hint(Enum):
    """What a heading that is not a label suggests. PART means that only some of its words suggest it."""

    MARKED = auto()
    NOTES = auto()
    CODE = auto()
    TOTAL = auto()
    PART_TOTAL = auto()
    RESULT = auto()
    MEMO = auto()
    PART_MEMO = auto()
    INPUT = auto()


# Headings that are no part of the model whatever stands under them, and those that may well not be.
NOT_INPUT = (Hint.MARKED, Hint.NOTES, Hint.CODE)
SURE_ASIDES = (*NOT_INPUT, Hint.TOTAL, Hint.MEMO)
ASIDES = (*SURE_ASIDES, Hint.PART_TOTAL, Hint.PART_MEMO, Hint.RESULT)


def _words(folded: str) -> list[str]:
    return re.findall(r"[^\W_]+|#", folded)


def _key(folded: str) -> str:
    return "".join(word.removesuffix("s") for word in _words(folded)).removesuffix("s")


def _phrases() -> Iterator[tuple[str, Label]]:
    for weak, synonyms in ((True, known.WEAK_SYNONYMS), (False, known.SYNONYMS)):
        for kind, phrases in synonyms.items():
            yield from ((phrase, Label(kind, weak=weak)) for phrase in phrases)
    for kind, stems in known.PER_PERIOD_STEMS.items():
        for word, period in {"period": None, **known.PERIODS}.items():
            label = Label(kind, None if kind is Kind.AVAILABLE else period)
            adjective = word.endswith(("ly", "annual"))
            for stem in stems:
                for phrase in (f"{word} {stem}", f"{stem} {word}") if adjective else (f"{stem} per {word}",):
                    yield phrase, label
    for kind, stems in known.PER_INVESTMENT_STEMS.items():
        yield from ((f"{stem} {per}", Label(kind)) for stem in stems for per in known.PER_INVESTMENT)
    yield known.CLASSIC_COLUMN.lower(), Label(Kind.AVAILABLE_PER_INVESTMENT, classic=True)
    yield known.CLASSIC_ROW.lower(), Label(Kind.PROFIT_PER_PERIOD, classic=True)
    yield "change rates for resource level in time", Label(Kind.AVAILABLE_PER_PERIOD)
    yield "change rates for unit profit by investment", Label(Kind.PROFIT_PER_INVESTMENT)


@cache
def _vocabularies() -> tuple[dict[str, Label], dict[str, Label]]:
    """The labels of columns, and those of rows."""
    columns, rows = {}, {}
    for phrase, label in _phrases():
        key = _key(phrase)
        if label.kind in known.COLUMNS:
            columns[key] = label
        if label.kind in known.BLOCKS or label.kind not in known.COLUMNS:
            rows[key] = label
    return columns, rows


@cache
def _openings() -> set[str]:
    return {phrase.replace(" ", "")[:_OPENING] for phrase, _ in _phrases()}


def is_quoted(text: str) -> bool:
    """A name in double quotes is only ever a name."""
    return len(text) > 2 and text[0] == text[-1] == '"'


def name_of(value: Cell) -> str:
    text = as_text(value)
    return text[1:-1] if is_quoted(text) else text


def _period_in_brackets(inside: str) -> str | None:
    """The period in (per month), (£, monthly) or (month). In (days) it may be a resource's unit."""
    words = _words(without_money(inside))
    if words in ([period.value] for period in Period):
        return words[0]
    return period_in(inside) or ("period" if "per period" in " ".join(words) else None)


@lru_cache(maxsize=16384)
def _labels(text: str) -> tuple[Label | None, Label | None]:
    # Most text is no label, and a long list of it must not be slow.
    opening = text[:_OPENING].lower()
    if opening.isascii() and opening.isalpha() and opening not in _openings():
        return None, None
    if len(text) > _LONGEST_LABEL or is_quoted(tidy(text)):
        return None, None
    folded = _NUMBERING.sub("", fold(text))
    outside, inside = _BRACKETS.sub(" ", folded), " ".join(_BRACKETS.findall(folded))
    if _NOT_CURRENT.search(inside) or _FALLING.search(inside):
        return None, None
    outside = _TRAILING_IN.sub("", without_money(outside))
    keys = [_key(folded), _key(outside)]
    if per := _period_in_brackets(inside):
        keys.insert(1, _key(f"{outside.replace('per period', '')} per {per}"))

    def find(vocabulary: dict[str, Label]) -> Label | None:
        label = next((vocabulary[key] for key in keys if key in vocabulary), None)
        if label is None or (label.kind in (Kind.AVAILABLE, Kind.UNIT_PROFIT) and _NOT_A_UNIT.search(inside)):
            return None
        if label.kind is Kind.UNIT_PROFIT and _NOT_FOR_ONE_UNIT.search(inside):
            return None
        if label.kind is Kind.DELIVERY:
            label = replace(label, period=period_of(inside.replace("in ", "")))
        return replace(label, percent="%" in folded or "percent" in inside)

    columns, rows = _vocabularies()
    return find(columns), find(rows)


def column_label(value: Cell) -> Label | None:
    return _labels(value)[0] if isinstance(value, str) else None


def row_label(value: Cell) -> Label | None:
    return _labels(value)[1] if isinstance(value, str) else None


def period_of(value: Cell) -> Period | None:
    words = [word for word in _words(fold(as_text(value))) if word not in ("1", "per", "calendar")]
    return known.PERIODS.get(words[0]) if len(words) == 1 else None


@lru_cache(maxsize=256, typed=True)
def limit_type_of(value: Cell) -> LimitType | None:
    return known.LIMIT_TYPES.get(re.sub(r"[-\s_.']", "", fold(as_text(value))))


def hint_of(value: Cell) -> Hint | None:
    return _hint(value) if isinstance(value, str) else None


@lru_cache(maxsize=16384)
def _hint(text: str) -> Hint | None:
    if is_quoted(tidy(text)):
        return None
    words = _words(_BRACKETS.sub(" ", fold(text[:_LONGEST_LABEL])))
    phrase = " ".join(words)
    if phrase == "memo" or _MARKED_MEMO.match(tidy(text)):
        return Hint.MARKED
    if phrase in known.NOTES:
        return Hint.NOTES
    if phrase in known.CODES:
        return Hint.CODE
    if _NOT_CURRENT.search(fold(text)) and any(_labels(phrase)):
        return Hint.MEMO
    if phrase in known.TOTALS:
        return Hint.TOTAL
    if phrase in known.RESULTS or known.RESULT_WORDS.intersection(words):
        return Hint.RESULT
    if any(part in phrase for part in known.RESULT_PHRASES):
        return Hint.RESULT
    memo = known.MEMO_WORDS.intersection(words)
    if memo and known.MEMO_FILLERS.issuperset(set(words) - memo):
        return Hint.MEMO
    if known.TOTAL_WORDS.intersection(words):
        return Hint.PART_TOTAL
    if known.INPUT_WORDS.intersection(words):
        return Hint.INPUT
    # A month may be a memo, but "Wages per month" is none.
    return Hint.PART_MEMO if memo.intersection(_PER_PERIOD.sub("", phrase).split()) else None


def is_recurring(value: Cell) -> bool:
    return period_in(fold(as_text(value))) is not None


def is_margin(value: Cell) -> bool:
    """Whether a label for the unit profit is also one for a share of the price."""
    return bool(_MARGIN.search(text := fold(as_text(value)))) and "unit" not in text


def is_statistic(value: Cell) -> bool:
    """Min and Max are labels, but they head many a list of results too."""
    return as_text(value).casefold().rstrip(":") in ("min", "max", "minimum", "maximum")


def is_working(value: Cell) -> bool:
    """Whether a heading such as "Hours used" or "Average" is likelier a calculation than a product."""
    return isinstance(value, str) and not is_quoted(tidy(value)) and _is_working(value[:_LONGEST_LABEL])


@lru_cache(maxsize=1024)
def _is_working(text: str) -> bool:
    words = set(_words(_BRACKETS.sub(" ", fold(text))))
    telling = words & (known.WORKING_WORDS | known.TOTALS)
    return bool(telling) and known.WORKING_FILLERS.issuperset(words - telling)


def is_identifier(value: Cell) -> bool:
    return " ".join(_words(fold(as_text(value)))) in known.IDENTIFIERS


def meant(value: Cell, kinds: Collection[Kind], likeness: float = _SLIP) -> str | None:
    """The label that this text is probably a slip for."""
    if not isinstance(value, str) or len(value) > _LONGEST_LABEL or is_quoted(tidy(value)):
        return None
    return _meant(value, tuple(kinds), likeness)


@lru_cache(maxsize=4096)
def _meant(text: str, kinds: tuple[Kind, ...], likeness: float) -> str | None:
    folded = _BRACKETS.sub(" ", fold(text))
    per = _PER_PERIOD.search(folded)
    spellings = _spellings(kinds)
    key = _key(_PER_PERIOD.sub("per period", folded))
    # A slip changes a letter or two. "Quantity" is another label than "Min quantity", however alike.
    alike = [
        other for other in spellings if likeness == LOOSELY or abs(len(other) - len(key)) <= _SLIP_LETTERS
    ]
    close = difflib.get_close_matches(key, alike, 1, likeness)
    if not close:
        return None
    return spellings[close[0]].replace("per period", per[0] if per else "per period")


@cache
def _spellings(kinds: tuple[Kind, ...]) -> dict[str, str]:
    phrases = {known.CLASSIC_COLUMN: Kind.AVAILABLE_PER_INVESTMENT, known.CLASSIC_ROW: Kind.PROFIT_PER_PERIOD}
    spellings = {_key(phrase.lower()): phrase for phrase, kind in phrases.items() if kind in kinds}
    for kind in kinds:
        for phrase in (kind.lower(), *known.SYNONYMS.get(kind, ())):
            # Short words are too easily like one another.
            if len(phrase) > 5:
                spellings[_key(phrase)] = kind.value
    return spellings


def misspelt(value: Cell, label: str) -> str:
    sign = ", with a minus sign for a fall" if re.search(_FALLS, fold(as_text(value))) else ""
    return (
        f'{quoted(value)} is not a known label. Did you mean "{label}"? Correct it{sign}; or, if it is '
        'no part of the model, put "Memo:" in front of it.'
    )


def repeated(kind: Kind, first: str) -> str:
    return f'"{kind}" is given twice: here and in {first}. Remove one, or put "Memo:" in front of it.'
