"""Points earned year by year.

One Arrco point became one Agirc-Arrco point, so the `agirc_arrco` rules run on through the
merger. Cadres' Agirc points are kept apart, under the `agirc` rules, and converted.
"""

from collections.abc import Mapping

import numpy as np
from attrs import frozen

from perenne.core.arrays import Dates, Floats, ratio, round_half_up
from perenne.core.dates import new_year
from perenne.core.pensions.careers import KEPT_WHOLE, Spells
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.points import Agreed, at_legal_rates, bought, in_paid_years
from perenne.core.rules.reader import LawReader
from perenne.regimes.agirc_arrco import rates

STATUSES = ("non-cadre", "cadre")


@frozen(eq=False)
class Points:
    """Points by year (people × years). Agirc's are not converted."""

    years: Dates
    arrco: Floats
    agirc: Floats
    tranche_c: Floats  # those of `agirc` that keep their age reduction at the full rate

    def __add__(self, other: "Points") -> "Points":
        arrco, agirc = self.arrco + other.arrco, self.agirc + other.agirc
        return Points(self.years, arrco, agirc, self.tranche_c + other.tranche_c)

    def rounded(self, claim: Claim) -> "Points":
        decimals = int(claim.law.value("agirc_arrco.points.decimals", claim.on.max()))
        parts = (self.arrco, self.agirc, self.tranche_c)
        return Points(self.years, *(round_half_up(p, decimals) if p.any() else p for p in parts))


def earn(claim: Claim) -> Points:
    """The points that pay bought before the start."""
    careers = claim.record.careers
    share = careers.share_before(claim.start)
    work = {s: careers.assessed([s]).scaled(share) for s in STATUSES if s in careers.spells}
    full_time = months_guaranteed(claim) * share if "cadre" in work else careers.blank()
    return on_pay(claim, work, full_time, is_work=True)


def on_pay(claim: Claim, work: Mapping[str, Spells], full_time: Floats, is_work: bool) -> Points:
    """Points on pay by status. `full_time` are the months for which a cadre has the guarantee.

    Only work is at the employer's own rates.
    """
    law, careers = claim.law, claim.record.careers
    on = new_year(careers.years)
    arrco, agirc, tranche_c = careers.blank(), careers.blank(), careers.blank()
    for status, whole in work.items():
        rows = np.flatnonzero(whole.pay.any(axis=1))
        spells = Spells(whole.pay[rows], whole.months[rows])
        agreed = rates.agreed(claim, rows) if is_work else at_legal_rates
        earned = law.figures("agirc_arrco.points", on, spells.pay.shape, spells, status, agreed, on)
        arrco[rows] += earned * (spells.pay > 0)
        if status == "cadre":
            agirc[rows], tranche_c[rows] = _agirc(spells, full_time[rows], on, law, agreed)
    return Points(on, arrco, agirc, tranche_c).rounded(claim)


def for_pay(spells: Spells, status: str, agreed: Agreed, on: Dates, law: LawReader) -> Floats:
    """`spells.pay` is people × years, and `on` the first day of each year."""
    return bought("agirc_arrco", spells, on, law, status, agreed=agreed)


def _agirc(
    cadre: Spells, full_time: Floats, on: Dates, law: LawReader, agreed: Agreed
) -> tuple[Floats, Floats]:
    spells = Spells(cadre.pay * law.applies("agirc.contractual_rate", on), cadre.months)
    tranche_b = bought("agirc", spells, on, law, "tranche_b", agreed=agreed)
    tranche_c = bought("agirc", spells, on, law, "tranche_c", agreed=agreed)
    reduced = in_paid_years("agirc.tranche_c_keeps_reduction", spells.pay, on, law)
    least = guaranteed(spells.pay, full_time, on, law)
    return np.maximum(tranche_b, least) + tranche_c, tranche_c * reduced


def months_guaranteed(claim: Claim) -> Floats:
    """A cadre's months of each year, as of full time."""
    careers = claim.record.careers
    time = careers.working_time(claim.workforce)
    if (kept := careers.facts.get(KEPT_WHOLE)) is not None:
        time = np.where(kept, 1, time)
    return careers.spells["cadre"].months * time


def guaranteed(pay: Floats, full_time: Floats, on: Dates, law: LawReader) -> Floats:
    """The GMP: the least number of points that a cadre earned on tranche B, pro rata to time."""
    yearly = in_paid_years("agirc.guaranteed_points", pay, on, law, otherwise=0)
    return yearly / 12 * full_time * (pay > 0)


def as_stated(points: Points, claim: Claim, conversion: Floats) -> Points:
    """Points scaled so that those earned by a statement's date are the statement's.

    The career still gives their spread over time, which the child bonus depends on.
    """
    stated = claim.workforce.numbers("points")
    if np.isnan(stated).all():
        return points
    record = claim.record
    earlier = ratio(
        record.careers.share_before(np.minimum(record.statement_month, claim.start)),
        record.careers.share_before(claim.start),
    )
    counted = ((points.arrco + points.agirc * conversion[:, None]) * earlier).sum(axis=1)
    gap = np.nan_to_num(stated - counted)
    scale = 1 + ratio(gap, counted)[:, None] * earlier
    arrco = points.arrco * scale
    # With no career behind it, a statement's points are placed in the year that it ends on.
    rows = np.flatnonzero((counted == 0) & (gap > 0))
    last_month = np.minimum(record.statement_month, claim.start)[rows] - 1
    years = last_month // 12 - record.careers.years[0]
    arrco[rows, np.clip(years, 0, arrco.shape[1] - 1)] += gap[rows]
    return Points(points.years, arrco, points.agirc * scale, points.tranche_c * scale)
