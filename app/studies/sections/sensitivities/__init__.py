"""How cost and pensions move when one assumption does, on common scenarios."""

from typing import Annotated

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, Ints, Mask, ratio, round_half_up
from perenne.core.dates import next_first
from perenne.core.errors import PerenneError
from perenne.core.shapes import Key, Shaped
from perenne.studies.inputs.defaults import bundled, of_format
from perenne.studies.pensions.atypical import mean_of
from perenne.studies.projection import Projection
from perenne.studies.sections import cost
from perenne.studies.sections.sensitivities.savings import Savings
from perenne.studies.sections.sensitivities.variants import Variant, variants

Figures = dict[str, float]
_FIGURES = Key(shape="VariantFigures")


@frozen
class Row(Shaped):
    """One variant. `change` is its `figures` less those of the base."""

    factor: str
    variant: str
    value: float | str
    figures: Annotated[Figures | None, _FIGURES] = None
    change: Annotated[Figures | None, _FIGURES] = None
    moved: int | None = None
    lawful: bool | None = None
    unavailable: str | None = None


@frozen
class Sensitivities(Shaped):
    scenarios: int
    study_scenarios: int
    headcount: int
    own_dates: int
    base: Annotated[Figures, _FIGURES]
    variants: list[Row]


def compute(projection: Projection) -> Sensitivities:
    whole = projection.study
    tried = of_format(bundled("sensitivities"), whole.format)
    scenarios = min(whole.assumptions.scenarios, tried["scenarios"])
    study = evolve(whole, assumptions=evolve(whole.assumptions, scenarios=scenarios))
    savings, own = Savings(), projection.what_if(study)
    _ = projection.investments  # asked of the study itself, so that its result has the warnings
    capital = savings.capital(own)
    base = _figures(own, capital, own.annuity_price, projection.in_means)

    def row_of(variant: Variant) -> Row | None:
        if variant.lawful is False and not tried["unlawful"]:
            return None
        row = Row(variant.factor, variant.name, variant.value, lawful=variant.lawful)
        if variant.unavailable:
            return evolve(row, unavailable=variant.unavailable)
        other = projection.what_if(variant.study)
        try:
            if not tried["unlawful"] and _is_too_early(other, variant):
                return None
            saved = (
                capital if variant.same_savings else savings.capital(other, variant.extra_return)
            )
            figures = _figures(other, saved, _annuity_price(other, variant), projection.in_means)
        except PerenneError as error:  # such as scenarios that end before a later retirement
            return evolve(row, unavailable=str(error))
        moved = int(_later(other, variant).sum()) if _age_tried(variant) else None
        change = {name: _rounded(name, figures[name] - base[name]) for name in base}
        return evolve(row, figures=figures, change=change, moved=moved)

    listed, found = variants(projection, study, tried), dict[Variant, Row | None]()
    # The oldest age goes first, so that its scenarios are long enough for all that follow.
    for variant in sorted(listed, key=lambda variant: -_age_tried(variant)):
        found[variant] = row_of(variant)
        projection.progress("Trying variants", len(found), len(listed))
    rows = [row for variant in listed if (row := found[variant])]
    own_dates = int((~np.isnat(study.workforce.dates("retirement_date"))).sum())
    headcount = len(study.workforce)
    return Sensitivities(scenarios, whole.assumptions.scenarios, headcount, own_dates, base, rows)


def _annuity_price(projection: Projection, variant: Variant) -> Floats:
    if not variant.years_younger:
        return projection.annuity_price
    terms, people = projection.study.plan.annuity, projection.study.workforce
    return projection.price_of(terms, people, projection.start, -variant.years_younger)


def _figures(
    projection: Projection, capital: Floats, annuity_price: Floats, counted: Mask
) -> Figures:
    """The employer's totals, then means over the same people. `capital` is that of `Savings`."""
    spent, pensions = cost.closed(projection), projection.pensions
    prices = (1 + projection.study.assumptions.inflation) ** (projection.horizon / 12)
    low, median, employer = capital.T / annuity_price
    pay, mandatory = pensions["final_salary"], projection.mandatory_replacement
    figures = {
        "retirement_age": _age_in_months(projection) / 12,
        "capital_real": capital[:, 1] / prices,
        "annuity_real": median / prices,
        "annuity_real_low": low / prices,
        "mandatory_replacement": mandatory,
        "plan_replacement": ratio(median, pay),
        "total_replacement": mandatory + ratio(median, pay),
        "employer_replacement": ratio(employer, pay),
    }
    means = {name: float(mean_of(values, counted)) for name, values in figures.items()}
    totals = {"first_year_cost": spent.first_year, "commitment": spent.commitment}
    return {name: _rounded(name, figure) for name, figure in (totals | means).items()}


def _rounded(name: str, figure: float) -> float:
    return float(round_half_up(figure, 6 if name.endswith("replacement") else 2))


def _age_in_months(projection: Projection) -> Ints:
    return projection.start - next_first(projection.study.workforce.birth_date)


def _age_tried(variant: Variant) -> float:
    is_age = variant.factor == "retirement_age" and not isinstance(variant.value, str)
    return float(variant.value) if is_age else 0


def _is_too_early(projection: Projection, variant: Variant) -> bool:
    """Whether the law bars the age tried to someone who has yet to reach it."""
    return bool(_later(projection, variant)[projection.horizon > 1].any())


def _later(projection: Projection, variant: Variant) -> Mask:
    age = _age_tried(variant)
    follows = np.isnat(projection.study.workforce.dates("retirement_date")) & bool(age)
    return np.asarray(follows & (_age_in_months(projection) > round(12 * age)))
