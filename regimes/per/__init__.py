"""The plan d'épargne retraite (PER) of the loi PACTE. `formulas` lists its replaceable steps."""

from perenne.regimes.per import (
    annuities,
    checks,
    deduction,
    exemptions,
    exits,
    forfait,
    lump_sum,
    money_in,
    transfers,
)
from perenne.regimes.per.checks.checklist import checklist


class Per:
    """A `PlanRegime`."""

    contributions = staticmethod(money_in.contributions)
    envelopes = staticmethod(exemptions.envelopes)
    forfait_rate = staticmethod(forfait.rate_by_headcount)
    deduction_envelope = staticmethod(exemptions.deductible)
    deduction = staticmethod(deduction.deduction)
    check = staticmethod(checks.check)
    checklist = staticmethod(checklist)
    grid_floors = staticmethod(checks.grid_floors)
    check_annuity = staticmethod(checks.check_annuity)
    annuity_table = staticmethod(annuities.annuity_table)
    net_annuity = staticmethod(annuities.net_annuity)
    net_capital = staticmethod(lump_sum.net_capital)
    transfer = staticmethod(transfers.transfer)
    payout = staticmethod(exits.payout)
