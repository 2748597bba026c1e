"""Cost and outcome as linear functions of the levers: the abondement, then each rate.

Payments and costs are exactly linear within the social envelope. A quantile of a sum is not quite
the sum of the quantiles, nor is tax quite proportional, so a solution is then projected in full.
"""

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, Ints, ratio, round_down
from perenne.core.model.plan_law import abondement_cap
from perenne.studies.sections.design.appraisal import Appraiser
from perenne.studies.sections.design.terms import Terms

# Trial terms: small enough to stay within caps and envelopes, large enough to drown the
# rounding of tax to the euro.
_ABONDEMENT, _RATE = 1000.0, 0.02


@frozen(eq=False)
class Envelope:
    """The social envelope of all who get one rate: rate ≤ `heights` − `slopes` × abondement."""

    heights: Floats
    slopes: Floats

    @classmethod
    def of(cls, heights: Floats, slopes: Floats) -> "Envelope":
        """Of a line for each person and year, the few that are ever the lowest."""
        kept = [np.lexsort((-slopes, heights))[0]] if len(heights) else []
        while kept and len(steeper := np.flatnonzero(slopes > slopes[kept[-1]] * (1 + 1e-9))):
            meets = (heights[steeper] - heights[kept[-1]]) / (slopes[steeper] - slopes[kept[-1]])
            if heights[kept[-1]] - slopes[kept[-1]] * meets.min() < 1e-12:
                break
            first = steeper[meets <= meets.min() + 1e-6]
            kept.append(first[slopes[first].argmax()])
        return cls(heights[kept], slopes[kept])

    @property
    def highest_rate(self) -> float:
        return float(self.heights.min(initial=np.inf))

    @property
    def filled_by(self) -> float:
        """The abondement that leaves no room for any rate."""
        falling = self.slopes > 0
        return float((self.heights[falling] / self.slopes[falling]).min(initial=np.inf))


@frozen(eq=False)
class LinearModel:
    """Each array gives what one unit of each lever adds."""

    categories: list[str]
    lever: Ints  # that of each category's rate
    budget: Floats
    commitment: Floats
    net_income: Floats
    gain: Floats  # in replacement: categories × levers
    base: Floats  # each category's replacement without the employer's money; NaN if it has none
    envelopes: list[Envelope]  # of each rate

    def replacement(self, levers: Floats) -> Floats:
        return np.asarray(self.base + self.gain @ levers)

    def asking(self, levels: Floats | float) -> Floats:
        """These levels, for the categories that have a replacement rate."""
        return np.where(np.isnan(self.base), np.nan, levels)

    def terms(self, levers: Floats) -> Terms:
        rates = dict(zip(self.categories, levers[self.lever].tolist(), strict=True))
        return Terms(float(levers[0]), rates)

    def corrected(self, levers: Floats, replacement: Floats) -> "LinearModel":
        """Made exact at `levers`, given what the full projection found there."""
        added = self.gain @ levers
        factor = np.where(added > 1e-9, ratio(replacement - self.base, added), 1)
        return evolve(self, gain=self.gain * factor[:, None])


def rounded(levers: Floats) -> Floats:
    """Down, so as to pass no limit: the abondement to the cent, rates to a millionth of a point."""
    levers = np.where(levers < 1e-7, 0, levers)  # the solver's dust
    return np.append(round_down(levers[0] + 1e-4, 2), round_down(levers[1:] + 1e-10, 8))


def _trial_abondement(staff: Appraiser, cap: float) -> float:
    """Where a later cap makes a large abondement cheaper by the euro, the largest within reach."""
    projection, goal = staff.projection, staff.projection.study.goal
    most = min(cap, goal.max_abondement or cap, (goal.budget or np.inf) / len(staff.group))
    caps = abondement_cap(projection.study.plan, projection.payroll, projection.law.aside())
    return most if staff.falls_short(caps, most).any() else min(_ABONDEMENT, cap) or 1.0


def linearise(staff: Appraiser, cap: float) -> LinearModel:
    by_category, count = staff.projection.study.goal.by_category, len(staff.categories)
    lever = np.arange(count) + 1 if by_category else np.ones(count, dtype=np.int64)
    own_lever, trial = lever[staff.group], _trial_abondement(staff, cap)
    room = staff.without_employer.envelopes.social
    abondement, mandatory = staff.paid(trial, 0), staff.paid(0, _RATE)
    # Pay so high that even the trial rate passes its envelope is charged as if it did not.
    exempt = mandatory.mandatory_employer - mandatory.social_excess
    whole = ratio(mandatory.mandatory_employer, exempt)
    # One that is not exempt at all keeps the charges of pay.
    is_pay = exempt <= 0
    mandatory = evolve(
        mandatory,
        forfait_social=mandatory.forfait_social * whole,
        mandatory_levies=(mandatory.mandatory_levies - mandatory.excess_levies) * whole
        + mandatory.excess_levies * is_pay,
        excess_charges=mandatory.excess_charges * is_pay,
    )

    def by_lever(of_abondement: Floats, of_rate: Floats) -> Floats:
        rates = np.bincount(own_lever - 1, of_rate) / _RATE
        return np.append(of_abondement.sum() / trial, rates)

    payments = [staff.own, abondement.from_employer, mandatory.from_employer]
    (own, per_abondement, per_rate), income = staff.project(payments, [abondement, mandatory])
    gain = np.zeros((count, lever.max() + 1))
    gain[:, 0] = staff.means(per_abondement) / trial
    gain[np.arange(count), lever] = staff.means(per_rate) / _RATE

    # What a euro of abondement takes of the envelope is for the law to say.
    used = (room - staff.paid(1.0, 0).envelopes.social).round(9)
    pay = mandatory.mandatory_employer / _RATE
    cells = [(own_lever == rank)[:, None] & (pay > 0) for rank in range(1, lever.max() + 1)]
    return LinearModel(
        staff.categories,
        lever,
        budget=by_lever(
            *map(staff.first_year, (abondement.abondement, mandatory.mandatory_employer))
        ),
        commitment=by_lever(staff.commitments(abondement), staff.commitments(mandatory)),
        net_income=by_lever(*income),
        gain=np.nan_to_num(gain),
        base=staff.means(staff.projection.mandatory_replacement + own),
        envelopes=[Envelope.of(room[at] / pay[at], used[at] / pay[at]) for at in cells],
    )
