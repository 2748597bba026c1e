"""One cell's text as a value. Each parser raises ValueError with the fault and the remedy."""

import re
import unicodedata
from datetime import date
from functools import lru_cache

_SEXES = {"F": ("f", "femme", "feminin", "female"), "M": ("m", "h", "homme", "masculin", "male")}
_CATEGORIES = {
    "non-cadre": ("noncadre", "noncadres", "nc", "ouvrier", "employe"),
    "cadre": ("cadre", "cadres"),
    "dirigeant": ("dirigeant", "dirigeants", "cadredirigeant"),
}
_ANSWERS = {
    1.0: ("1", "yes", "y", "true", "oui", "o", "vrai"),
    0.0: ("0", "no", "n", "false", "non", "faux"),
}


@lru_cache(4096)
def plain(text: str) -> str:
    """Letters and digits only, without case or accents: how words are compared."""
    return re.sub(r"[^a-z0-9]", "", unicodedata.normalize("NFKD", text.casefold()))


def number(text: str, is_small: bool = False) -> float:
    """With a decimal point or comma. A figure that `is_small`, as a rate is, has no thousands."""
    if re.fullmatch(r"\d+(\.\d\d?)?", text):
        return float(text)
    digits = re.sub(r"[\s€]|EUR", "", text)
    if re.fullmatch(r"-?[1-9]\d{0,2}[.,]\d{3}", digits):
        if is_small:
            return float(digits.replace(",", "."))
        raise ValueError("could have decimals or thousands", "Write it without a thousands mark")
    for thousands, decimal in ((",", "."), (".", ",")):
        whole = rf"(\d+|[1-9]\d{{0,2}}(\{thousands}\d{{3}})+)"
        if re.fullmatch(rf"[-+]?{whole}(\{decimal}\d*)?([eE][-+]?\d{{1,2}})?", digits):
            return float(digits.replace(thousands, "").replace(decimal, "."))
    raise ValueError("is not a number", "Write digits, as in 31500.50")


def day(text: str) -> date:
    """ISO, or day first. A time of midnight is allowed after it."""
    text = re.sub(r"[ T]00:00(:00)?$", "", text)
    if found := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text):
        parts = found.groups()
    elif found := re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", text):
        parts = found.groups()[::-1]
    else:
        raise ValueError("is not a date", "Write it as 1984-12-31 or 31/12/1984")
    try:
        return date(*map(int, parts))
    except ValueError:
        raise ValueError("is not a day of the calendar", "Put the day before the month") from None


def sex(text: str) -> str:
    for code, words in _SEXES.items():
        if plain(text) in words:
            return code
    raise ValueError("is not a sex", "Write F or M")


def category(text: str) -> str:
    """One of the usual three, or else the company's own name for it."""
    return next((name for name, words in _CATEGORIES.items() if plain(text) in words), text)


def answer(text: str) -> float:
    for value, words in _ANSWERS.items():
        if plain(text) in words:
            return value
    raise ValueError("is not an answer", "Write yes or no")
