"""Running a step of the law on many dates, each under the formula then in force."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, Mask
from perenne.core.errors import LawError
from perenne.core.rules.formulas import REPLACED, Enacted

CANCELLED = (
    "From {start}, the formula {formula} of the plugin {plugin} sets aside that of {other}. If "
    "that is meant, add {other} to what it requires; if not, have it call `replaced`."
)
_ANY_AMOUNT = 1e12  # stands for no limit: infinity times a year without pay is not a number


def ranks_on(chain: tuple[Enacted, ...], days: Dates) -> Ints:
    """The rank of each day's formula. The first also stands for the days before it."""
    starts = np.array([one.start for one in chain[1:]], dtype="datetime64[D]")
    return np.asarray(starts.view(np.int64).searchsorted(days.view(np.int64), "right"))


def bound(one: Enacted, seen: Callable[[Enacted], None]) -> Callable[..., Any]:
    """Its function, given the one beneath if it asks for it. Each that runs is `seen`."""

    def run(*arguments: Any) -> Any:
        seen(one)
        function = one.formula.run
        if one.builds_on:
            function = partial(function, **{REPLACED: bound(one.builds_on, seen)})
        return function(*arguments)

    return run


def as_figures(
    found: Any, shape: tuple[int, ...], one: Enacted, when: Mask, count: int | None
) -> Floats:
    """A formula's answer in the shape asked for. Only the cells of `when` have to be sound."""
    if count is not None:
        # Each is spread apart, or two values would pass for two people's.
        if not np.iterable(found) or len(found := list(found)) != count:
            raise LawError(one.fault(f"it gave {found!r:.40}", f"Return {count} values"))
        return np.array([as_figures(part, shape, one, when, None) for part in found])
    try:
        figures = np.broadcast_to(np.asarray(found, dtype=float), shape)
    except (TypeError, ValueError):
        given = f"an array of shape {found.shape}" if hasattr(found, "shape") else f"{found!r:.40}"
        fault = one.fault(f"it gave {given}", f"Return numbers that broadcast to {shape}")
        raise LawError(fault) from None
    if one.is_stock:
        return figures
    if (~(figures >= 0) & when).any():
        remedy = "Return a number, nil or more, for each person and date"
        raise LawError(one.fault("it gave nothing, NaN or a negative figure", remedy))
    return np.asarray(np.minimum(figures, _ANY_AMOUNT))
