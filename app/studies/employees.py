"""What each employee can expect, if they stay and live until retirement."""

from typing import Any

import numpy as np
from attrs import frozen

from perenne.core.arrays import Floats, cents, ratio
from perenne.studies.columns import Columns, rows_of
from perenne.studies.mandatory import in_todays_euros
from perenne.studies.plan_income import net_annuities
from perenne.studies.projection import Projection

QUANTILES = {"low": 0.025, "median": 0.5, "high": 0.975}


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
    """The `QUANTILES` of each row, interpolated as numpy does; sorting first is far faster."""
    ordered = np.sort(capital, axis=-1)
    position = np.array(list(QUANTILES.values())) * (capital.shape[-1] - 1)
    below, above = ordered[..., position.astype(int)], ordered[..., np.ceil(position).astype(int)]
    return np.asarray(below + (above - below) * (position % 1))


def compute(projection: Projection) -> Employees:
    people, pensions = projection.study.workforce, projection.pensions
    inflation, horizon = projection.study.assumptions.inflation, projection.horizon
    pay = pensions["final_salary"]
    mandatory = (pensions["base_pension"] + pensions["complementary_pension"]) / pay
    paid_in, capital, loss = _savings(projection)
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
    columns["loss_probability"] = loss
    return Employees(columns)


def _savings(projection: Projection) -> tuple[dict[str, Floats], Floats, Floats]:
    """What is paid into each compartment, the capital's quantiles, and the chance of a loss."""
    horizon, yearly = projection.horizon, projection.contributions.paid_in
    worked, opening = projection.worked, np.sum(list(projection.opening.values()), axis=0)
    paid_in = {str(name): (amounts * worked).sum(axis=1) for name, amounts in yearly.items()}
    # A loss is a capital short of what was held and paid in by at least half a cent.
    break_even = np.sum(list(paid_in.values()), axis=0) + opening - 0.005
    ranges, loss = np.empty((len(horizon), len(QUANTILES))), np.empty(len(horizon))
    done = 0
    payments = np.sum(list(yearly.values()), axis=0)
    for rows, capital in projection.kernel.capitals(payments, horizon, opening):
        ranges[rows] = quantiles(capital)
        loss[rows] = (capital < break_even[rows, None]).mean(axis=1)
        done += len(rows)
        projection.progress("Projecting savings", done, len(horizon))
    return paid_in, ranges, loss
