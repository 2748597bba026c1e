"""Defined benefit pensions that require ending one's career in the company (CSS L137-11)."""

import numpy as np

from perenne.core.arrays import Dates, Floats, Ints, Mask, cents, round_half_up
from perenne.core.dates import as_days, months_between
from perenne.core.model.liabilities import Article39, Leavers
from perenne.core.rules.reader import LawReader

_NEVER = np.datetime64("9999-12-31")


def earning_service(terms: Article39, leavers: Leavers, law: LawReader) -> tuple[Mask, Ints]:
    hired = leavers.workforce.dates("hire_date")
    closed = _date("article39.closed_on", leavers.on, law)
    if terms.closed_on:
        closed = np.minimum(closed, as_days(terms.closed_on))
    is_member = hired < closed
    frozen_on = _date("article39.frozen_on", leavers.on, law)
    spared = closed <= _date("article39.spared_if_closed_by", leavers.on, law)
    until = np.where(spared, leavers.on, np.minimum(frozen_on, leavers.on))
    law.note(
        "The article 39 plan is closed: those hired since then have no rights in it.",
        leavers.workforce.ids[~is_member],
    )
    law.note(
        "Article 39 rights are frozen by law: the pension is cut in proportion to later service.",
        leavers.workforce.ids[is_member & (until < leavers.on)],
    )
    return is_member, np.maximum(months_between(hired, until), 0) * is_member


def employer_levy(terms: Article39, on: Dates, law: LawReader) -> Floats:
    if terms.levy is None:
        law.warn("The article 39 plan is valued without the employer's levy: give article39.levy.")
        return np.zeros(on.shape)
    return law.number("article39.employer_levy", on, terms.levy)


def beneficiary_levy(pension: Floats, start: Dates, law: LawReader) -> Floats:
    # A pension that started before the levy did bears it from its first day.
    rule = "article39.beneficiary_levy.scale"
    on = np.maximum(start, as_days(law.source.rule(rule).values[0].start))
    is_recent = start >= _date("article39.beneficiary_levy.recent_from", on, law)
    levy = np.zeros(pension.shape)
    for scales, when in law.periods(rule, on):
        # The thresholds follow the ceiling from the date of their value, to the nearest euro.
        since = next(v.start for v in law.source.rule(rule).values if v.content is scales)
        index = law.number("social_security.pass", on) / law.number("social_security.pass", since)
        for name, who in (("recent", is_recent), ("older", ~is_recent)):
            for band in scales[name].bands:
                low, high = (
                    round_half_up(bound * index) for bound in (max(band.low, 0), band.high)
                )
                levy += (when & who) * band.value * np.clip(pension / 12 - low, 0, high - low)
    return cents(12 * levy)


def _date(name: str, on: Dates, law: LawReader) -> Dates:
    """A date that the law sets; far in the future where it sets none yet."""
    days = np.full(on.shape, _NEVER)
    for day, where in law.periods(name, on, strict=False):
        days[where] = day
    return days
