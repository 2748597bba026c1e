"""Warnings: what a computation had to assume, for the result to say so."""

from collections.abc import Iterable, Mapping
from typing import Any

from attrs import evolve, field, frozen

from perenne.core.errors import some


@frozen
class Bilingual:
    """Words that a ruleset gives in both languages, as a value of a notice."""

    en: str
    fr: str

    def __str__(self) -> str:
        return self.en


@frozen
class Notice:
    """A warning, kept as template and values so that a report can translate it.

    `people` are the ids concerned. They stay out of `sentence`, for reports that show no one.
    A note leaves the user nothing to mend, as that a legal amount had to be projected.
    """

    template: str
    values: Mapping[str, Any] = field(factory=dict)
    people: tuple[str, ...] = ()
    is_note: bool = False

    def about(self, people: Iterable[object] | None) -> "list[Notice]":
        """Itself for these ids, or nothing if there are none. None is for no one in particular."""
        if people is None:
            return [self]
        ids = tuple(map(str, people))
        return [evolve(self, people=ids)] if ids else []

    @property
    def sentence(self) -> str:
        return self.template.format(**self.values)

    def __str__(self) -> str:
        return f"{self.sentence} Concerns: {some(self.people)}." if self.people else self.sentence


def merge(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """One notice for each sentence, with all the people that it concerns."""
    first: dict[str, Notice] = {}
    people: dict[str, dict[str, None]] = {}
    for notice in notices:
        first.setdefault(notice.sentence, notice)
        people.setdefault(notice.sentence, {}).update(dict.fromkeys(notice.people))
    return tuple(evolve(n, people=tuple(people[key])) for key, n in first.items())
