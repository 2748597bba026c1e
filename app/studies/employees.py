"""What each employee can expect, if they stay and live until retirement."""

from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.actuarial import sampling
from perenne.core.arrays import Floats, cents, ratio
from perenne.studies.columns import Columns, rows_of
from perenne.studies.mandatory import in_todays_euros
from perenne.studies.plan_income import net_annuities
from perenne.studies.projection import Projection
from perenne.studies.saving_needed import RateSearch, effort

QUANTILES = {"low": 0.025, "median": 0.5, "high": 0.975}
_LEVELS = tuple(QUANTILES.values())


@frozen(eq=False)
class Employees:
    """A row a person. A range is three columns, as `capital_low`, and one table in JSON."""

    table: Columns

    def to_data(self) -> list[dict[str, Any]]:
        table = dict(self.table)
        for name in [key.removesuffix("_median") for key in table if key.endswith("_median")]:
            table[name] = rows_of({level: table.pop(f"{name}_{level}") for level in QUANTILES})
        return rows_of(table)


def quantiles(capital: Floats) -> Floats:
    """The `QUANTILES` of each row."""
    return sampling.quantiles(capital, _LEVELS)


def compute(projection: Projection) -> Employees:
    people, pensions = projection.study.workforce, projection.pensions
    inflation, horizon = projection.study.assumptions.inflation, projection.horizon
    pay = pensions["final_salary"]
    mandatory = (pensions["base_pension"] + pensions["complementary_pension"]) / pay
    warn_of_low_pay(projection)
    _warn_of_outsiders(projection)
    paid_in, capital, errors, last_columns = _savings(projection)
    annuity = capital / projection.annuity_price[:, None]
    net, net_of_tax, income = net_annuities(projection, annuity)

    columns: Columns = {"id": people.ids, "category": people.category, **pensions}
    columns["mandatory_replacement"] = mandatory.round(6)
    for kind in ("net", "net_of_tax"):
        rate = ratio(pensions[f"pension_{kind}"], pensions[f"final_salary_{kind}"])
        columns[f"mandatory_replacement_{kind}"] = rate.round(6)
    for name in ("final_salary", "base_pension", "complementary_pension"):
        columns[f"{name}_real"] = in_todays_euros(pensions[name], horizon, inflation)
    columns |= {f"paid_in_{name}": cents(amount) for name, amount in paid_in.items()}
    columns["opening_balance"] = cents(sum(projection.opening.values()))
    ranges = {
        "capital": cents(capital),
        "capital_error": cents(errors),
        "annuity": cents(annuity),
        "capital_real": in_todays_euros(capital, horizon[:, None], inflation),
        "annuity_real": in_todays_euros(annuity, horizon[:, None], inflation),
        "plan_replacement": (annuity / pay[:, None]).round(6),
        "total_replacement": (mandatory[:, None] + annuity / pay[:, None]).round(6),
        "annuity_net": cents(net),
        "annuity_net_of_tax": cents(net_of_tax),
        "total_replacement_net_of_tax": ratio(
            income, pensions["final_salary_net_of_tax"][:, None]
        ).round(6),
    }
    for name, values in ranges.items():
        columns |= {f"{name}_{level}": values[:, rank] for rank, level in enumerate(QUANTILES)}
    return Employees(columns | last_columns)


def warn_of_low_pay(projection: Projection) -> None:
    """An apprentice's or a part-timer's rate can be far above 100%, and a floor is on a mean."""
    pensions = projection.pensions
    above = pensions["base_pension"] + pensions["complementary_pension"] > pensions["final_salary"]
    projection.law.warn(
        "Mandatory pensions pass final pay for some employees, which lifts their category's mean. "
        "Today's pay, even an apprentice's or a part-timer's, stands for a whole career.",
        pensions["id"][above],
    )


def _warn_of_outsiders(projection: Projection) -> None:
    plan, people = projection.study.plan, projection.study.workforce
    if plan.kind == "PERO":
        projection.law.warn(
            "Those whom a PERO does not cover cannot join it. Their own saving is shown as if it "
            "went to another PER on the same terms.",
            people.ids[~plan.mandatory.covers(people.category)],
        )


def _savings(projection: Projection) -> tuple[dict[str, Floats], Floats, Floats, Columns]:
    """What is paid into each compartment, the capital's quantiles and their sampling errors, then
    the columns on the chance of a loss and on the saving needed."""
    horizon, yearly = projection.horizon, projection.contributions.paid_in
    worked, opening = projection.worked, np.sum(list(projection.opening.values()), axis=0)
    paid_in = {str(name): (amounts * worked).sum(axis=1) for name, amounts in yearly.items()}
    # A loss is a capital short of what was held and paid in by at least half a cent.
    break_even = np.sum(list(paid_in.values()), axis=0) + opening - 0.005
    (ranges, errors), loss = np.empty((2, len(horizon), len(QUANTILES))), np.empty(len(horizon))
    payments, target = np.sum(list(yearly.values()), axis=0), projection.study.goal.replacement
    search = None if target is None else RateSearch(projection, target, payments)
    streams = search.streams if search else payments[:, None]
    held, done = np.zeros(streams.shape[:2]), 0
    held[:, 0] = opening
    for rows, capital in projection.kernel.capitals(streams, horizon, held):
        ranges[rows], errors[rows] = sampling.quantiles_with_errors(capital[:, 0], _LEVELS)
        loss[rows] = (capital[:, 0] < break_even[rows, None]).mean(axis=1)
        if search:
            search.observe(rows, capital)
        projection.progress("Projecting savings", done := done + len(rows), len(horizon))
    needed = effort(projection, search.rates() if search else None)
    return paid_in, ranges, errors, {"loss_probability": loss, **needed}
