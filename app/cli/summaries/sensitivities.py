"""What each variant changes."""

from perenne.cli.console import euros, percent, print_table
from perenne.studies.run import StudyResult
from perenne.studies.sensitivities import Row, Sensitivities

_LABELS = {
    "retirement_age": "Retiring at {}",
    "turnover": "Turnover × {:g}",
    "turnover_rate": "Turnover of {:.0%}",
    "wage_growth": "Wage growth {:+.1%}",
    "discount_rate": "Discount rate {:+.1%}",
    "grid": "Grid {}",
    "frequency": "Payments {}",
    "management_fee": "Management fee {:+.2%}",
    "entry_fee": "Entry fee {:+.2%}",
    "returns": "Returns {:+.1%}",
    "annuity_table": "Annuity table {}",
    "longevity": "Annuitants {} year younger",
    "staff_mortality": "Staff mortality {}",
}


def show(result: StudyResult) -> None:
    section: Sensitivities = result.sections["sensitivities"]
    base = section.base
    amounts = (euros(base[name]) for name in ("commitment", "annuity_real"))
    print_table(
        "One change at a time: the discounted cost, and the mean employee at the median",
        ("", "Cost", "Annuity, today's euros", "Replacement"),
        [("Base", *amounts, percent(base["total_replacement"])), *map(_cells, section.variants)],
    )
    if section.scenarios < section.study_scenarios:
        print(
            f"Every row, the base too, uses the first {section.scenarios:,} "
            f"of the {section.study_scenarios:,} scenarios."
        )
    if any(row.moved for row in section.variants):
        print("Those moved cannot retire at that age, and go on their earliest lawful date.")
    if section.own_dates:
        print(f"No age moves the {section.own_dates:,} whose retirement date is in the census.")
    for row in section.variants:
        if row.unavailable:
            print(f"{_label(row)}: {row.unavailable}")


def _label(row: Row) -> str:
    moved = f" ({row.moved:,} moved)" if row.moved else ""
    unlawful = " (not lawful)" if row.lawful is False else ""
    return _LABELS[row.factor].format(row.value) + moved + unlawful


def _cells(row: Row) -> tuple[str, ...]:
    if (change := row.change) is None:
        return _label(row), "n/a", "n/a", "n/a"
    shown = {"commitment": "{:+,.0f}", "annuity_real": "{:+,.0f}", "total_replacement": "{:+.2%}"}
    return _label(row), *(form.format(change[n]) if change[n] else "-" for n, form in shown.items())
