"""Black-Scholes parameters from what assets have done."""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats
from perenne.core.model.grid import PriceHistory

_DAYS_A_YEAR = 365.25
_LONG_WEEKEND = 5  # days between two quotes, at Easter
FEWEST_RETURNS = 12


@frozen
class Estimate:
    drift: float
    volatility: float
    years: float  # observed in all

    @classmethod
    def of(cls, log_returns: Floats, years: Floats) -> "Estimate":
        """From returns over intervals of so many `years`, which need not be equal."""
        trend = log_returns.sum() / years.sum()
        variance = (_shocks(log_returns, years) ** 2).sum() / max(len(years) - 1, 1)
        return cls(float(trend + variance / 2), float(np.sqrt(variance)), float(years.sum()))

    @property
    def drift_error(self) -> float:
        """Its standard error, which more frequent prices do not reduce."""
        return float(self.volatility / np.sqrt(self.years))


def estimate(history: PriceHistory) -> Estimate:
    """Quotes up to a few days apart count as evenly spaced: little happens on a weekend."""
    (log_returns,), years = _returns([history])
    return Estimate.of(log_returns, years)


def correlation_of(histories: Sequence[PriceHistory]) -> Floats | None:
    """On the dates that all share, so that the matrix is a possible one. None if too few."""
    log_returns, years = _returns(histories)
    if len(years) < FEWEST_RETURNS:
        return None
    shocks = np.array([_shocks(row, years) for row in log_returns])
    sizes = np.sqrt((shocks**2).sum(axis=1, keepdims=True))
    # An asset that never surprises is correlated with nothing.
    units = shocks / np.where(sizes > 1e-9, sizes, np.inf)
    return np.asarray(np.clip(units @ units.T, -1, 1))


def _returns(histories: Sequence[PriceHistory]) -> tuple[Floats, Floats]:
    """Log returns between the dates that all share, and the length of each interval."""
    dates = sorted(set.intersection(*(set(history.dates) for history in histories)))
    quotes = (dict(zip(history.dates, history.prices, strict=True)) for history in histories)
    prices = np.array([[quote[day] for day in dates] for quote in quotes], dtype=float)
    days = np.diff(np.array([day.toordinal() for day in dates], dtype=float))
    if (short := days <= _LONG_WEEKEND).any():
        days[short] = days[short].mean()
    return np.diff(np.log(prices), axis=1), days / _DAYS_A_YEAR


def _shocks(log_returns: Floats, years: Floats) -> Floats:
    return np.asarray((log_returns - years * log_returns.sum() / years.sum()) / np.sqrt(years))
