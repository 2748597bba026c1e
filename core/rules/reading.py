"""A value as it was used."""

from datetime import date
from typing import Annotated, Literal

from attrs import frozen

from perenne.core.rules.rule import Rule, Value
from perenne.core.shapes import Shaped, parts


@frozen
class Reading(Shaped):
    """Past what is known of it, a value was held, or projected by an assumption."""

    rule: Annotated[Rule, parts("name as rule", "title")]
    value: Annotated[Value, parts("start as from", "reference", "plugin", "unconfirmed")]
    status: Literal["known", "held", "projected"]

    @classmethod
    def of(cls, rule: Rule, index: int, day: date, grows: bool = False) -> "Reading":
        if not rule.is_held(index, day):
            return cls(rule, rule.values[index], "known")
        return cls(rule, rule.values[index], "projected" if grows else "held")
