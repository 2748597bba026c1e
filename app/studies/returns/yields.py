"""The yields of the points schemes in the law, on a date."""

from datetime import date
from typing import Any

from attrs import asdict, frozen

from perenne.core.actuarial.yields import PointValues
from perenne.core.pensions.affiliation import all_regimes
from perenne.core.rules.law import Law
from perenne.studies.result import Provenance

_TERMS = ("purchase_price", "service_value", "call_rate")


@frozen
class Yields:
    law: Provenance
    on: date
    schemes: dict[str, PointValues]

    def to_data(self) -> dict[str, Any]:
        rows = [
            {"scheme": name, **asdict(point)}
            | {"theoretical_yield": point.theoretical_yield, "real_yield": point.real_yield}
            for name, point in self.schemes.items()
        ]
        return {"on": self.on, "yields": rows, **self.law.to_data()}


def compute_yields(law: Law, on: date | None = None) -> Yields:
    """Of every scheme that has a point's two values and a call rate on that date."""
    reader, on, schemes = law.reader(), on or law.known_on, {}
    for regime in all_regimes(reader):
        rules = [f"{regime.name}.{term}" for term in _TERMS]
        if all(rule in law.rules and reader.applies(rule, on) for rule in rules):
            schemes[regime.name] = PointValues(*(float(reader.number(rule, on)) for rule in rules))
    return Yields(Provenance.of(reader), on, schemes)
