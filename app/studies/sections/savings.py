"""Two curves for each employee: replacement against their own saving, and capital by year."""

from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.actuarial.accumulation import Kernel
from perenne.core.arrays import Floats, Mask, Texts, round_half_up
from perenne.studies.benefits.capital import QUANTILES, quantiles
from perenne.studies.benefits.saving_needed import payments_at
from perenne.studies.columns import rows_of
from perenne.studies.pensions.atypical import mean_of
from perenne.studies.projection import Projection

RATES = np.arange(11) / 100
# The curves hold thirty times as many quantiles as the employees' table, so they take a sample.
_MOST_SCENARIOS = 2000


@frozen(eq=False)
class Savings:
    ids: Texts
    category: Texts
    in_means: Mask
    scenarios: int
    replacement: Floats  # people × RATES × QUANTILES
    capital: Floats  # people × years from 0 × QUANTILES; NaN after the year of retirement

    def groups(self) -> dict[str, Any]:
        """Mean curves, for everyone and by category."""
        names = np.unique(self.category).tolist()
        return {
            "everyone": self._group(np.ones(len(self.ids), dtype=bool)),
            "categories": [{"category": n, **self._group(self.category == n)} for n in names],
        }

    def to_data(self) -> dict[str, Any]:
        return {
            "rates": RATES.tolist(),
            "scenarios": self.scenarios,
            **self.groups(),
            "employees": [
                {
                    "id": name,
                    "replacement": _by_level(replacement),
                    "capital": _by_level(capital[~np.isnan(capital[:, 0])]),
                }
                for name, replacement, capital in zip(
                    self.ids.tolist(), self.replacement, self.capital, strict=True
                )
            ],
        }

    def _group(self, who: Mask) -> dict[str, Any]:
        counted = who & self.in_means
        savers = self.capital[counted if counted.any() else who]
        headcount = (~np.isnan(savers[..., 0])).sum(axis=0)
        years = np.flatnonzero(headcount)
        capital = round_half_up(np.nanmean(savers[:, years], axis=0))
        replacement = mean_of(self.replacement, counted).round(6)
        return {
            "headcount": int(who.sum()),
            "replacement": rows_of({"rate": RATES, **_by_level(replacement)}),
            "capital": rows_of(
                {"year": years, "headcount": headcount[years], **_by_level(capital)}
            ),
        }


def _by_level(ranges: Floats) -> dict[str, list[float]]:
    return dict(zip(QUANTILES, ranges.T.tolist(), strict=True))


def compute(projection: Projection) -> Savings:
    people, kernel = projection.study.workforce, projection.kernel.sample(_MOST_SCENARIOS)
    opening = projection.held
    replacement = _replacement(projection, kernel, opening).round(6)

    payments = projection.contributions.total_paid_in
    capital = np.full((len(people), projection.years + 1, len(QUANTILES)), np.nan)
    for year, rows, balance in kernel.balances(payments, projection.horizon, opening):
        capital[rows, year] = quantiles(balance.astype(np.float32))  # which sorts twice as fast
    return Savings(
        people.ids,
        people.category,
        projection.in_means,
        kernel.scenarios,
        replacement,
        round_half_up(capital),
    )


def _replacement(projection: Projection, kernel: Kernel, opening: Floats) -> Floats:
    size, pensions = len(opening), projection.pensions
    yearly = np.stack([payments_at(projection, np.full(size, rate)) for rate in RATES], axis=1)
    held, done = opening[:, None].repeat(len(RATES), axis=1), 0
    ranges = np.empty((size, len(RATES), len(QUANTILES)))
    for rows, capital in kernel.capitals(yearly, projection.horizon, held):
        ranges[rows] = quantiles(capital.astype(np.float32))
        projection.progress("Drawing savings curves", done := done + len(rows), size)
    pension = pensions["base_pension"] + pensions["complementary_pension"]
    income = pension[:, None, None] + ranges / projection.annuity_price[:, None, None]
    return np.asarray(income / pensions["final_salary"][:, None, None])
