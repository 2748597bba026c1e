"""The share of pay that each employee must save to reach the goal's replacement rate.

The match makes payments piecewise linear in that share. On one piece, each scenario gives the
share that it needs by a division, and the answer is a quantile of those. Newton's method moves
from piece to piece; most people need only the first, which rides on the study's own projection.
"""

import numpy as np

from perenne.core.arrays import Floats, Ints, Mask, cents, round_up
from perenne.core.model.contributions import Contributions
from perenne.core.model.income import Household, Taxation
from perenne.core.rules.reader import LawReader
from perenne.studies.columns import Columns
from perenne.studies.projection import Projection

_NUDGE = 1e-7  # of the share, to read a piece's slope
_MOST_PASSES = 60
# An abondement that counts as pay bears levies rounded to the cent, which would drown that nudge.
_WIDE_NUDGE, _ROUNDING = 2e-4, 0.03


def saving(projection: Projection, rates: Floats, law: LawReader) -> Contributions:
    """The plan's contributions if each employee saved their own rate, without their cost."""
    payroll = projection.payroll.saving(projection.payroll.pay * rates[:, None], is_trial=True)
    return projection.regime.contributions(projection.study.plan, payroll, law)


def payments_at(projection: Projection, rates: Floats) -> Floats:
    """All that then reaches the plan: people × years."""
    return saving(projection, rates, projection.law.aside()).total_paid_in


class RateSearch:
    """Project `streams`, hand each chunk of capital to `observe`, then ask for `rates`."""

    def __init__(self, projection: Projection, target: float, payments: Floats) -> None:
        pensions, pension, study = (
            projection.pensions,
            projection.mandatory_pension,
            projection.study,
        )
        self._projection = projection
        self._needed = (target * pensions["final_salary"] - pension) * projection.annuity_price
        self._rate = study.saving_rates
        self._step = np.zeros(len(pension))
        paid = projection.contributions
        if not paid.abondement.any():
            paid = saving(projection, self._rate + 0.01, projection.law.aside())
        is_rounded = paid.abondement_taxed.any()
        self._nudge, self._noise = (_WIDE_NUDGE, _ROUNDING) if is_rounded else (_NUDGE, 1e-3)
        self.streams = self._with_slope(payments)

    def observe(self, rows: Ints, capital: Floats) -> None:
        """`capital` is rows × the two streams × scenarios."""
        count, confidence = capital.shape[-1], self._projection.study.goal.confidence
        # So many must succeed for the interpolated quantile of capital to reach the target.
        rank = count - 1 - int((1 - confidence) * (count - 1) + 1e-9)
        steps = (self._needed[rows, None] - capital[:, 0]) / capital[:, 1]
        steps.partition(rank, axis=-1)
        self._step[rows] = steps[:, rank]

    def rates(self) -> Floats:
        """NaN where all of pay would not be enough."""
        projection, size = self._projection, len(self._rate)
        found, pending = np.zeros(size), self._needed > 0
        short, enough = np.full(size, -_NUDGE), np.full(size, 1 + _NUDGE)
        opening = np.column_stack([projection.held, np.zeros(size)])
        for _ in range(_MOST_PASSES):
            rate, step = self._rate, self._step
            short, enough = np.where(step > 0, rate, short), np.where(step > 0, enough, rate)
            tried = np.clip(rate + step, 0, 1)
            payments = payments_at(projection, tried)
            on_piece = self.streams[:, 0] + self.streams[:, 1] * (tried - rate)[:, None]
            exact = np.abs(payments - on_piece).max(axis=1) < self._noise
            found = np.where(pending, np.where(exact, np.maximum(rate + step, 0), enough), found)
            pending &= ~exact & (enough - short > _NUDGE)
            if not pending.any():
                break
            # A match that rises by tiers can throw Newton's method out of its bracket.
            if (astray := pending & ((tried <= short) | (tried >= enough))).any():
                tried = np.where(astray, np.clip((short + enough) / 2, 0, 1), tried)
                payments = payments_at(projection, tried)
            rows = np.flatnonzero(pending & ~self._move(tried, payments))
            if not len(rows):
                continue
            chunks = (self.streams[rows], projection.horizon[rows], opening[rows])
            for chunk, capital in projection.kernel.take(rows).capitals(*chunks):
                self.observe(rows[chunk], capital)
        return np.where(found > 1, np.nan, round_up(found, 6))

    def _move(self, rate: Floats, payments: Floats) -> Mask:
        """Go to another piece, and say whose step is known without a new projection.

        Where the cap grows as pay does, payments change by a multiple of the slope, and so does
        the capital of every scenario.
        """
        before, slope = self.streams[:, 0], self.streams[:, 1]
        self._rate = rate
        self.streams = self._with_slope(payments)
        changes = np.array([payments - before, self.streams[:, 1]])
        shift, scale = multiples = changes.sum(axis=-1) / slope.sum(axis=-1)
        self._step = (self._step - shift) / scale
        return np.asarray(np.abs(changes - multiples[..., None] * slope).max(axis=(0, 2)) < 1e-3)

    def _with_slope(self, payments: Floats) -> Floats:
        slope = (payments_at(self._projection, self._rate + self._nudge) - payments) / self._nudge
        return np.stack([payments, slope], axis=1)


def effort(projection: Projection, rates: Floats | None) -> Columns:
    """What saving these rates means in the first year. Without rates, the columns are blank."""
    study, law = projection.study, projection.law
    people, taxation = study.workforce, law.source.one("perenne_taxation")
    payment, cost, envelope = np.full((3, len(people)), np.nan)
    flag = np.full(len(people), "")
    if rates is not None:
        paid = saving(projection, np.nan_to_num(rates), law.aside())
        payment = np.where(np.isnan(rates), np.nan, paid.voluntary[:, 0])
        net_pay, cost, envelope = _after_tax(projection, taxation, paid)
        flag = np.where(payment > envelope, "above-envelope", "")
        flag = np.where(np.isnan(rates) | (payment > net_pay), "out-of-reach", flag)
    return {
        "voluntary_rate_needed": payment if rates is None else rates,
        "voluntary_payment_needed": cents(payment),
        "voluntary_cost_after_tax": cents(np.where(np.isnan(payment), np.nan, cost)),
        "deduction_envelope": cents(envelope),
        "voluntary_flag": flag,
    }


def _after_tax(projection: Projection, taxation: Taxation, paid: Contributions) -> Floats:
    """Pay net of tax, the payment less the tax that it saves, and the deduction envelope.

    The envelope rests on last year's pay and savings, which are taken to be this year's.
    """
    law, people = projection.law, projection.study.staff
    on = projection.payroll.dates[:1].repeat(len(people))
    if not taxation.covers(on.astype("datetime64[Y]") - np.timedelta64(1, "D"), law).all():
        return np.full((3, len(people)), np.nan)
    home, bonuses = Household.of(people, on), people.numbers("bonus_share", otherwise=0)
    pay = taxation.pay(people.salary, people.status, home, on, law, people.salary * bonuses)
    envelope = projection.regime.deduction_envelope(pay.taxable, paid.occupational[:, 0], on, law)
    deducted = np.minimum(paid.voluntary_deducted[:, 0], envelope)
    tax = taxation.income_tax(np.maximum(pay.reference - deducted, 0), home, on, law)
    return np.array([pay.net - tax, paid.voluntary[:, 0] - (pay.tax - tax), envelope])
