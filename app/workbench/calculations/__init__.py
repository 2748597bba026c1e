"""What examples can compute with any law. Plugins add more through `perenne_calculations`."""

from perenne.core.calculation import Calculation
from perenne.core.rules.law import Law
from perenne.workbench.calculations import income, pensions, values

_BUILT_IN = (
    Calculation("rule", "A rule's value", values.Lookup, values.value),
    Calculation("pension", "Pensions that start on the date", pensions.Person, pensions.pension),
    Calculation(
        "start_dates", "The earliest and full-rate starts", pensions.Person, pensions.starts
    ),
    Calculation(
        "survivor_pension", "Survivor's pensions from the date", pensions.Couple, pensions.survivor
    ),
    Calculation("net_pay", "A year's pay, net and net of tax", income.Pay, income.net_pay),
    Calculation(
        "net_pension", "A year's pensions, net and net of tax", income.Pensions, income.net_pension
    ),
    Calculation(
        "employer_cost", "What a year's pay costs the employer", income.Job, income.employer_cost
    ),
)


def calculations(law: Law) -> dict[str, Calculation]:
    return {item.name: item for item in _BUILT_IN} | law.named("perenne_calculations")
