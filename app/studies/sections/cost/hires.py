"""The open group: today's staff, and those hired to keep each category at its headcount."""

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, cents, ratio, round_half_up
from perenne.core.dates import add_years, as_days, first_day, month_of
from perenne.core.errors import some
from perenne.core.model.by_category import groups
from perenne.core.model.contributions import Payroll
from perenne.core.model.pay_profile import change
from perenne.core.model.workforce import Workforce
from perenne.studies.budget import match_share
from perenne.studies.columns import Columns
from perenne.studies.inputs.assumptions import HIRING_AGES
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection
from perenne.studies.sections.cost.staff import Outlay, weights, yearly_table

_PAY_LEVELS = 25  # caps and envelopes bend the cost, so one mean pay would misprice them
_YOUNGEST = 4  # hires are as old as the youngest quarter
_NO_COLUMNS = (
    "Hires have no {columns}: the plan's conditions read 0 for them, and its base is their pay."
)


@frozen(eq=False)
class _Hire:
    """Who is hired into a category. `pay` are levels in today's euros, each with its share."""

    category: str
    status: str
    is_officer: bool  # if all of the category are
    bonus_share: float  # which a civil servant's career cannot do without
    age: int
    women: float
    pay: Floats
    shares: Floats

    @classmethod
    def like(cls, staff: Workforce, study: Study) -> "_Hire":
        category, assumptions = str(staff.category[0]), study.assumptions
        statuses, counts = np.unique(staff.status, return_counts=True)
        status = str(statuses[counts.argmax()])
        usual = staff.take(staff.status == status)
        ((_, age),), ((_, pay),) = (
            groups(given, usual) for given in (assumptions.hire_age, assumptions.hire_pay)
        )
        if isinstance(age, str):
            ages = np.sort(staff.age_in_months(study.date) // 12)
            age = int(
                np.clip(round_half_up(ages[: -(-len(ages) // _YOUNGEST)].mean()), *HIRING_AGES)
            )
        salaries = np.array([pay])
        if isinstance(pay, str):  # what today's staff would be paid at that age
            now, then = staff.age_in_months(study.date) / 12, np.full((len(staff), 1), float(age))
            salaries = np.sort(staff.salary * change(assumptions.profiles, staff, now, then)[:, 0])
        levels = np.array_split(salaries, min(_PAY_LEVELS, len(salaries)))
        return cls(
            category=category,
            status=status,
            bonus_share=usual.numbers("bonus_share", otherwise=0).mean(),
            is_officer=bool(staff.is_officer.all()),
            age=age,
            women=float((staff.sex == "F").mean()),
            pay=np.array([level.mean() for level in levels]),
            shares=np.array([len(level) / len(salaries) for level in levels]),
        )


def open_group(projection: Projection, outlay: Outlay, weight: Floats) -> tuple[Columns, Columns]:
    """The yearly table, and who is hired. `outlay` and `weight` are those of today's staff."""
    study, years = projection.study, projection.years
    people, growth = study.workforce, study.assumptions.headcount_growth
    categories = [people.category == name for name in np.unique(people.category)]
    hires = [_Hire.like(people.take(who), study) for who in categories]
    staying, charged, service = _staying(projection, hires)
    cohorts = [
        _cohorts(who.sum() * (1 + growth) ** np.arange(years) - weight[who].sum(axis=0), stay)
        for who, stay in zip(categories, staying, strict=True)
    ]
    joining, theirs, there, paid_for = _payroll(projection, hires, cohorts, charged, service)
    ours = evolve(projection.whole_payroll, headcount_growth=growth)
    if has_budget := study.plan.abondement.budget is not None:
        both = [
            (ours, weight * projection.charged, projection.take_up),
            (theirs, paid_for, joining.take_up),
        ]
        share = match_share(study.plan, both, joining.law)
        ours, theirs = (evolve(payroll, match_share=share) for payroll in (ours, theirs))
    if growth or has_budget:  # with growth, the company may cross a threshold of the forfait social
        outlay = Outlay.of(projection, ours, projection.charged)
    added = Outlay.of(joining, theirs, ratio(paid_for, there)).sums(there)
    if columns := [name for name in study.plan.columns if name != "working_time"]:
        projection.law.note(_NO_COLUMNS, columns=some(columns))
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


def _staying(projection: Projection, hires: list[_Hire]) -> tuple[Floats, Floats, Floats]:
    """For each category: a hire's weight in each year of service, the share of that year that is
    paid for, and the years to retirement."""
    pairs = [hire for hire in hires for _ in "FM"]
    joining = _joining(projection, pairs, np.array([hire.pay @ hire.shares for hire in pairs]))
    shares, years = np.array([(hire.women, 1 - hire.women) for hire in hires]), projection.years

    def of_both_sexes(yearly: Floats) -> Floats:
        yearly = np.pad(yearly, ((0, 0), (0, years)))[:, :years]
        return np.asarray((yearly.reshape(len(hires), 2, -1) * shares[..., None]).sum(axis=1))

    weight = weights(joining)
    staying, paid_for = of_both_sexes(weight), of_both_sexes(weight * joining.charged)
    service = (joining.horizon.reshape(-1, 2) * shares).sum(axis=1) / 12
    return staying, ratio(paid_for, staying), service.round(2)


def _payroll(
    projection: Projection,
    hires: list[_Hire],
    cohorts: list[Floats],
    charged: Floats,
    careers: Floats,
) -> tuple[Projection, Payroll, Floats, Floats]:
    """All the hires, on a row for each level of pay and each cohort; how many each row stands for
    in each year; and how many of them are paid for. `careers` are their years to retirement."""
    study, dates, years = projection.study, projection.payroll.dates, np.arange(projection.years)
    service = np.maximum(years - years[:, None], 0)  # cohorts × years
    # Two layers for each category: how many are there, and how many are paid for.
    counts = [np.array([c, c * share[service]]) for c, share in zip(cohorts, charged, strict=True)]
    terms = study.plan.abondement
    is_dated = study.plan.mandatory.seniority_months or terms.seniority_months or terms.conditions
    if not is_dated and all(
        p.is_flat for _, p in groups(study.assumptions.profiles, study.workforce)
    ):
        # Then the year of hiring changes nothing, and one cohort stands for all.
        counts, service = [both.sum(axis=1, keepdims=True) for both in counts], service[:1]
    count = len(service)
    rows = [hire for hire in hires for _ in range(len(hire.pay) * count)]
    first_pay = np.concatenate([hire.pay.repeat(count) for hire in hires])
    weight, paid_for = np.concatenate(
        [share * c for hire, c in zip(hires, counts, strict=True) for share in hire.shares], axis=1
    )
    joining = _joining(projection, rows, first_pay, hire_date=np.resize(dates[:count], len(rows)))
    people, age = joining.study.workforce, np.array([float(hire.age) for hire in rows])
    later = age[:, None] + np.resize(service, weight.shape)
    pay = first_pay[:, None] * change(study.assumptions.profiles, people, age, later)
    payroll = joining.study.payroll(pay * projection.path.growth(years) * (weight > 0))
    # Each cohort is of the hiring age in the year when it joins, not today.
    cohort = np.resize(np.arange(count), len(rows))
    born = first_day(month_of(people.birth_date) + 12 * cohort) + np.timedelta64(
        min(study.date.day, 28) - 1, "D"
    )
    career = careers.repeat([len(hire.pay) * count for hire in hires])
    payroll = evolve(
        payroll,
        workforce=evolve(payroll.workforce, birth_date=born)
        if terms.conditions
        else payroll.workforce,
        horizon=np.rint(12 * (career + cohort)).astype(np.int64),
        headcount_growth=study.assumptions.headcount_growth,
    )
    return joining, payroll, weight, paid_for


def _joining(projection: Projection, rows: list[_Hire], pay: Floats, **facts: object) -> Projection:
    """The same company with these people for staff, women and men in turn.

    They are nobody, so the law is read aside and no warning names them.
    """
    study = projection.study
    born = {age: as_days(add_years(study.date, -age)) for age in {hire.age for hire in rows}}
    facts["bonus_share"] = [hire.bonus_share for hire in rows]
    facts["officer"] = [hire.is_officer for hire in rows]
    people = Workforce(
        np.arange(len(rows)),
        [born[hire.age] for hire in rows],
        np.resize(["F", "M"], len(rows)),
        [hire.category for hire in rows],
        pay,
        {"pension_status": [hire.status for hire in rows], **facts},
    )
    employer = study.employer.settled(study.workforce)
    return Projection(
        evolve(study, workforce=people, employer=employer, of_hires=True), projection.law.aside()
    )
