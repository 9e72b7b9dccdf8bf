"""What a unit such as "£000 p.a." says: its currency, its scale, and what it is counted per."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from intheblack import Period
from intheblack_excel.reading.cells import tidy
from intheblack_excel.reading.vocabulary import PERIODS

_NOUNS = "|".join(word for word in PERIODS if not word.endswith(("ly", "annual")))
_ADJECTIVES = "|".join(word for word in PERIODS if word.endswith(("ly", "annual")))
_ALIASES = (
    (re.compile(r"\bp\.? ?a\b\.?"), " per year "),
    (re.compile(r"\b(pcm\b|p\.m\b\.?|p +per +m\b)"), " per month "),
    (re.compile(r"\b(?:a|each|every) (day|week|month|quarter|year|period)\b"), r" per \1 "),
    (re.compile(r" per +\(loss\)"), " "),
)
_CODES = "usd|eur|gbp|jpy|cny|chf|cad|aud|nzd|sgd|hkd|inr|sek|nok|dkk|pln|zar"
_MONEY = rf"(?:[$£€¥₹]|{_CODES})"
_CURRENCY = re.compile(rf"[$£€¥₹]|\b[kmt]?({_CODES})[km]?\b|\b(dollar|euro|sterling)s?\b")
# A sign or a word may stand for several currencies.
_COULD_BE = {
    **dict.fromkeys(("$", "dollar"), "usd cad aud nzd sgd hkd"),
    **dict.fromkeys(("£", "sterling"), "gbp"),
    **dict.fromkeys(("€", "euro"), "eur"),
    "¥": "jpy cny",
    "₹": "inr",
}
_SCALES = {
    name: re.compile(pattern)
    for name, pattern in {
        "thousands": rf"(?<![\d,.])(1[, ]?)?000(?![\d,])s?|thousands?|{_MONEY} ?k\b|\bk ?{_MONEY}|\bteur\b",
        "millions": rf"millions?|{_MONEY} ?m[mn]?\b|\bm ?{_MONEY}|\b(mio|mn|mln)\b",
        "billions": rf"billions?|{_MONEY} ?bn?\b|\bbn\b",
        "lakhs": r"\blakhs?\b",
        "crores": r"\bcrores?\b",
        "cents": r"(?<!per )\bcents?\b|\bpence\b|¢",
    }.items()
}
# Alone, and only for money: elsewhere m is metres.
_LETTER_SCALES = {"k": "thousands", "m": "millions", "mm": "millions", "p": "cents"}
_PERIOD = re.compile(rf"\bper +({_NOUNS})\b|\b({_ADJECTIVES})\b")
_OTHER_SPAN = re.compile(
    rf"\bfortnight(ly)?|\b(half|semi|bi)[- ]?({_ADJECTIVES}|year)\b|\bper +(?!1 )\d+ ?({_NOUNS})\b"
)
_BATCH = re.compile(
    rf"\bper +{_MONEY}? ?((?!1\b(?!,))\d[\d,]*k?|1k|hundred|thousand|million|dozen)\b(?! ?({_NOUNS})\b)"
)
_PER_UNIT = re.compile(r"\bper +(unit|item|piece)\b")
_PERCENT = re.compile(r"%|\bper ?cent(age)?\b")


@dataclass(frozen=True)
class Unit:
    """`span` is a period, or the words for a length of time that is none, such as "fortnight"."""

    span: Period | str | None = None
    scale: str | None = None
    currencies: frozenset[str] = frozenset()
    percent: bool = False
    per_unit: bool = False
    per_batch: bool = False


def fold(text: str) -> str:
    """In small letters, with "/", "p.a." and "a month" all spelt with "per"."""
    folded = unicodedata.normalize("NFKC", tidy(text).rstrip("¹²³")).casefold().replace("/", " per ")
    for pattern, words in _ALIASES:
        folded = pattern.sub(words, folded)
    return folded


def without_money(folded: str) -> str:
    for pattern in (*_SCALES.values(), _CURRENCY):
        folded = pattern.sub(" ", folded)
    return folded


def period_in(folded: str) -> Period | None:
    match = None if _OTHER_SPAN.search(folded) else _PERIOD.search(folded)
    return PERIODS[match[1] or match[2]] if match else None


def currencies_in(folded: str) -> frozenset[str]:
    """The currencies that it could mean; none if it names none. In "USD $" the code decides."""
    meanings = [
        _COULD_BE.get(name := match[1] or match[2] or match[0], name).split()
        for match in _CURRENCY.finditer(folded)
    ]
    return frozenset(min(meanings, key=len, default=()))


def letter_scale(folded: str) -> str | None:
    match = re.search(r"(?:^|[(\[]) *(?:in )?(\w+) *(?:$|[)\]])", folded)
    return _LETTER_SCALES.get(match[1]) if match else None


@lru_cache(maxsize=256)
def unit_in(folded: str) -> Unit:
    other = _OTHER_SPAN.search(folded)
    return Unit(
        span=other[0].removeprefix("per").strip() if other else period_in(folded),
        scale=next((name for name, pattern in _SCALES.items() if pattern.search(folded)), None),
        currencies=currencies_in(folded),
        percent=bool(_PERCENT.search(folded)),
        per_unit=bool(_PER_UNIT.search(folded)),
        per_batch=bool(_BATCH.search(folded)),
    )


def is_unit(folded: str) -> bool:
    """Whether the text is a unit and nothing more: "hours per year" is, and "up 5% a year" is a remark."""
    rest = re.sub(r"^\W*[^\W\d]+ +(?=per\b)", "", folded)
    for pattern in (_BATCH, _OTHER_SPAN, _PERIOD, _PER_UNIT, _PERCENT):
        rest = pattern.sub(" ", rest)
    words = set(re.findall(r"\w+", without_money(rest)))
    return words <= {"in", "per", "period", "units", *_LETTER_SCALES}
