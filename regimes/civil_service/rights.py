"""Ages, durations and the décote on a start date (CPCMR L13, L14, L24)."""

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, Ints, Texts, round_down, round_half_up, round_up
from perenne.core.dates import Months, first_day
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import NOT_FIXED
from perenne.core.pensions.regime import Standing
from perenne.regimes.civil_service import children
from perenne.regimes.civil_service.service import CLASSIFIED, FULL_TIME_MONTHS, SCHEME, STATUSES


@frozen(eq=False)
class Rights:
    category: Texts
    opening_age: Ints  # in months
    opening_year: Ints
    required: Ints
    service: Ints  # quarters, part time pro rata
    bonification: Ints
    duration: Floats  # quarters in all schemes, not rounded
    decote_end: Months
    decote_quarters: Ints
    standing: Standing

    @classmethod
    def of(cls, claim: Claim) -> "Rights":
        law, on, record = claim.law, claim.on, claim.record
        share = record.careers.share_before(claim.start)
        category = _category(claim, share)
        opening_age = age_of("opening", claim, category)
        opening_year = (record.birth_month + opening_age) // 12
        required = _required(claim, category, opening_year)
        # What a career statement shows beyond the years known is taken as service.
        months = (record.careers.facts[FULL_TIME_MONTHS] * share).sum(axis=1)
        stated = record.quarters[SCHEME].contributed.opening
        service = np.maximum(round_half_up(months / 3).astype(np.int64) + stated, 0)
        bonification = children.quarters(claim).bonification * (service > 0)
        duration = claim.quarters + _odd_months(claim, share)

        offset = law.number(f"{SCHEME}.decote.end_offset", on, opening_year, otherwise=0)
        end = record.month_at_age(age_of("decote_end", claim, category) - 3 * offset.astype(int))
        to_end = np.maximum(-((claim.start - end) // 3), 0)
        missing = np.maximum(round_up(required - duration), 0).astype(np.int64)
        short = np.minimum(np.minimum(missing, to_end), law.integer(f"{SCHEME}.decote.most", on))
        # Service is rounded and the duration is not: rounded service that is complete prevails.
        short = short * ~claim.is_disabled * (service + bonification < required)
        is_open = claim.start >= record.month_at_age(opening_age)
        standing = Standing(is_open, is_open & (short == 0), is_open, missing, to_end)
        return cls(
            category,
            opening_age,
            opening_year,
            required,
            service,
            bonification,
            duration,
            end,
            short,
            standing,
        )


def age_of(kind: str, claim: Claim, category: Texts) -> Ints:
    """An age in months, from the table of each person's category."""
    return np.rint(12 * _by_category(f"{SCHEME}.age.{kind}", claim, category)).astype(np.int64)


def _by_category(
    rule: str, claim: Claim, category: Texts, otherwise: float | None = None
) -> Floats:
    figures = np.empty(len(category))
    for name in ("sedentary", *CLASSIFIED):
        who = category == name
        on, born = claim.on[who], claim.workforce.birth_date[who]
        figures[who] = claim.law.number(f"{rule}.{name}", on, born, otherwise=otherwise)
    return figures


def _category(claim: Claim, share: Floats) -> Texts:
    """The best one whose classified service is complete.

    How long that takes depends on when the duration that was first required was reached.
    """
    law, careers = claim.law, claim.record.careers
    category = np.full(careers.size, "sedentary", dtype="U12")
    for name, statuses in CLASSIFIED.items():
        if careers.spells.keys().isdisjoint(statuses):
            continue
        served = np.cumsum(careers.under(statuses).months * share, axis=1)
        rule = f"{SCHEME}.age.classified_service.{name}"
        old = law.age(rule, claim.on, first_day(np.full(careers.size, careers.years[0] * 12)))
        column = np.argmax(served >= old[:, None], axis=1)
        before = np.where(column > 0, served[np.arange(careers.size), column - 1], 0)
        reached = careers.years[column] * 12 + np.ceil(old - before).astype(np.int64) - 1
        category[served[:, -1] >= law.age(rule, claim.on, first_day(reached)) - 1e-6] = name
    return category


def _required(claim: Claim, category: Texts, opening_year: Ints) -> Ints:
    """By birth date where a reform says so; else by the year of a set age, or of opening."""
    law, on, rule = claim.law, claim.on, f"{SCHEME}.quarters.required"
    year = (claim.record.birth_month + law.age(f"{SCHEME}.age.reference", on)) // 12
    by_year = law.number(f"{rule}.by_year", on, np.minimum(year, opening_year), otherwise=NOT_FIXED)
    by_birth = _by_category(rule, claim, category, otherwise=np.nan)
    return np.where(np.isnan(by_birth), by_year, by_birth).astype(np.int64)


def _odd_months(claim: Claim, share: Floats) -> Floats:
    """The service that whole quarters leave out, in years that other schemes do not fill."""
    careers = claim.record.careers
    exact = careers.under(STATUSES).months * share / 3
    is_over = careers.years < (claim.start // 12)[:, None]
    room = np.where(is_over, 4 - claim.record.all_quarters.validated.yearly, 1)
    return np.asarray(np.minimum(exact - round_down(exact), room).sum(axis=1))
