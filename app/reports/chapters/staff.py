"""Who works here, and the plan that is studied."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.model.abondement import PAY
from perenne.core.model.mandatory import Mandatory, Rate
from perenne.core.model.plan import Plan
from perenne.reports.blocks import (
    Block,
    Chapter,
    Figure,
    Row,
    Table,
    Text,
    ages_name,
    group_name,
    table_of,
)
from perenne.reports.chapters.abondement import abondement_terms, amount
from perenne.reports.charts.bars import Bar, bar_chart
from perenne.reports.charts.drawing import HALF, Axis, round_ticks
from perenne.reports.groups import MOST_GROUPS, SMALLEST_GROUP, is_telling, members, runs, sizes_of
from perenne.studies.inputs.study import Study
from perenne.studies.run import StudyResult
from perenne.wording.language import Language

_BAND = 5  # years of age


def chapter(result: StudyResult, say: Language) -> Chapter:
    study, people = result.study, result.study.workforce
    blocks: list[Block] = []
    if len(people) >= SMALLEST_GROUP:
        age = people.age_in_months(study.date) / 12
        groups = [(group_name(say, name), who) for name, who in members(people.category).items()]
        groups = [*groups[: len(groups) * (len(groups) > 1)], (say("page.everyone"), age > 0)]
        rows = [
            {
                "category": name,
                "headcount": who.sum(),
                "mean_age": age[who].mean(),
                "mean_pay": people.salary[who].mean(),
            }
            for name, who in groups
        ]
        keys = list(rows[0])
        # With the rates and the cost, the others' pay would give that of a small category.
        if min(sizes_of(people.category).values()) < SMALLEST_GROUP:
            keys.remove("mean_pay")
        blocks.append(Row([_pyramid(study, say), table_of(say, rows, keys, "totalled")]))
    blocks += [
        Text(say("staff.plan"), "heading"),
        Table((), list(plan_terms(study.plan, say)), "words"),
    ]
    return Chapter("staff", say("staff.title"), blocks)


def _pyramid(study: Study, say: Language) -> Figure:
    people = study.workforce
    band = people.age_in_months(study.date) // (12 * _BAND)
    youngest, is_woman = int(band.min()), people.sex == "F"
    sides = [(~is_woman, "navy", say("staff.men")), (is_woman, "orange", say("staff.women"))]
    if is_telling(is_woman.sum(), len(people)):
        sides = [(band >= 0, "navy", "")]
    counts = np.array([np.bincount(band - youngest, who) for who, *_ in sides]).T
    signs = np.array([-1, 1])[-len(sides) :]
    found, bars = runs(counts), []
    for run in found:
        low, high = (youngest + run.start) * _BAND, (youngest + run.stop) * _BAND
        # The end bands are open, so as not to tell the age of the youngest or the oldest.
        name = ages_name(say, None if run is found[0] else low, None if run is found[-1] else high)
        bars.append(Bar(name, (counts[run].sum(axis=0) * signs).tolist()))
    widest = max(abs(value) for bar in bars for value in bar.values)

    def write(count: float) -> str:
        return say.show(abs(count), "count")

    axis = Axis(say("staff.people"), round_ticks([0, *(widest * signs)], 6, 1), write)
    series = [(style, name) for _, style, name in sides]
    title = say("staff.pyramid")
    return bar_chart(title, bars[::-1], series, axis, inside=write, width=HALF, pitch=24)


def shares(rate: Rate, say: Language) -> str:
    """One rate, or one for each category."""
    if not isinstance(rate, Mapping):
        return say.show(rate, "rate")
    if len(rate) > MOST_GROUPS:
        low, high = (shares(end(rate.values()), say) for end in (min, max))
        return say("page.range", low=low, high=high)
    return ", ".join(f"{shares(share, say)} ({name})" for name, share in rate.items())


def mean_saving(rates: Floats) -> float:
    return round(float(rates.mean()), 4) if len(rates) else 0.0


def _mandatory(terms: Mandatory, say: Language) -> Iterator[str]:
    if terms.employer_rate or terms.employee_rate or terms.brackets:
        own, staff = shares(terms.employer_rate, say), shares(terms.employee_rate, say)
        yield say("staff.rates", own=own, staff=staff)
        for bracket in terms.brackets:
            own, staff = shares(bracket.employer_rate, say), shares(bracket.employee_rate, say)
            yield say("staff.bracket", above=bracket.above, own=own, staff=staff)
        if terms.base not in PAY:
            yield say("staff.base", column=terms.base)
    elif not (terms.employer_amount or terms.employee_amount):
        return
    if terms.employer_amount or terms.employee_amount:
        own, staff = (
            _by_category(given, partial(amount, say=say))
            for given in (terms.employer_amount, terms.employee_amount)
        )
        yield say("staff.flat", own=own, staff=staff)
        if not terms.indexed:
            yield say("staff.fixed")
    if terms.seniority_months:
        yield say("staff.seniority", months=_by_category(terms.seniority_months, str))


def _by_category(given: Any, write: Callable[[Any], str]) -> str:
    if not isinstance(given, Mapping):
        return write(given)
    said = [f"{write(term)} ({name})" for name, term in given.items()]
    return ", ".join(said[:MOST_GROUPS] + ["…"] * (len(said) > MOST_GROUPS))


def plan_terms(plan: Plan, say: Language) -> Iterator[tuple[str, str]]:
    yield say("staff.kind"), say.term(plan.kind)
    yield say.label("mandatory"), " ".join(_mandatory(plan.mandatory, say)) or say("staff.none")
    yield from abondement_terms(plan.abondement, say)
    yield say("staff.default_grid"), plan.default_grid
    yield say("staff.fees"), say("staff.fee_rates", entry=plan.entry_fee, held=plan.management_fee)
    annuity = plan.annuity
    pricing = say(
        "staff.pricing",
        table=say.term(annuity.table),
        rate=annuity.technical_rate,
        loading=annuity.loading,
        reversion=annuity.reversion,
    )
    yield say("staff.annuity"), pricing
