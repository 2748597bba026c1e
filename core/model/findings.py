"""What a check has to say of a plan."""

from collections.abc import Callable
from datetime import date
from typing import Any, Literal, TypeAlias

from attrs import evolve, field, frozen

from perenne.core.arrays import cents
from perenne.core.notices import Notice
from perenne.core.rules.reader import LawReader
from perenne.core.shapes import Hidden, Shaped

Kind: TypeAlias = Literal[
    "breach",  # unlawful
    "lost_exemption",  # the employer's payments count as pay
    "lost_advantage",  # lawful, but dearer than it need be
    "undetermined",  # wanting a fact, or turning on a reading
    "upcoming",  # a breach or a lost exemption from a later date
]
FAULTS: tuple[Kind, ...] = ("breach", "lost_exemption")


def phrase(template: str, /, **values: Any) -> Notice:
    """Words with no full stop, which a report can translate. A value may be a phrase itself."""
    return Notice(template, values)


@frozen
class Finding(Shaped):
    """`remedy` is the smallest change that mends it, or the fact to give.

    `euros` is what it costs in a year, as the study counts it; `euros_otherwise`, what it would
    under the other reading of an undetermined point. `at_stake` names the employer's payments
    whose exemption turns on it.

    `wording` is the message and the remedy for a report: phrases, with no one's own figures.
    """

    kind: Kind
    rule: str
    reference: str
    message: str
    remedy: str
    found: float | str | None = None
    required: float | str | None = None
    grid: str | None = None
    people: tuple[str, ...] = ()
    wording: Hidden[tuple[Notice, Notice] | None] = field(default=None, eq=False, repr=False)
    euros: float | None = None
    euros_otherwise: float | None = None
    reassessment: float | None = None
    reassessment_reduced: float | None = None
    reassessment_years: float | None = None
    at_stake: Hidden[tuple[str, ...]] = ()

    @property
    def is_fault(self) -> bool:
        """Whether it must be mended now."""
        return self.kind in FAULTS

    def adding(self, words: Notice) -> "Finding":
        """The same, with one more sentence in its message."""
        return self._reworded(lambda first: phrase("{first}. {second}", first=first, second=words))

    def coming(self, day: date) -> "Finding":
        """A fault found on a later day, as it stands today: with no past to reassess."""
        past: dict[str, Any] = {f"reassessment{part}": None for part in ("", "_reduced", "_years")}
        later = evolve(self, kind="upcoming", **past)
        return later._reworded(lambda said: phrase("From {day}: {message}", day=day, message=said))

    def _reworded(self, change: Callable[[Notice | str], Notice]) -> "Finding":
        wording = self.wording and (change(self.wording[0]), self.wording[1])
        return evolve(self, message=f"{change(self.message.removesuffix('.'))}.", wording=wording)


@frozen
class Reminder(Shaped):
    """A duty that turns on a fact which no study holds."""

    rule: str
    reference: str
    message: str
    french: Hidden[str]
    unconfirmed: bool


@frozen
class Floor:
    """A grid's low-risk share while more than `above` years remain, and the least allowed.

    Funds that cannot be classed are not in `held`.
    """

    grid: str
    above: float
    held: float
    minimum: float


@frozen
class Audit:
    """Gathers findings under the law of one date, each with the reference of its rule."""

    law: LawReader
    on: date
    findings: list[Finding] = field(factory=list)

    def value(self, rule: str, *keys: Any) -> Any:
        return self.law.value(rule, self.on, *keys)

    def applies(self, rule: str) -> bool:
        return bool(self.law.applies(rule, self.on))

    def note(
        self,
        kind: Kind,
        rule: str,
        message: str,
        remedy: str,
        found: float | str | None = None,
        required: float | str | None = None,
        /,
        **values: Any,
    ) -> None:
        """`message` and `remedy` are templates over `found`, `required`, `on` and `values`.

        Some values also describe the finding: its prices, `euros` and `euros_otherwise`; its
        `grid`; the `people` concerned; the exemptions `at_stake`; the `formula` that gave the
        limit; and a `personal` message and remedy, whose figures no report may show.
        """
        people, personal = values.pop("people", ()), values.pop("personal", None)
        at_stake = tuple(values.pop("at_stake", ()))
        prices = values.pop("euros", None), values.pop("euros_otherwise", None)
        price, other = (None if euros is None else float(cents(euros)) for euros in prices)
        reference = values.pop("reference", "") or self._reference(rule, values.pop("formula", ""))
        values |= {"found": found, "required": required, "on": self.on}
        wording = Notice(message, values), Notice(remedy, values)
        message, remedy = (f"{words}." for words in personal or wording)
        found, required = (round(x, 8) if isinstance(x, float) else x for x in (found, required))
        facts = found, required, values.get("grid"), people
        told = kind, rule, reference, message, remedy, *facts, wording, price, other
        self.findings.append(Finding(*told, at_stake=at_stake))

    def _reference(self, rule: str, formula: str | None) -> str:
        if formula and not (used := self.law.in_force(formula, self.on)).is_stock:
            return used.formula.reference
        values = self.law.source.rule(rule).values
        cited = next((value for value in reversed(values) if value.start <= self.on), None)
        # A rule that is not yet in force is cited by its first text.
        return (cited or values[0]).reference if values else "Aucun texte connu à cette date"
