"""One cell's text as a value. Each parser raises ValueError with the fault and the remedy.

A third argument, if any, is the [reading] setting that would also do.
"""

import re
import unicodedata
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from perenne.core.files.text import unaccented

_SEXES = {
    "F": "f femme feminin female woman w 2 02 mme madame mlle melle mademoiselle mrs ms miss",
    "M": "m h homme masculin male man 1 01 mr monsieur",
}
_ANSWERS = {1.0: "1 yes y true oui o vrai x", 0.0: "0 no n false non faux"}
_MONTHS = (
    "janvier january",
    "fevrier february",
    "mars march",
    "avril april",
    "mai may",
    "juin june",
    "juillet july",
    "aout august",
    "septembre september",
    "octobre october",
    "novembre november",
    "decembre december",
)
_NOTHING = {"", "-", "–", "—", "n/a", "#n/a", "na", "n.a.", "null", "none", "nan", "nat"}
_NIR = re.compile(
    r"(?<![\d.,])[1-478][ .-]?\d\d[ .-]?\d\d[ .-]?(\d\d|2[AB])"
    r"([ .-]?\d{3}){2}([ .|/-]?\d\d)?(?!\d)",
    re.IGNORECASE,
)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_TIME = re.compile(r"[ T]+(\d\d?)[:h]\d\d(:\d\d([.,]\d+)?)?( ?[AP]M)? ?(Z|UTC|[-+]\d\d:?\d\d)?$")
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_NOT_A_DATE = ("is not a date", "Write it as 1984-12-31 or 31/12/1984")


@lru_cache(4096)
def plain(text: str) -> str:
    """Letters and digits only, without case or accents: how words are compared."""
    return re.sub(r"[\W_]", "", unaccented(text))


def trimmed(text: str) -> str:
    """Without padding, unseen marks, or the ="007" by which exports protect leading zeros."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    text = text.strip()
    return text[2:-1] if text.startswith('="') and re.fullmatch(r'="[^"]*"', text) else text


def is_nothing(text: str) -> bool:
    return text.lower() in _NOTHING


def holds_nir(text: str) -> bool:
    return len(text) >= 13 and _NIR.search(text) is not None


def without_nir(text: str) -> str:
    return _NIR.sub("(hidden)", text)


def shown(text: str) -> str:
    """A cell as a message may quote it."""
    return "the value" if holds_nir(text) else repr(text[:40])


def written(value: object) -> str:
    """The typed cell of a workbook or a DataFrame, as text that can be read in one way only."""
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        text = f"{value:.15g}"
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, Decimal):
        return written(float(value))
    return str(value.date() if isinstance(value, datetime) else value)


def number(text: str, is_small: bool = False, decimal: str | None = None) -> float:
    """With a decimal point or comma. A figure that `is_small`, as a rate is, has no thousands."""
    if re.fullmatch(r"\d{1,15}(\.\d\d?)?", text):
        return float(text)
    bare = re.sub(r"(?i)^(€|eur)|(€|euros?|eur)$", "", text.replace("−", "-").lstrip("'")).strip()
    digits = re.sub(r"(?<=\d)[\s'’]+(?=\d{3}(?!\d))", "", bare)
    digits = re.sub(r"^([-+]?)(?=[.,]\d)", r"\g<1>0", digits)
    if found := re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", digits):
        if is_small or found[1] == decimal:
            return float(digits.replace(",", "."))
        if decimal:
            return float(digits.replace(found[1], ""))
        remedy = "Write it without a thousands mark"
        other = "," if found[1] == "." else "."
        raise ValueError("could have decimals or thousands", remedy, ("decimal", other))
    for thousands, mark in ((",", "."), (".", ",")):
        whole = rf"(\d{{1,30}}|[1-9]\d{{0,2}}(\{thousands}\d{{3}}){{1,9}})"
        if re.fullmatch(rf"[-+]?{whole}(\{mark}\d*)?([eE][-+]?\d{{1,2}})?", digits):
            return float(digits.replace(thousands, "").replace(mark, "."))
    raise ValueError("is not a number", "Write digits, as in 31500.50")


def percentage(text: str) -> float:
    """As a fraction, and to the last bit the one that writing it so would give."""
    return float(Decimal(repr(number(text.removesuffix("%").strip(), is_small=True))) / 100)


def day(text: str, century_ends: int | None = None) -> date:
    """ISO, day first, with the month's name, or a spreadsheet's count of days."""
    if time := _TIME.search(text[-40:]):
        if time[5] in ("Z", "UTC", "+00:00", "+0000") and int(time[1]) >= 22:
            raise ValueError("may be the next day in France", "Write the date alone")
        text = text.removesuffix(time[0])
    if (serial := re.fullmatch(r"(\d{4,5})([.,]\d+)?", text)) and int(serial[1]) > 2150:
        if century_ends:
            raise ValueError("could be a count of days, or lack a zero", _NOT_A_DATE[1])
        return _SPREADSHEET_EPOCH + timedelta(int(serial[1]))
    year, month, day_of_month = _parts(text)
    if len(year) == 2:
        if century_ends is None:
            remedy = "Write the year in four digits"
            raise ValueError("does not give its century", remedy, ("century_ends", 2035))
        year = str(century_ends - (century_ends - int(year)) % 100)
    try:
        return date(int(year), int(month), int(day_of_month))
    except ValueError:
        raise ValueError("is not a day of the calendar", "Put the day before the month") from None


def _parts(text: str) -> tuple[str, str, str]:
    if found := re.fullmatch(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)", text) or re.fullmatch(
        r"(\d{4})(0\d|1[0-2])(\d\d)", text
    ):
        return found[1], found[2], found[3]
    if found := re.fullmatch(
        r"(\d\d?) ?[-/. ] ?(\d\d?) ?[-/. ] ?(\d{4}|\d\d)", text
    ) or re.fullmatch(r"(\d\d?)(\d\d)(\d{4})" if len(text) > 6 else r"(\d\d)(\d\d)(\d\d)", text):
        return found[3], found[2], found[1]
    words = re.sub(r"(?<=\d)(er|st|nd|rd|th)\b|^[a-z]+(di|day|manche)\b", "", unaccented(text[:60]))
    names, figures = re.findall("[a-z]+", words), re.findall(r"\d+", words)
    if len(names) == 1 and len(names[0]) >= 3 and len(figures) == 2:
        months = [n for n, both in enumerate(_MONTHS, start=1) if f" {names[0]}" in f" {both}"]
        day_of_month, year = figures[::-1] if len(figures[0]) == 4 else figures
        if len(months) == 1 and len(year) in (2, 4) and len(day_of_month) <= 2:
            return year, str(months[0]), day_of_month
    raise ValueError(*_NOT_A_DATE)


def sex(text: str) -> str:
    for code, words in _SEXES.items():
        if plain(text) in words.split() and not text.startswith("-"):
            return code
    raise ValueError("is not a sex", "Write F or M")


def answer(text: str) -> float:
    for value, words in _ANSWERS.items():
        if re.sub(r"[.,]0+$", "", text).casefold() in words.split():
            return value
    raise ValueError("is not an answer", "Write yes or no")
