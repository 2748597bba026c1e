"""Points earned year by year.

One Arrco point became one Agirc-Arrco point, so the `agirc_arrco` rules run on through the
merger. Cadres' Agirc points are kept apart, under the `agirc` rules, and converted.
"""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Dates, Floats, ratio, round_half_up
from perenne.core.dates import new_year
from perenne.core.pensions.careers import Spells
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.points import bought
from perenne.core.rules.reader import LawReader

STATUSES = ("non-cadre", "cadre")


@frozen(eq=False)
class Points:
    """Points by year (people × years). Agirc's are not converted."""

    years: Dates
    arrco: Floats
    agirc: Floats
    tranche_c: Floats  # those of `agirc` that keep their age reduction at the full rate


def earn(claim: Claim) -> Points:
    law, careers = claim.law, claim.record.careers
    on, share = new_year(careers.years), careers.share_before(claim.start)
    decimals = int(law.value("agirc_arrco.points.decimals", claim.on.max()))
    arrco, agirc, tranche_c = careers.blank(), careers.blank(), careers.blank()
    for status in STATUSES:
        if (whole := careers.spells.get(status)) is None:
            continue
        rows = np.flatnonzero(whole.pay.any(axis=1))
        spells = Spells(whole.pay[rows] * share[rows], whole.months[rows] * share[rows])
        arrco[rows] += bought("agirc_arrco", spells, on, law, status)
        if status == "cadre":
            time = careers.working_time(claim.workforce)[rows]
            agirc[rows], tranche_c[rows] = (
                round_half_up(p, decimals) for p in _agirc(spells, time, on, law)
            )
    return Points(on, round_half_up(arrco, decimals), agirc, tranche_c)


def _agirc(cadre: Spells, time: Floats, on: Dates, law: LawReader) -> tuple[Floats, Floats]:
    spells = Spells(cadre.pay * law.applies("agirc.contractual_rate", on), cadre.months)
    tranche_b = bought("agirc", spells, on, law, "tranche_b")
    tranche_c = bought("agirc", spells, on, law, "tranche_c")
    paid, reduced = spells.pay.any(axis=0), np.zeros(len(on))
    reduced[paid] = law.number("agirc.tranche_c_keeps_reduction", on[paid])
    return np.maximum(tranche_b, guaranteed(spells, time, on, law)) + tranche_c, tranche_c * reduced


def guaranteed(cadre: Spells, time: Floats, on: Dates, law: LawReader) -> Floats:
    """The GMP: the least number of points that a cadre earned on tranche B, pro rata to time."""
    paid, yearly = cadre.pay.any(axis=0), np.zeros(len(on))
    yearly[paid] = law.number("agirc.guaranteed_points", on[paid], otherwise=0)
    return yearly / 12 * cadre.months * time * (cadre.pay > 0)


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
