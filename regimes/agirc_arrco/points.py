"""Points earned year by year.

One Arrco point became one Agirc-Arrco point, so the `agirc_arrco` rules run on through the
merger. Cadres' Agirc points are kept apart, under the `agirc` rules, and converted.
"""

from collections import defaultdict

import numpy as np
from attrs import frozen

from perenne.core.arrays import Dates, Floats, ratio, round_half_up
from perenne.core.dates import new_year
from perenne.core.pensions.careers import Spells
from perenne.core.pensions.claim import Claim
from perenne.core.rules.reader import LawReader

STATUSES = ("non-cadre", "cadre")
_NO_LIMIT = 1e9  # ceilings, for an open bracket: infinity times a year without work is not a number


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
        arrco[rows] += _bought("agirc_arrco", spells, on, law, status)
        if status == "cadre":
            agirc[rows], tranche_c[rows] = (
                round_half_up(p, decimals) for p in _agirc(spells, on, law)
            )
    return Points(on, round_half_up(arrco, decimals), agirc, tranche_c)


def _bought(scheme: str, spells: Spells, on: Dates, law: LawReader, scale: str) -> Floats:
    """Pay × contractual rate / purchase price. The called rate buys nothing."""
    paid = np.flatnonzero(spells.pay.any(axis=0))
    ceiling, price = np.ones((2, len(on)))
    ceiling[paid] = law.number("social_security.pass", on[paid])
    price[paid] = law.number(f"{scheme}.purchase_price", on[paid])
    # Rates change far more often than brackets do, so each bracket is sliced once for all years.
    rates: dict[tuple[float, float], Floats] = defaultdict(lambda: np.zeros(len(on)))
    for table, when in law.periods(f"{scheme}.contractual_rate", on[paid], scale):
        for band in table.bands:
            rates[max(band.low, 0), min(band.high, _NO_LIMIT)][paid[when]] = band.value
    bracket = spells.months * (ceiling / 12)
    points = np.zeros(spells.pay.shape)
    for (low, high), rate in rates.items():
        points += (np.clip(spells.pay, low * bracket, high * bracket) - low * bracket) * (
            rate / price
        )
    return points


def _agirc(cadre: Spells, on: Dates, law: LawReader) -> tuple[Floats, Floats]:
    spells = Spells(cadre.pay * law.applies("agirc.contractual_rate", on), cadre.months)
    tranche_b = _bought("agirc", spells, on, law, "tranche_b")
    tranche_c = _bought("agirc", spells, on, law, "tranche_c")
    # The GMP guaranteed every cadre a least number of points on tranche B.
    paid = spells.pay.any(axis=0)
    guarantee, reduced = np.zeros((2, len(on)))
    guarantee[paid] = law.number("agirc.guaranteed_points", on[paid], otherwise=0)
    reduced[paid] = law.number("agirc.tranche_c_keeps_reduction", on[paid])
    tranche_b = np.maximum(tranche_b, guarantee / 12 * spells.months * (spells.pay > 0))
    return tranche_b + tranche_c, tranche_c * reduced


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
