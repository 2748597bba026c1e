"""What a check has to say of a plan."""

from datetime import date
from typing import Any, Literal, TypeAlias

from attrs import asdict, field, frozen

from perenne.core.rules.reader import LawReader

# Unlawful; lawful, but dearer than it need be; wanting a fact; unlawful from a later date.
Kind: TypeAlias = Literal["breach", "lost_advantage", "undetermined", "upcoming"]


@frozen
class Finding:
    """`remedy` is the smallest change that mends it, or the fact to give."""

    kind: Kind
    rule: str
    reference: str
    message: str
    remedy: str
    found: float | str | None = None
    required: float | str | None = None
    grid: str | None = None
    people: tuple[str, ...] = ()

    def to_data(self) -> dict[str, Any]:
        return asdict(self) | {"people": list(self.people)}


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
        *,
        grid: str | None = None,
        people: tuple[str, ...] = (),
    ) -> None:
        values = self.law.source.rule(rule).values
        cited = next((value for value in reversed(values) if value.start <= self.on), None)
        # A rule that is not yet in force is cited by its first text.
        reference = (cited or values[0]).reference if values else "No text known on this date"
        found, required = (round(x, 8) if isinstance(x, float) else x for x in (found, required))
        self.findings.append(
            Finding(
                kind, rule, reference, f"{message}.", f"{remedy}.", found, required, grid, people
            )
        )
