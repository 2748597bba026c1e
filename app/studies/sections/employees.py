"""What each employee can expect, if they stay and live until retirement."""

from typing import Annotated, Any

from attrs import frozen

from perenne.core.arrays import cents, ratio
from perenne.core.model.plan_law import outsiders
from perenne.core.shapes import Key, Shaped
from perenne.studies.benefits.capital import QUANTILES, at_retirement
from perenne.studies.benefits.plan_income import net_annuities, net_capitals, origin_shares
from perenne.studies.columns import Columns, rows_of
from perenne.studies.pensions.mandatory import in_todays_euros
from perenne.studies.projection import Projection

OUTSIDERS = (
    "Those whom a PERO does not cover cannot join it. Their own saving is shown as if it went to "
    "another PER on the same terms."
)


def _with_ranges(columns: Columns) -> list[dict[str, Any]]:
    table = dict(columns)
    for name in [key.removesuffix("_median") for key in table if key.endswith("_median")]:
        table[name] = rows_of({level: table.pop(f"{name}_{level}") for level in QUANTILES})
    return rows_of(table)


@frozen(eq=False)
class Employees(Shaped):
    """A row a person. A range is three columns, as `capital_low`, and one table in JSON."""

    table: Annotated[Columns, Key(inline=True, shape="EmployeeResult", write=_with_ranges)]


def compute(projection: Projection) -> Employees:
    people, pensions = projection.study.workforce, projection.pensions
    inflation, horizon = projection.study.assumptions.inflation, projection.horizon
    pay, mandatory = pensions["final_salary"], projection.mandatory_replacement
    warn_of_low_pay(projection)
    _warn_of_outsiders(projection)
    saved, price = at_retirement(projection), projection.annuity_price[:, None]
    capital, annuity = saved.capital, saved.capital / price
    shares = origin_shares(projection)
    net, net_of_tax, income = net_annuities(projection, annuity, shares)

    columns: Columns = {"id": people.ids, "category": people.category, **pensions}
    columns["age"] = people.age_in_months(projection.study.date) // 12
    columns["out_of_means"] = projection.out_of_means
    columns["mandatory_replacement"] = mandatory.round(6)
    for kind in ("net", "net_of_tax"):
        rate = ratio(pensions[f"pension_{kind}"], pensions[f"final_salary_{kind}"])
        columns[f"mandatory_replacement_{kind}"] = rate.round(6)
    for name in ("final_salary", "base_pension", "complementary_pension"):
        columns[f"{name}_real"] = in_todays_euros(pensions[name], horizon, inflation)
    for name, amounts in projection.contributions.paid_in.items():
        columns[f"paid_in_{name}"] = cents((amounts * projection.worked).sum(axis=1))
    columns["grid"] = projection.study.grids
    columns["opening_balance"] = cents(projection.held)
    ranges = {
        "capital": cents(capital),
        "capital_error": cents(saved.errors),
        "annuity": cents(annuity),
        "capital_real": in_todays_euros(capital, horizon[:, None], inflation),
        "annuity_real": in_todays_euros(annuity, horizon[:, None], inflation),
        "plan_replacement": (annuity / pay[:, None]).round(6),
        "total_replacement": (mandatory[:, None] + annuity / pay[:, None]).round(6),
        "annuity_net": cents(net),
        "annuity_net_of_tax": cents(net_of_tax),
        "capital_net": cents(net_capitals(projection, capital, shares)),
        "total_replacement_net_of_tax": ratio(
            income, pensions["final_salary_net_of_tax"][:, None]
        ).round(6),
        **{
            f"{name}_replacement": (part / price / pay[:, None]).round(6)
            for name, part in saved.parts.items()
        },
    }
    for name, values in ranges.items():
        columns |= {f"{name}_{level}": values[:, rank] for rank, level in enumerate(QUANTILES)}
    saver, other = (columns[f"{who}employer_replacement_median"] for who in ("", "non_saver_"))
    expected = other + projection.take_up * (saver - other)
    return Employees(columns | {"expected_employer_replacement": expected.round(6)} | saved.columns)


def warn_of_low_pay(projection: Projection) -> None:
    """A rate above 100% lifts a mean, and a design's floor is on a mean."""
    projection.law.note(
        "Mandatory pensions exceed final pay for some employees, which lifts the means.",
        projection.study.workforce.ids[
            (projection.mandatory_replacement > 1) & projection.in_means
        ],
    )


def _warn_of_outsiders(projection: Projection) -> None:
    study, law = projection.study, projection.law
    left_out = outsiders(study.plan, study.workforce.category, study.date, law)
    law.note(OUTSIDERS, study.workforce.ids[left_out])
