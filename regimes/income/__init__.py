"""From gross to net and net of tax, for pay and for pensions."""

from perenne.regimes.income import income_tax, payroll, pension_levies


class FrenchTaxation:
    """A `Taxation`."""

    covers = staticmethod(income_tax.covers)
    pay = staticmethod(payroll.net_pay)
    pensions = staticmethod(pension_levies.net_pensions)
    employer_cost = staticmethod(payroll.employer_cost)
    tax_with_quotient = staticmethod(income_tax.tax_with_quotient)
    income_tax = staticmethod(income_tax.tax)
