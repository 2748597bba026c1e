"""The employer's other promises: the retirement indemnity and defined benefit pensions."""

from perenne.regimes.liabilities import article39, ifc, vested


class FrenchLiabilities:
    indemnity = staticmethod(ifc.indemnity)
    article39_service = staticmethod(article39.earning_service)
    article39_levy = staticmethod(article39.employer_levy)
    beneficiary_levy = staticmethod(article39.beneficiary_levy)
    accrual = staticmethod(vested.accrual)
    check_vested_plan = staticmethod(vested.check)
