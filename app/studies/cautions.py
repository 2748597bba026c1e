"""What a study's reader should be told of its terms, and which remarks call for action."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from attrs import evolve

from perenne.core.actuarial.markets import ManagedModel
from perenne.core.arrays import Mask
from perenne.core.model.by_category import groups
from perenne.core.model.turnover import Turnover
from perenne.core.notices import Notice
from perenne.core.rules.law import Law
from perenne.core.rules.reader import LawReader
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.inputs.defaults import LATEST_FORMAT, bundled
from perenne.studies.inputs.study import Study
from perenne.studies.pensions.atypical import LEFT_OUT
from perenne.studies.pensions.mandatory import NO_CHILDREN
from perenne.studies.projection import RETIRING, Projection
from perenne.studies.result import Provenance

MANY = 0.1  # of the staff

_FORMAT_1 = (
    "This study has the defaults of format 1. Where it keeps them, they overstate pensions (pay "
    "does not rise with age), the plan's gain (everyone saves 5%) and its cost (full take-up, no "
    "turnover or discounting). Write format = 2 at the top of its file for sound ones."
)
_EMPTY = (
    "The employer pays nothing into this plan, so any gain shown is employees' own money: give "
    "plan.mandatory or plan.abondement."
)
_NO_FEE = (
    "The plan takes next to no fee on savings, which overstates every capital: give "
    "plan.management_fee. An individual PER takes about {usual:.1%} a year."
)
_UNLIKELY = (
    "{key} is {rate:.2%}, outside the likely {low:.2%} to {high:.2%}: check it. Rates are "
    "fractions: 1% is written 0.01."
)
_REAL_GROWTH = (
    "After inflation, {keys} of {rate:.2%} leaves {real:.2%} a year, outside the likely "
    "{low:.2%} to {high:.2%}, which distorts every pension: set growth and inflation together."
)
_PROFILE = (
    "A pay profile goes from {first:,g} to {last:,g} between {low:g} and {high:g}, which is "
    "unlikely: check that all its levels are in one unit."
)
_HIRE_PAY = "assumptions.hire_pay is {pay:,.0f} euros: check that it is for a year."
_ALL_PAID_IN = (
    "plan.savings.{key}.invested is not given. All of this bonus is taken to be paid in, as format "
    "1 assumes, though none is unless the employee asks."
)
_NONE_PAID_IN = (
    "plan.savings.{key}.invested is not given. None of this bonus is taken to be paid in, as none "
    "is unless the employee asks."
)
_PRIVATE_TERMS = (
    "Some employees are public staff, yet the terms of a private company's plan were applied to "
    "them: its limits, levies and exemptions. Check that their employer may offer such a plan, "
    "and on what terms."
)
_LIABLE = (
    "Employers under IDCC {idcc} usually owe the taxe sur les salaires, which no cost here counts. "
    "Give employer.payroll_tax_share, even if it is 0."
)
_PUBLIC = "The default turnover is a private firm's, too high for public staff: give your own."


def weighed(notices: Iterable[Notice], headcount: int, is_rebuilt: bool) -> Iterator[Notice]:
    """What is harmless for a few calls for action if it concerns many. Averages have no columns."""
    for notice in notices:
        if notice.sentence in (RETIRING, LEFT_OUT):
            yield evolve(notice, is_note=len(notice.people) <= MANY * headcount)
        else:
            yield evolve(notice, is_note=is_rebuilt) if notice.sentence == NO_CHILDREN else notice


def provenance(projection: Projection, sections: Collection[str]) -> Provenance:
    """Of these sections of a study, once they are computed."""
    study, law = projection.study, projection.law
    found = Provenance.of(law, (*study.notices, *cautions(study, law, sections)))
    notices = weighed(found.notices, len(study.workforce), study.averages is not None)
    return evolve(found, notices=tuple(notices), warns_of_notes=study.format == 1)


def cautions(study: Study, law: LawReader, sections: Collection[str]) -> Iterator[Notice]:
    """Those that bear on these sections."""
    projected = set(sections) - {"compliance"}
    if projected and study.format < LATEST_FORMAT:
        yield Notice(_FORMAT_1)
    if projected - {"liabilities", "design", "pay_rise"} and not study.plan.costs_employer:
        yield Notice(_EMPTY)
    if projected & {"employees", "savings", "design", "sensitivities"} and _is_free(
        study, law.source
    ):
        yield Notice(_NO_FEE, {"usual": bundled("plausible")["fees"]["usual"]})
    is_public = _is_public(study, law)
    yield from Notice(_PRIVATE_TERMS).about(study.workforce.ids[is_public])
    has_usual_turnover = "turnover" in study.defaulted and study.assumptions.turnover
    if projected and is_public.any() and has_usual_turnover:
        yield Notice(_PUBLIC)
    is_priced = "cost" in sections and study.plan.costs_employer  # that section then asks
    shows_costs = projected & {"design", "pay_rise", "sensitivities", "averages"}
    if shows_costs and not is_priced and study.employer.may_owe_payroll_tax(study.date, law):
        yield Notice(_LIABLE, {"idcc": str(study.employer.idcc)})
    yield from _unlikely(study)
    if projected:
        yield from _unclaimed(study)
        yield from _unlikely_growth(study.assumptions)
        yield from _unlikely_pay(study)


def _unclaimed(study: Study) -> Iterator[Notice]:
    """Where the share paid in is the format's guess. That of participation is the law's."""
    for name, bonus in study.plan.savings.bonuses.items():
        is_said = bonus.invested is not None or f"payment_{name}" in study.workforce.facts
        if name != "participation" and not is_said:
            template = _ALL_PAID_IN if study.format == 1 else _NONE_PAID_IN
            yield Notice(template, {"key": name})


def _is_public(study: Study, law: LawReader) -> Mask:
    rule, status = "public_staff.statuses", study.workforce.status
    # The rule is cited only where it bears, and comes with a plugin.
    bears = rule in law.source.rules and np.isin(status, law.source.names_in(rule)).any()
    return np.isin(status, law.value(rule, study.date) if bears else ())


def _is_free(study: Study, law: Law) -> bool:
    plan = study.plan
    # Such a model's returns are already net of fees.
    if isinstance(law.named("perenne_market_models").get(study.assumptions.market), ManagedModel):
        return False
    dearest = max(plan.funds[name].fee for name in study.funds)
    return bool(plan.management_fee + dearest < bundled("plausible")["fees"]["least"])


def _unlikely(study: Study) -> Iterator[Notice]:
    ranges = bundled("plausible")["ranges"]
    for kind, key, given in _rates(study):
        low, high = ranges[kind]
        if odd := [rate for rate in _figures(given) if not low - 1e-9 <= rate <= high + 1e-9]:
            yield Notice(_UNLIKELY, {"key": key, "rate": odd[0], "low": low, "high": high})


def _unlikely_growth(assumed: Assumptions) -> Iterator[Notice]:
    low, high = bundled("plausible")["real_growth"]
    rates = {key: getattr(assumed, key) for key in ("wage_growth", "ceiling_growth")}
    for rate in dict.fromkeys(rates.values()):
        if not low <= (real := round(rate - assumed.inflation, 9)) <= high:
            keys = ", ".join(f"assumptions.{key}" for key in rates if rates[key] == rate)
            values = {"keys": keys, "rate": rate, "real": real, "low": low, "high": high}
            yield Notice(_REAL_GROWTH, values)


def _unlikely_pay(study: Study) -> Iterator[Notice]:
    likely, assumed = bundled("plausible")["pay"], study.assumptions
    for _, profile in groups(assumed.profiles, study.workforce):
        levels = np.array(profile.levels)
        change = np.triu(np.log(levels / levels[:, None]))  # from each level to each later one
        odd = np.maximum(
            change / np.log(likely["most_rise"]), change / np.log1p(-likely["most_fall"])
        )
        if odd.max() > 1:
            first, last = np.unravel_index(odd.argmax(), odd.shape)
            ages = {"low": profile.ages[first], "high": profile.ages[last]}
            yield Notice(
                _PROFILE, {"first": profile.levels[first], "last": profile.levels[last], **ages}
            )
    for _, pay in groups(assumed.hire_pay, study.workforce):
        if not isinstance(pay, str) and pay < likely["least_of_hires"]:
            yield Notice(_HIRE_PAY, {"pay": pay})


def _rates(study: Study) -> Iterator[tuple[str, str, Any]]:
    """The name of each one's range, its key in the study file, and what is given there."""
    plan, assumed = study.plan, study.assumptions
    for name in ("inflation", "discount_rate", "turnover", "voluntary_rate", "headcount_growth"):
        yield f"assumptions.{name}", f"assumptions.{name}", getattr(assumed, name)
    for asset in study.assets:
        for name in ("drift", "volatility"):
            key = f"assumptions.assets.{asset}.{name}"
            yield f"assumptions.assets.{name}", key, getattr(assumed.assets[asset], name)
    for fund in study.funds:
        for name in ("rate", "fee"):
            yield f"funds.{name}", f"funds.{fund}.{name}", getattr(plan.funds[fund], name)
    for name in ("employer_rate", "employee_rate"):
        yield "plan.mandatory", f"plan.mandatory.{name}", getattr(plan.mandatory, name)
        for bracket in plan.mandatory.brackets:
            yield "plan.mandatory", "plan.mandatory.brackets", getattr(bracket, name)
    for name in ("entry_fee", "management_fee"):
        yield f"plan.{name}", f"plan.{name}", getattr(plan, name)
    yield "plan.annuity.loading", "plan.annuity.loading", plan.annuity.loading


def _figures(given: Any) -> list[float]:
    if isinstance(given, Mapping):
        return [figure for entry in given.values() for figure in _figures(entry)]
    if isinstance(given, Turnover):
        return [min(given.rates)]  # the young may well leave fast; it is odd if all ages do
    return [] if given is None else [given]
