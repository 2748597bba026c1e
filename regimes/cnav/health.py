"""Rights that come from health: unfitness, disability and incapacity through work."""

import numpy as np

from perenne.core.arrays import Floats, Ints, Mask, cents, ratio, round_half_up
from perenne.core.dates import Months, first_day, month_of
from perenne.core.model.workforce import WORKING_AGES
from perenne.core.pensions.careers import shifted
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.quarters import Quarters, Tally


def is_unfit(claim: Claim) -> Mask:
    """Unfit for work, or disabled, which gives the same rights (CSS L351-8 2°); or invalid."""
    unfit = claim.holds("unfit") | claim.is_disabled
    if invalidity := claim.record.all_quarters.credited.get("invalidity"):
        unfit |= _is_invalid_at_the_age(claim, invalidity.earned)
    return unfit


def _is_invalid_at_the_age(claim: Claim, quarters: Floats) -> Mask:
    """An invalidity pension that lasts to that age becomes one for unfitness (L341-15, L341-16)."""
    law, on = claim.law, claim.on
    legal = law.number("cnav.age.legal", on, claim.workforce.birth_date)
    age = np.minimum(legal, law.aside().number("cnav.age.unfit", on, otherwise=np.inf))
    # The calendar quarter in which it ends is not credited.
    due = claim.record.month_at_age(np.rint(12 * age).astype(np.int64)) // 3 * 3
    # A year's quarters come first in it if they follow others, and last if they lead to others.
    follows, leads = (shifted(quarters, by) > 0 for by in (1, -1))
    january, free = claim.record.careers.years * 12, 12 - 3 * quarters
    first, end = january + free * (leads & ~follows), january + 12 - free * follows
    lasts = (quarters > 0) & (first < claim.start[:, None]) & (end >= due[:, None])
    return np.asarray(lasts.any(axis=1))


def warn_of_ended_invalidity(claim: Claim, has_decote: Mask) -> None:
    if invalidity := claim.record.all_quarters.credited.get("invalidity"):
        people = claim.workforce
        claim.law.warn(
            "An invalidity that the careers file ends before the pension age gives no full rate: "
            "list its later years, or write yes or no under unfit.",
            people.ids[
                has_decote
                & invalidity.earned.any(axis=1)
                & np.isnan(people.numbers("unfit"))
                & ~is_unfit(claim)
            ],
        )


def incapacity_opens(claim: Claim, legal_age: Ints) -> Mask:
    """For a permanent incapacity from an occupational disease or accident (L351-1-4)."""
    law, on, people = claim.law, claim.on, claim.workforce
    if "incapacity_rate" not in people.facts:
        return np.zeros(len(on), dtype=bool)
    rate, exposed = people.numbers("incapacity_rate"), people.numbers("incapacity_exposed")
    is_high, is_lower = (rate >= law.number("cnav.incapacity.rate", on, n) for n in ("high", "low"))
    remedy = "Write yes if the conditions of exposure for that lower rate are met, and else no"
    people.refuse(
        is_lower & ~is_high & np.isnan(exposed), "incapacity_exposed", "is missing", remedy
    )
    age = law.age("cnav.incapacity.age", on)
    later = legal_age - 12 * law.number("cnav.incapacity.years_early", on, otherwise=np.inf)
    age = np.where(is_high, age, np.maximum(age, later)).astype(np.int64)
    return (is_high | (is_lower & (exposed > 0))) & (claim.start >= claim.record.month_at_age(age))


def disability_opens(claim: Claim, required: Floats | Ints, month: Months) -> Mask:
    """Whether enough of the career before `month` was worked while disabled (D351-1-5 I)."""
    law, on, people = claim.law, claim.on, claim.workforce
    if "disabled_since" not in people.facts:
        return np.zeros(len(on), dtype=bool)
    quarters, age = claim.record.all_quarters, people.age_in_months(first_day(month)) // 12
    required = required - law.number("cnav.disability.relief", on, people.birth_date, otherwise=0)
    contributed, validated = (
        required - law.number(f"cnav.disability.{kind}_short", on, age, otherwise=-np.inf)
        for kind in ("contributed", "validated")
    )
    opens = _while_disabled(claim, quarters.validated, month) >= validated
    opens |= ~law.switch("cnav.disability.needs_validated", on)
    return opens & (_while_disabled(claim, quarters.contributed, month) >= contributed)


def disability_increase(
    claim: Claim, own: Quarters, held: Ints, legal_age: Ints, required: Ints
) -> Floats:
    """The share added for those who could start early, whether or not they did (D351-1-5 II)."""
    if "disabled_since" not in claim.workforce.facts:
        return np.zeros(len(held))
    last_early_start = np.minimum(claim.start, claim.record.month_at_age(legal_age) - 1)
    share = ratio(_while_disabled(claim, own.contributed, claim.start), held)
    share = round_half_up(share / claim.law.number("cnav.disability.divisor", claim.on), 2)
    return share * disability_opens(claim, required, last_early_start)


def _while_disabled(claim: Claim, tally: Tally, month: Months) -> Ints:
    """Quarters from the year of `disabled_since`. Undated ones go before it, as far as they fit."""
    since = claim.workforce.dates("disabled_since")
    year = month_of(np.fmin(since, first_day(month))) // 12
    room = 4 * np.maximum(year - claim.record.birth_month // 12 - WORKING_AGES[0], 0)
    count = tally.before(month) - np.minimum(tally.before(year * 12), room)
    return np.where(since <= first_day(month), count, 0)


def attendance_figures(claim: Claim, amount: Floats) -> dict[str, Floats]:
    """The increase for constant attendance (L355-1). It is untaxed, and so is given apart.

    Its other form, a share of the pension, never reaches its minimum in this scheme.
    """
    people = claim.workforce
    if "constant_attendance" not in people.facts:
        return {}
    who, increase = claim.holds("constant_attendance") & (amount > 0), np.full(len(amount), np.nan)
    remedy = "It goes with a pension for unfitness: write yes under unfit, or remove it"
    unfit = is_unfit(claim) | ~np.isnat(people.dates("disabled_since"))
    people.refuse(who & ~unfit, "constant_attendance", "is given without unfit", remedy)
    increase[who] = cents(claim.law.number("cnav.attendance.minimum", claim.on[who]))
    return {"attendance_increase": increase}
