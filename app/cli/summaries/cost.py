"""What the employer pays."""

from collections.abc import Collection, Mapping

from perenne.cli.console import euros, print_table
from perenne.studies.columns import Columns, rows_of
from perenne.studies.run import StudyResult
from perenne.studies.sections.cost.bonuses import AWARDS, LEVIES
from perenne.wording.language import Language


def show(result: StudyResult) -> None:
    _show(result, (0, 1, 2, 5, 10, 20, 30), (0, 1, 2, 5, 10, 20, 30))


def show_briefly(result: StudyResult) -> None:
    _show(result, (0, 5, 10, 20), (0,))


def _show(result: StudyResult, years: Collection[int], bonus_years: Collection[int]) -> None:
    cost, first_year = result.cost, result.study.date.year
    columns = {"headcount": "Staff", "abondement": "Abondement", "mandatory": "Mandatory"}
    columns["forfait_social"] = "Forfait social"
    further = {"excess_charges": "Charges on excess", "payroll_tax": "Payroll tax"}
    columns |= {name: heading for name, heading in further.items() if cost.table[name].any()}
    columns |= {"total": "Total", "open": "With hires"}
    table = cost.table | {"open": cost.open.table["total"]}
    title, take_up = "What the employer pays, in euros a year", result.study.assumptions.take_up
    if cost.can_be_more and result.study.plan.matches_saving:
        who = "some" if isinstance(take_up, Mapping) else f"{take_up:.0%} of"
        own = result.study.has_own_saving
        title += ", on the census's payments" * bool(own.any())
        title += f", if {who} {'other ' * bool(own.any())}employees save" * (not own.all())
    _print_years(title, table, columns, first_year, years)
    low, high = (euros(cost.range.commitment[level]) for level in ("low", "high"))
    rate = result.study.assumptions.discount_rate
    basis = f"discounted at {rate:.2%}" if rate else "not discounted"
    hired = euros(cost.open.commitment)
    print(f"Until the last retirement, {basis}: {euros(cost.commitment)}, or {hired} with hires.")
    print(f"  95% range: {low} to {high}, with pay, take-up, turnover and the law as assumed.")
    if cost.can_be_more:
        first, whole = euros(cost.maximum.first_year), euros(cost.maximum.commitment)
        print(
            f"  At most, if all draw the whole abondement: {whole}, and {first} in the first year."
        )
    if (net := cost.after_corporate_tax) and net.rate:
        first, whole = euros(net.first_year), euros(net.commitment)
        print(f"  After corporate tax at {net.rate:.2%}: {whole}, and {first} in the first year.")
    if cost.bonuses:
        table = cost.bonuses.table
        columns = {
            name: Language("en").label(name) for name in (*AWARDS, *LEVIES) if table[name].any()
        }
        columns |= {"total": "Total", "paid_in": "To the plan"}
        _print_years(
            "Owed besides, with or without the plan", table, columns, first_year, bonus_years
        )


def _print_years(
    title: str, table: Columns, columns: dict[str, str], first_year: int, years: Collection[int]
) -> None:
    print_table(
        title,
        ("Year", *columns.values()),
        (
            (str(first_year + row["year"]), *(euros(row[name]) for name in columns))
            for row in rows_of(table)
            if row["year"] in years
        ),
    )
