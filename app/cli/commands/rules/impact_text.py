"""The impact of a change in the law, on a terminal."""

from typing import Any

from perenne.cli.commands.rules.diff_text import describe
from perenne.cli.console import euros, print_table
from perenne.studies.columns import rows_of
from perenne.workbench.impact import VERDICTS, Cause, Impact

_MOST_PEOPLE = 5
_COSTS = {
    "first_year": "First year",
    "commitment": "All years, discounted",
    "ifc_obligation": "Retirement indemnities",
}


def print_impact(impact: Impact) -> None:
    shift = impact.shift
    print(f"Before: the law {describe(impact.before)}\nAfter: the law {describe(impact.after)}")
    if shift.is_nil:
        print("\nNothing changes in this study's cost, pensions or breaches.")
        return
    costs = (
        (_COSTS[name], euros(cost["before"]), euros(cost["after"]), _signed(cost["change"]))
        for name, cost in shift.cost.items()
    )
    print_table("Employer's cost", ("", "Before", "After", "Change"), costs)
    _print_people(rows_of(shift.employees))
    print()
    for title, breaches in (
        ("New breaches", shift.new_breaches),
        ("New breaches after the study's date", shift.new_upcoming),
        ("Advantages lost", shift.lost_advantages),
        ("Breaches that end", shift.ended_breaches),
    ):
        print(f"{title}: {len(breaches) or 'none'}")
        for it in breaches:
            print(f"  On {it.checked_on}, {it.rule}: {it.message} ({it.reference})")
    headings = ("Rule", "People", "Months later", "Income", "Cost, all years", "New breaches")
    print_table("Causes, each added to those above", headings, map(_cause_row, impact.causes))


def _print_people(people: list[dict[str, Any]]) -> None:
    groups = {verdict: [p for p in people if p["verdict"] == verdict] for verdict in VERDICTS}
    print_table(
        "Employees, on average. Income is gross, a year, in today's euros",
        ("", "People", "Months later", "Income"),
        (
            (
                verdict.capitalize(),
                f"{len(group):,}",
                f"{sum(p['months_later'] for p in group) / len(group):+.1f}",
                _signed(sum(p["income_change_real"] for p in group) / len(group)),
            )
            for verdict, group in groups.items()
            if group
        ),
    )
    most = [
        person
        for verdict in ("loses", "mixed", "gains")
        for person in sorted(groups[verdict], key=_size, reverse=True)[:_MOST_PEOPLE]
    ]
    if most:
        print_table(
            "Those most affected; --format json has everyone",
            ("Id", "", "Retirement before", "After", "Income", "Net pension"),
            (
                (
                    p["id"],
                    p["verdict"],
                    str(p["retirement_date_before"]),
                    str(p["retirement_date_after"]),
                    _signed(p["income_change_real"]),
                    _signed(p["net_pension_change_real"]),
                )
                for p in most
            ),
            left=2,
        )


def _size(person: dict[str, Any]) -> tuple[float, ...]:
    changes = ("months_later", "income_change_real", "net_pension_change_real")
    return tuple(abs(person[name] or 0) for name in changes)


def _cause_row(cause: Cause) -> tuple[str, ...]:
    name = ", ".join([*cause.rules, *(f"the formula {name}" for name in cause.formulas)])
    name = name or "Other code, mortality tables or new rules"
    if (effect := cause.effect) is None:
        return (name,)
    return (
        name,
        f"{effect['gains'] + effect['loses'] + effect['mixed']:,}",
        f"{effect['mean_months_later']:+.1f}",
        _signed(effect["mean_income_change_real"]),
        _signed(effect["commitment_change"]),
        str(effect["new_breaches"] + effect["new_upcoming"]),
    )


def _signed(amount: float | None) -> str:
    return "n/a" if amount is None else f"{amount:+,.0f}"
