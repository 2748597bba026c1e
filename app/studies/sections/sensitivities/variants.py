"""The variants of a study."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from attrs import evolve, frozen

from perenne.core.errors import InputError, LawError
from perenne.core.model.plan import MONTHS_IN
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection

_ECONOMY = {  # the assumptions that each factor moves
    "growth": ("wage_growth", "ceiling_growth"),
    "wage_growth": ("wage_growth",),
    "inflation": ("inflation",),
}


@frozen(eq=False)
class Variant:
    factor: str
    value: float | str
    study: Study
    same_savings: bool = False  # everyone's capital is that of the base
    is_shift: bool = False  # `value` is added to the study's own figure
    extra_return: float = 0.0
    years_younger: int = 0
    lawful: bool | None = None
    unavailable: str | None = None

    @property
    def name(self) -> str:
        if isinstance(self.value, str):
            return self.value
        return f"{self.value:+g}" if self.is_shift else f"{self.value:g}"


def variants(projection: Projection, study: Study, tried: Mapping[str, Any]) -> list[Variant]:
    """Those of `study`, which is the projection's own on fewer scenarios."""
    return [
        *_of_assumptions(study, tried),
        *_of_saving(study, tried),
        *_of_investment(projection, study, tried),
        *_of_mortality(projection, study, tried),
    ]


def _assuming(study: Study, **changes: Any) -> Study:
    return evolve(study, assumptions=evolve(study.assumptions, **changes))


def _offering(study: Study, **changes: Any) -> Study:
    return evolve(study, plan=evolve(study.plan, **changes))


def _is_unshared(study: Study) -> bool:
    """Whether each employee's savings owe nothing to who else stays."""
    return study.plan.abondement.budget is None


def _of_assumptions(study: Study, tried: Mapping[str, Any]) -> Iterator[Variant]:
    assumed = study.assumptions
    for age in tried["retirement_age"]:
        if age != assumed.retirement_age:
            yield Variant("retirement_age", age, _assuming(study, retirement_age=age))
    leaving = [("turnover", n, assumed.with_turnover_times(n)) for n in tried["turnover"]]
    leaving += [("turnover_rate", n, evolve(assumed, turnover=n)) for n in tried["turnover_rate"]]
    for factor, value, other in leaving:
        if other.leaving != assumed.leaving:
            yield Variant(factor, value, evolve(study, assumptions=other), _is_unshared(study))
    for factor, keys in _ECONOMY.items():
        for shift, other in _shifted(assumed, keys, tried[factor]):
            yield Variant(factor, shift, evolve(study, assumptions=other), is_shift=True)
    for name in tried["pay_profile"]:
        if name != assumed.pay_profile:
            yield Variant("pay_profile", name, _assuming(study, pay_profile=name))
    for shift, other in _shifted(assumed, ["discount_rate"], tried["discount_rate"]):
        discounted = evolve(study, assumptions=other)
        yield Variant("discount_rate", shift, discounted, same_savings=True, is_shift=True)


def _of_saving(study: Study, tried: Mapping[str, Any]) -> Iterator[Variant]:
    assumed = study.assumptions
    # The census's own payments are facts, and no variant moves them.
    is_assumed = not study.has_own_saving.all()
    for share in tried["take_up"] if is_assumed else ():
        if share != assumed.take_up and study.plan.matches_saving:
            yield Variant("take_up", share, _assuming(study, take_up=share))
    for share in tried["invested"]:
        if (plan := study.plan.with_bonuses_invested(share)) != study.plan:
            yield Variant("invested", share, evolve(study, plan=plan))
    for rate in tried["voluntary_rate"] if is_assumed else ():
        if rate != assumed.voluntary_rate or assumed.voluntary_amount:
            other = _assuming(study, voluntary_rate=rate, voluntary_amount=0.0)
            yield Variant("voluntary_rate", rate, other)


def _of_investment(
    projection: Projection, study: Study, tried: Mapping[str, Any]
) -> Iterator[Variant]:
    plan = study.plan
    for name in plan.grids:
        if name != plan.default_grid:
            try:
                other = _offering(study, default_grid=name)
                yield Variant("grid", name, other, lawful=_is_lawful(projection, other))
            except InputError as error:  # it holds an asset of which nothing is assumed
                yield Variant("grid", name, study, unavailable=str(error))
    for frequency in MONTHS_IN:
        if frequency != plan.frequency:
            yield Variant("frequency", frequency, _offering(study, frequency=frequency))
    for fee in ("management_fee", "entry_fee"):
        for shift, terms in _shifted(plan, [fee], tried[fee], floor=0):
            yield Variant(fee, shift, evolve(study, plan=terms), is_shift=True)
    for shift in tried["returns"]:
        yield Variant("returns", shift, study, is_shift=True, extra_return=shift)


def _of_mortality(
    projection: Projection, study: Study, tried: Mapping[str, Any]
) -> Iterator[Variant]:
    plan, regime, law = study.plan, projection.regime, projection.law
    for name in tried["annuity_table"]:
        if name != plan.annuity.table and _exists(name, projection):
            terms = evolve(plan.annuity, table=name, certified=None)
            # The table alone is judged: a technical rate that is too high is not its fault.
            judged = evolve(terms, technical_rate=0.0)
            findings = regime.check_annuity(judged, plan.kind, study.date, law.aside())
            lawful = all(finding.kind != "breach" for finding in findings)
            other = evolve(_offering(study, annuity=terms), own_table=None)
            yield Variant("annuity_table", name, other, same_savings=True, lawful=lawful)
    for years in tried["longevity"]:
        yield Variant("longevity", years, study, same_savings=True, years_younger=years)
    for name, tables in tried["staff_mortality"].items():
        if tables != study.assumptions.mortality:
            other = _assuming(study, mortality=tables)
            yield Variant("staff_mortality", name, other, _is_unshared(study))


def _shifted(
    settings: Any, keys: Sequence[str], shifts: Sequence[float], floor: float = -1
) -> Iterator[tuple[float, Any]]:
    """Each shift that can be made of some figures, cut short at `floor`, and the settings then."""
    own = {key: getattr(settings, key) for key in keys}
    for wanted in shifts:
        shift = max(wanted, floor - min(own.values()))
        try:
            other = evolve(settings, **{key: figure + shift for key, figure in own.items()})
        except InputError:  # it is already at the edge of what a study accepts
            continue
        if shift:
            yield round(shift, 10), other


def _is_lawful(projection: Projection, other: Study) -> bool:
    """Whether its default grid may be one. The rest of the plan is not the grid's fault."""
    variant = projection.what_if(other)
    findings = variant.regime.check(
        other.plan, variant.first_payroll(other.workforce.salary), variant.law
    )
    breaches = (finding for finding in findings if finding.kind == "breach")
    return all(finding.grid != other.plan.default_grid for finding in breaches)


def _exists(table: str, projection: Projection) -> bool:
    """Asked of the study's own reader, so that its result cites the rules behind the table."""
    try:
        projection.regime.annuity_table(table, "F", projection.study.date, projection.law)
    except LawError:
        return False
    return True
