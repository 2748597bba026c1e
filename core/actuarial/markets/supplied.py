"""Scenarios that an insurer supplies, replayed as they are."""

from collections.abc import Iterator

from attrs import frozen

from perenne.core.actuarial.markets import Market
from perenne.core.arrays import Floats
from perenne.core.errors import InputError, Problem

SCENARIO_FILE = "scenario-file"


@frozen
class ScenarioFile:
    """A yearly return is spread evenly over its months. The seed plays no part."""

    name: str = SCENARIO_FILE

    def growth(self, market: Market, wanted: list[str]) -> Iterator[dict[str, Floats]]:
        given = market.supplied
        if given is None:
            remedy = 'Name the file, as market = "scenarios.csv"'
            raise InputError(Problem("has no scenarios", remedy, field="assumptions.market"))
        (periods, count), apart = given.shape, given.months_apart
        first = market.first_month if given.first_month is None else given.first_month
        last, needed = first + periods * apart - 1, market.first_month + market.months - 1
        faults = [
            (f"has no column for the asset {name}", "Add one")
            for name in wanted
            if name not in given.growth
        ]
        if market.scenarios > count:
            faults.append((f"has {count:,} scenarios", "Ask for no more in assumptions.scenarios"))
        if first > market.first_month:
            faults.append((f"starts in {_named(first)}", f"Start by {_named(market.first_month)}"))
        if last < needed:
            remedy = f"Continue it to {_named(needed)}, the last month that anyone works"
            faults.append((f"ends in {_named(last)}", remedy))
        if faults:
            raise InputError(*(Problem(*fault, given.file) for fault in faults))
        return (
            {
                name: given.growth[name][month // apart, : market.scenarios] ** (1 / apart)
                for name in wanted
            }
            for month in range(market.first_month - first, needed - first + 1)
        )


def _named(month: int) -> str:
    return f"{month // 12}-{month % 12 + 1:02}"
