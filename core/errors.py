"""One family of exceptions. Each says where the fault is, what it is and what to do."""

from collections.abc import Iterable
from difflib import get_close_matches
from importlib.util import find_spec

from attrs import frozen


@frozen
class Problem:
    """One fault in the input."""

    message: str
    remedy: str = ""
    file: str = ""
    line: int | None = None
    field: str = ""

    def __str__(self) -> str:
        place = [self.file, f"line {self.line}" if self.line else "", self.field]
        where = ", ".join(part for part in place if part)
        text = f"{where}: {self.message}" if where else self.message
        return f"{text}. {self.remedy}." if self.remedy else f"{text}."


class PerenneError(Exception):
    """Anything that Perenne refuses, with every problem found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class InputError(PerenneError):
    """A file, an option or an object is wrong."""


class LawError(PerenneError):
    """The rules or the plugins are faulty, or do not cover what was asked."""


def require(condition: object, field: str, message: str, remedy: str) -> None:
    """Refuse an impossible state."""
    if not condition:
        raise InputError(Problem(message, remedy, field=field))


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for a name that is not among `choices`."""
    names = sorted(choices)
    if close := get_close_matches(word, names, n=3, cutoff=0.7):
        return f"Use {' or '.join(close)} if that is what you meant"
    if not names:
        return "Remove it"
    return f"Choose from: {', '.join(names[:20])}{', ...' if len(names) > 20 else ''}"


def some(names: Iterable[object], most: int = 5) -> str:
    """A list cut to a length that fits in a message."""
    texts = [str(name) for name in names]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def require_extra(extra: str, *modules: str) -> None:
    """Refuse to go on without the `modules` that an optional part of Perenne needs."""
    if missing := [name for name in modules if find_spec(name) is None]:
        message = f"this needs the extra {extra!r}, which brings {' and '.join(missing)}"
        remedy = f'Run pip install ".[{extra}]" in a checkout of Perenne'
        raise PerenneError(Problem(message, remedy))
