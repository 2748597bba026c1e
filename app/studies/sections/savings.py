"""Two curves for each employee: replacement against their own saving, and capital by year."""

from typing import Annotated, Any

import numpy as np
from attrs import frozen

from perenne.core.actuarial.kernels import Kernels
from perenne.core.arrays import Floats, Mask, Texts, round_half_up
from perenne.core.shapes import Hidden, Key, Shaped, Shown
from perenne.studies.benefits.capital import QUANTILES, quantiles
from perenne.studies.benefits.saving_needed import payments_at
from perenne.studies.columns import rows_of
from perenne.studies.pensions.atypical import mean_of
from perenne.studies.projection import Projection

RATES = np.arange(11) / 100
# The curves hold thirty times as many quantiles as the employees' table, so they take a sample.
_MOST_SCENARIOS = 2000


@frozen(eq=False)
class SavingsCurves(Shaped):
    ids: Hidden[Texts]
    category: Hidden[Texts]
    in_means: Hidden[Mask]
    scenarios: int
    replacement: Hidden[Floats]  # people × RATES × QUANTILES
    capital: Hidden[Floats]  # people × years from 0 × QUANTILES; NaN after the year of retirement

    @property
    def rates(self) -> Shown[list[float]]:
        return list(RATES.tolist())

    @property
    def everyone(self) -> Annotated[dict[str, Any], Key(shape="SavingsGroup")]:
        return self._group(np.ones(len(self.ids), dtype=bool))

    @property
    def categories(self) -> Annotated[list[dict[str, Any]], Key(shape="SavingsGroup", write=list)]:
        names = np.unique(self.category).tolist()
        return [{"category": name, **self._group(self.category == name)} for name in names]

    @property
    def employees(self) -> Annotated[list[dict[str, Any]], Key(shape="OwnCurves", write=list)]:
        return [
            {
                "id": name,
                "replacement": _by_level(replacement),
                "capital": _by_level(capital[~np.isnan(capital[:, 0])]),
            }
            for name, replacement, capital in zip(
                self.ids.tolist(), self.replacement, self.capital, strict=True
            )
        ]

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


def compute(projection: Projection) -> SavingsCurves:
    people, kernel = projection.study.workforce, projection.kernel.sample(_MOST_SCENARIOS)
    opening = projection.held
    replacement = _replacement(projection, kernel, opening).round(6)

    payments = projection.contributions.total_paid_in
    capital = np.full((len(people), projection.years + 1, len(QUANTILES)), np.nan)
    for year, rows, balance in kernel.balances(payments, projection.horizon, opening):
        capital[rows, year] = quantiles(balance.astype(np.float32))  # which sorts twice as fast
    return SavingsCurves(
        people.ids,
        people.category,
        projection.in_means,
        kernel.scenarios,
        replacement,
        round_half_up(capital),
    )


def _replacement(projection: Projection, kernel: Kernels, opening: Floats) -> Floats:
    size, pensions = len(opening), projection.pensions
    yearly = np.stack([payments_at(projection, np.full(size, rate)) for rate in RATES], axis=1)
    held, done = opening[:, None].repeat(len(RATES), axis=1), 0
    ranges = np.empty((size, len(RATES), len(QUANTILES)))
    for rows, capital in kernel.capitals(yearly, projection.horizon, held):
        ranges[rows] = quantiles(capital.astype(np.float32))
        projection.progress("Drawing savings curves", done := done + len(rows), size)
    pension = projection.mandatory_pension
    income = pension[:, None, None] + ranges / projection.annuity_price[:, None, None]
    return np.asarray(income / pensions["final_salary"][:, None, None])
