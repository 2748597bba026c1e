"""Each employee's capital at retirement over the scenarios, and whose money it comes from."""

import numpy as np
from attrs import frozen

from perenne.core.actuarial import sampling
from perenne.core.arrays import Floats
from perenne.core.model.plan import MONTHS_IN
from perenne.studies.benefits.saving_needed import RateSearch, effort
from perenne.studies.columns import Columns
from perenne.studies.projection import Projection

QUANTILES = {"low": 0.025, "median": 0.5, "high": 0.975}
_LEVELS = tuple(QUANTILES.values())


def quantiles(capital: Floats) -> Floats:
    """The `QUANTILES` of each row."""
    return sampling.quantiles(capital, _LEVELS)


@frozen(eq=False)
class Saved:
    """What the scenarios give. Ranges are people × `QUANTILES`."""

    capital: Floats
    errors: Floats  # of sampling
    parts: dict[str, Floats]  # the capital from each of `_parts`
    columns: Columns  # on the chance of a loss, and on the saving needed


def _parts(projection: Projection) -> dict[str, tuple[Floats, Floats]]:
    """Other payments than a saver's whole, each with the balance that it starts from."""
    saver, other, held = projection.contributions, projection.without_saving, projection.held
    return {
        "employer": (saver.from_employer, 0 * held),
        "non_saver": (other.total_paid_in, held),
        "non_saver_employer": (other.from_employer, 0 * held),
    }


def at_retirement(projection: Projection) -> Saved:
    horizon, paid = projection.horizon, projection.contributions
    payments = paid.total_paid_in
    target, held = projection.study.goal.replacement, projection.held
    search = None if target is None else RateSearch(projection, target, payments)
    # Most plans make two of the parts alike, or one nil, and each costs a sort of every scenario.
    streams, ranks, others = [(payments, held)], {}, _parts(projection)
    for name, part in others.items():
        if part[0].any() or part[1].any():
            same = (n for n, seen in enumerate(streams) if all(map(np.array_equal, seen, part)))
            if (rank := next(same, len(streams))) == len(streams):
                streams.append(part)
            ranks[name] = rank
    count = len(streams)
    streams += [(search.streams[:, 1], 0 * held)] if search else []
    yearly, opening = (np.stack(layer, axis=1) for layer in zip(*streams, strict=True))

    # A loss is a capital short of what was held and paid in by at least half a cent.
    inflation, own = projection.study.assumptions.inflation, payments - paid.from_employer
    losses = {
        "loss_probability": _worth(projection, payments, 0.0),
        "loss_probability_real": _worth(projection, payments, inflation),
        "own_loss_probability_real": _worth(projection, own, inflation),
    }
    break_even = np.column_stack(list(losses.values())) - 0.005
    ranges, loss = np.empty((count, len(horizon), len(QUANTILES))), np.empty(break_even.shape)
    errors, done = np.empty(ranges.shape[1:]), 0
    for rows, capital in projection.kernel.capitals(yearly, horizon, opening):
        ranges[0, rows], errors[rows] = sampling.quantiles_with_errors(capital[:, 0], _LEVELS)
        # They serve only as shares of pay, and 32 bits sort twice as fast.
        ranges[1:, rows] = quantiles(capital[:, 1:count].astype(np.float32)).swapaxes(0, 1)
        short = capital[:, :1] < break_even[rows, :, None]
        loss[rows] = np.count_nonzero(short, axis=-1) / capital.shape[-1]
        if search:
            search.observe(rows, capital[:, ::count])
        projection.progress("Projecting savings", done := done + len(rows), len(horizon))
    parts = dict.fromkeys(others, np.zeros(errors.shape))
    parts |= {name: np.minimum(ranges[rank], ranges[0]) for name, rank in ranks.items()}
    columns = dict(zip(losses, loss.T, strict=True))
    columns |= effort(projection, search.rates() if search else None)
    return Saved(ranges[0], errors, parts, columns)


def _worth(projection: Projection, payments: Floats, rate: float) -> Floats:
    """What is held and these yearly payments, each raised by `rate` a year until retirement."""
    apart, starts = MONTHS_IN[projection.study.plan.frequency], 12 * np.arange(projection.years)
    horizons, rows = np.unique(projection.horizon, return_inverse=True)
    each_euro = np.zeros((len(horizons), len(starts)))
    for month in range(0, 12, apart):
        left = horizons[:, None] - starts - month  # as a period begins; it is paid at its end
        share, after = np.clip(left, 0, apart) / 12, np.maximum(left - apart, 0) / 12
        each_euro += share * (1 + rate) ** after
    held = projection.held * (1 + rate) ** (projection.horizon / 12)
    return np.asarray(held + (payments * each_euro[rows]).sum(axis=1))
