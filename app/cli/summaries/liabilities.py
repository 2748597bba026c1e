"""The liabilities of a study in a few lines of terminal."""

from collections.abc import Iterator

from perenne.cli.console import euros, print_table
from perenne.studies.columns import rows_of
from perenne.studies.run import StudyResult
from perenne.studies.sections.liabilities.valued import Valued
from perenne.wording.language import Language

_AMOUNTS = {
    "obligation": "Obligation",
    "net_liability": "Obligation less the fund",
    "service_cost": "Service cost, first year",
    "interest_cost": "Interest cost, first year",
    "premium": "Premium, first year",
    "levy": "Employer levy, first year",
    "contribution": "Contributions, first year",
    "indemnity_value": "Staff's indemnities, present value",
    "branch_fund_value": "Of which the branch's fund pays",
}
_RATES = {"first_year_rate": "Funding, first year", "level_rate": "Funding, later years"}


def show(result: StudyResult) -> None:
    for name, valued in result.liabilities.promises.items():
        title = f"{Language('en').term(name)}, for {valued.figures['headcount']:,} of the staff"
        print_table(title, ("Amounts in euros", ""), _lines(valued))
        if valued.remarks:
            print(*valued.remarks, sep="\n", end="\n\n")


def _lines(valued: Valued) -> Iterator[tuple[str, str]]:
    figures = valued.figures
    yield from ((label, euros(figures[key])) for key, label in _AMOUNTS.items() if key in figures)
    if figures.get("duration") is not None:
        yield "Discount rate", f"{figures['discount_rate']:.2%}"
        yield "Duration, years", f"{figures['duration']:.1f}"
        lowest, *_, highest = rows_of(valued.tables["sensitivity"])
        for row in (lowest, highest):
            yield f"Obligation at {row['discount_rate']:.2%}", euros(row["obligation"])
    for key, label in _RATES.items():
        if valued.funding and (rate := valued.funding.rates[key]) is not None:
            yield f"{label}, share of payroll", f"{rate:.3%}"
