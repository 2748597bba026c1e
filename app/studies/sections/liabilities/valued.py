"""A promise once valued: its totals, its tables, and the fund that pays it."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
from attrs import frozen

from perenne.core.actuarial.funding import funding_plan
from perenne.core.actuarial.obligation import Benefits
from perenne.core.arrays import Floats, cents
from perenne.core.dates import first_day
from perenne.core.model.liabilities import Funding
from perenne.core.notices import Notice
from perenne.core.shapes import Hidden, IfAny, Key, Shaped
from perenne.studies.columns import Columns, rows, rows_of
from perenne.studies.sections.liabilities.members import Members

_RATE_SHIFTS = (-0.01, -0.005, 0.0, 0.005, 0.01)


def _as_rows(tables: Mapping[str, Columns]) -> dict[str, Any]:
    return {name: rows_of(table) for name, table in tables.items()}


@frozen(eq=False)
class Funded(Shaped):
    rates: Annotated[Mapping[str, Any], Key(inline=True, shape="FundingRates")]
    years: Annotated[Columns, rows("FundYear")]


@frozen(eq=False)
class Valued(Shaped):
    figures: Annotated[Mapping[str, Any], Key(inline=True, shape="PromiseFigures")]
    tables: Annotated[
        Mapping[str, Columns], Key(inline=True, shape="PromiseTables", write=_as_rows)
    ]
    funding: IfAny[Funded | None] = None
    remarks: Hidden[tuple[Notice, ...]] = ()  # the result's notes that belong beside its figures


def total(amounts: Floats) -> float:
    return float(cents(amounts.sum()))


def listed(members: Members, **amounts: Floats) -> Columns:
    """A row for each member."""
    people = members.workforce
    who = {"id": people.ids, "category": people.category}
    in_cents = {name: cents(column) for name, column in amounts.items()}
    return who | {"retirement_date": first_day(members.start)} | in_cents


def sensitivity(benefits: Benefits, rate: float) -> Columns:
    rates = [round(rate + shift, 10) for shift in _RATE_SHIFTS]
    obligations = [total(benefits.obligation(other)) for other in rates]
    return {"discount_rate": np.array(rates), "obligation": np.array(obligations)}


def by_unit_credit(
    members: Members, benefits: Benefits, employees: Columns, funding: Funding | None, key: str
) -> Valued:
    """`employees` holds the promise's own columns, and `key` is its table in the study file."""
    rate = members.discount_rate
    amounts = {
        "obligation": benefits.obligation(rate),
        "service_cost": benefits.service_cost(rate),
        "interest_cost": benefits.interest_cost(rate),
        "present_value": benefits.present_value(rate),
    }
    figures = {
        "headcount": len(members.rows),
        "discount_rate": rate,
        **{name: total(column) for name, column in amounts.items()},
        "duration": benefits.duration(rate),
    }
    payments, closing = benefits.payments(), benefits.closing_obligations(rate)
    shares = {"probability": benefits.probability, "attributed_share": benefits.share()}
    tables = {
        "years": {
            "year": np.arange(benefits.years),
            "payments": cents(payments),
            "closing_obligation": cents(closing),
        },
        "sensitivity": sensitivity(benefits, rate),
        "employees": employees | shares | listed(members, **amounts),
    }
    if funding is None:
        return Valued(figures, tables)
    figures["net_liability"] = float(cents(amounts["obligation"].sum() - funding.fund))
    return Valued(figures, tables, _funded(members, funding, payments, closing, key))


def _funded(
    members: Members, terms: Funding, payments: Floats, closing: Floats, key: str
) -> Funded:
    expected_pay = members.pay * members.worked * members.present(members.year_starts)
    payroll, payments, closing = (
        series[: terms.years] for series in (expected_pay.sum(axis=0), payments, closing)
    )
    target = closing[-1] if terms.target == "obligation" else 0.0
    plan = funding_plan(terms, payroll, payments, closing[0], target)
    if (short := np.flatnonzero(cents(plan.fund) < 0)).size:
        members.projection.law.warn(
            "At the level rate, the fund of [{key}] is overdrawn in year {year}.",
            key=key,
            year=int(short[0]),
        )
    years = {
        "year": np.arange(len(payroll)),
        "payroll": cents(payroll),
        "contribution": cents(plan.contributions),
        "payments": cents(payments),
        "fund": cents(plan.fund),
        "closing_obligation": cents(closing),
    }
    rates = {"first_year_rate": plan.first_year_rate, "level_rate": plan.level_rate}
    return Funded(rates, years)
