"""A value as it was used."""

from datetime import date
from typing import Any, Literal

from attrs import frozen

from perenne.core.rules.rule import Rule, Value


@frozen
class Reading:
    """Past what is known of it, a value was held, or projected by an assumption."""

    rule: Rule
    value: Value
    status: Literal["known", "held", "projected"]

    @classmethod
    def of(cls, rule: Rule, index: int, day: date, grows: bool = False) -> "Reading":
        if not rule.is_held(index, day):
            return cls(rule, rule.values[index], "known")
        return cls(rule, rule.values[index], "projected" if grows else "held")

    def to_data(self) -> dict[str, Any]:
        return {
            "rule": self.rule.name,
            "title": self.rule.title,
            "from": self.value.start,
            "reference": self.value.reference,
            "plugin": self.value.plugin,
            "status": self.status,
            "unconfirmed": self.value.unconfirmed,
        }
