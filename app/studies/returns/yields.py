"""The yields of the points schemes in the law, on a date."""

from datetime import date
from typing import Annotated

from attrs import frozen

from perenne.core.actuarial.yields import PointValues
from perenne.core.pensions.affiliation import all_regimes
from perenne.core.rules.law import Law
from perenne.core.shapes import Hidden, Shaped, Shown, parts
from perenne.studies.result import Provenance, UnderLaw

_TERMS = ("purchase_price", "service_value", "call_rate")
_RESHAPED = "The plugin {plugin} changes how {scheme} grants points, which its yield leaves out."


@frozen
class SchemeYield(Shaped):
    scheme: str
    point: Annotated[PointValues, parts(*_TERMS, "theoretical_yield", "real_yield")]


@frozen
class Yields(Shaped):
    law: UnderLaw
    on: date
    schemes: Hidden[dict[str, PointValues]]

    @property
    def yields(self) -> Shown[list[SchemeYield]]:
        return [SchemeYield(name, point) for name, point in self.schemes.items()]


def compute_yields(law: Law, on: date | None = None) -> Yields:
    """Of every scheme that has a point's two values and a call rate on that date."""
    reader, on, schemes = law.reader(), on or law.known_on, {}
    for regime in all_regimes(reader):
        rules = [f"{regime.name}.{term}" for term in _TERMS]
        if all(rule in law.rules and reader.applies(rule, on) for rule in rules):
            schemes[regime.name] = PointValues(*(float(reader.number(rule, on)) for rule in rules))
        step = f"{regime.name}.points"
        if step in law.formulas and not (used := reader.in_force(step, on)).is_stock:
            reader.warn(_RESHAPED, plugin=used.plugin.name, scheme=regime.name)
    return Yields(Provenance.of(reader), on, schemes)
