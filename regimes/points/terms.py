"""One scheme's rules, most of which it may go without."""

from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Dates, Floats
from perenne.core.dates import Months
from perenne.core.pensions.claim import Claim
from perenne.core.rules.reader import LawReader


@frozen
class Terms:
    scheme: str
    law: LawReader

    def has(self, term: str) -> bool:
        return f"{self.scheme}.{term}" in self.law.source.rules

    def setting(self, term: str, otherwise: Any = None) -> Any:
        """What shapes the scheme and does not vary with time: the rule's latest value."""
        rule = self.law.source.rules.get(f"{self.scheme}.{term}")
        return (
            self.law.value(rule.name, rule.values[-1].start) if rule and rule.values else otherwise
        )

    def number(self, term: str, on: Dates, *keys: Any, otherwise: float) -> Floats:
        if not self.has(term):
            return np.full(len(on), float(otherwise))
        return self.law.number(f"{self.scheme}.{term}", on, *keys, otherwise=otherwise)

    def month_at(self, term: str, claim: Claim) -> Months | None:
        """When people reach an age. The term names the rule of that age, by birth date."""
        if (rule := self.setting(term)) is None:
            return None
        return claim.record.month_at_age(self.law.age(rule, claim.on, claim.workforce.birth_date))
