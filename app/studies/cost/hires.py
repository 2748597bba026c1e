"""The open group: today's staff, and those hired to keep each category at its headcount."""

from collections.abc import Mapping

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, cents, round_half_up
from perenne.core.dates import add_years, as_days
from perenne.core.model.workforce import Workforce
from perenne.studies.assumptions import HIRING_AGES
from perenne.studies.columns import Columns
from perenne.studies.cost.staff import Outlay, weights, yearly_table
from perenne.studies.projection import Projection
from perenne.studies.study import Study

_PAY_LEVELS = 25  # caps and envelopes bend the cost, so one mean pay would misprice them
_YOUNGEST = 4  # hires are as old as the youngest quarter


@frozen(eq=False)
class _Hire:
    """Who is hired into a category. `pay` are levels in today's euros, each with its share."""

    category: str
    status: str
    bonus_share: float  # which a civil servant's career cannot do without
    age: int
    women: float
    pay: Floats
    shares: Floats

    @classmethod
    def like(cls, staff: Workforce, study: Study) -> "_Hire":
        category, assumptions = str(staff.category[0]), study.assumptions
        age, pay = assumptions.hire_age, assumptions.hire_pay
        age = age[category] if isinstance(age, Mapping) else age
        pay = pay[category] if isinstance(pay, Mapping) else pay
        if isinstance(age, str):
            ages = np.sort(staff.age_in_months(study.date) // 12)
            age = int(
                np.clip(round_half_up(ages[: -(-len(ages) // _YOUNGEST)].mean()), *HIRING_AGES)
            )
        salaries = np.sort(staff.salary) if isinstance(pay, str) else np.array([pay])
        levels = np.array_split(salaries, min(_PAY_LEVELS, len(salaries)))
        statuses, counts = np.unique(staff.status, return_counts=True)
        status = str(statuses[counts.argmax()])
        return cls(
            category=category,
            status=status,
            bonus_share=staff.numbers("bonus_share", otherwise=0)[staff.status == status].mean(),
            age=age,
            women=float((staff.sex == "F").mean()),
            pay=np.array([level.mean() for level in levels]),
            shares=np.array([len(level) / len(salaries) for level in levels]),
        )


def open_group(projection: Projection, outlay: Outlay, weight: Floats) -> tuple[Columns, Columns]:
    """The yearly table, and who is hired. `outlay` and `weight` are those of today's staff."""
    study, years = projection.study, projection.years
    people, growth = study.workforce, study.assumptions.headcount_growth
    if growth:  # the company may cross a threshold of the forfait social
        outlay = Outlay.of(projection, evolve(projection.payroll, headcount_growth=growth))
    groups = [people.category == name for name in np.unique(people.category)]
    hires = [_Hire.like(people.take(who), study) for who in groups]
    staying, service = _staying(projection, hires)
    cohorts = [
        _cohorts(who.sum() * (1 + growth) ** np.arange(years) - weight[who].sum(axis=0), stay)
        for who, stay in zip(groups, staying, strict=True)
    ]
    added = _sums(projection, hires, cohorts)
    sums = {name: amounts + added[name] for name, amounts in outlay.sums(weight).items()}
    sums["hires"] = np.sum([cohort.diagonal() for cohort in cohorts], axis=0)
    described = {
        "category": np.array([hire.category for hire in hires]),
        "age": np.array([hire.age for hire in hires]),
        "pay": cents([hire.pay @ hire.shares for hire in hires]),
        "women": np.round([hire.women for hire in hires], 6),
        "years_to_retirement": service,
    }
    return yearly_table(sums, study.assumptions), described


def _cohorts(vacant: Floats, staying: Floats) -> Floats:
    """How many of those hired in each year are there in each year. Nobody is dismissed."""
    years = len(vacant)
    cohorts = np.zeros((years, years))
    for year in range(1, years):
        hired = max(vacant[year] - cohorts[:, year].sum(), 0)
        cohorts[year, year:] = hired * staying[: years - year]
    return cohorts


def _staying(projection: Projection, hires: list[_Hire]) -> tuple[Floats, Floats]:
    """For each category, a hire's weight in each year of service, and the years to retirement."""
    pairs = [hire for hire in hires for _ in "FM"]
    joining = _joining(projection, pairs, np.array([hire.pay @ hire.shares for hire in pairs]))
    shares = np.array([(hire.women, 1 - hire.women) for hire in hires])
    weight = np.pad(weights(joining), ((0, 0), (0, projection.years)))[:, : projection.years]
    staying = (weight.reshape(len(hires), 2, -1) * shares[..., None]).sum(axis=1)
    return staying, ((joining.horizon.reshape(-1, 2) * shares).sum(axis=1) / 12).round(2)


def _sums(projection: Projection, hires: list[_Hire], cohorts: list[Floats]) -> Columns:
    """What all the hires cost, priced on a row for each level of pay and each cohort."""
    plan, dates = projection.study.plan, projection.payroll.dates
    if not (plan.mandatory.seniority_months or plan.abondement.seniority_months):
        # Then the year of hiring changes nothing, and one cohort stands for all.
        cohorts = [cohort.sum(axis=0, keepdims=True) for cohort in cohorts]
    count = len(cohorts[0])
    rows = [hire for hire in hires for _ in range(len(hire.pay) * count)]
    pay = np.concatenate([hire.pay.repeat(count) for hire in hires])
    weight = np.vstack(
        [share * c for hire, c in zip(hires, cohorts, strict=True) for share in hire.shares]
    )
    joining = _joining(projection, rows, pay, hire_date=np.resize(dates[:count], len(rows)))
    index = projection.path.index(projection.path.origin + 12 * np.arange(len(dates)))
    payroll = joining.study.payroll(pay[:, None] * index * (weight > 0))
    payroll = evolve(payroll, headcount_growth=projection.study.assumptions.headcount_growth)
    return Outlay.of(joining, payroll).sums(weight)


def _joining(projection: Projection, rows: list[_Hire], pay: Floats, **facts: object) -> Projection:
    """The same company with these people for staff, women and men in turn.

    They are nobody, so the law is read aside and no warning names them.
    """
    study = projection.study
    born = {age: as_days(add_years(study.date, -age)) for age in {hire.age for hire in rows}}
    facts["bonus_share"] = [hire.bonus_share for hire in rows]
    people = Workforce(
        np.arange(len(rows)),
        [born[hire.age] for hire in rows],
        np.resize(["F", "M"], len(rows)),
        [hire.category for hire in rows],
        pay,
        {"pension_status": [hire.status for hire in rows], **facts},
    )
    employer = evolve(study.employer, headcount=study.employer.size(study.workforce))
    return Projection(evolve(study, workforce=people, employer=employer), projection.law.aside())
