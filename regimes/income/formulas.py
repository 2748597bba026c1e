"""The steps of payroll that a reform can replace."""

from perenne.core.rules.formulas import Formula
from perenne.regimes.income import payroll

FORMULAS = (
    Formula(
        "payroll.general_reduction",
        "payroll.reduction.limit",
        "CSS L241-13, D241-7",
        payroll.general_reduction,
        "The general reduction of the employer's contributions, as a share of pay",
    ),
    Formula(
        "payroll.tax",
        "payroll.tax.scale",
        "CGI 231",
        payroll.payroll_tax,
        "The taxe sur les salaires on one person's year, for an employer that is wholly liable",
    ),
    Formula(
        "payroll.officer",
        "payroll.officers.spared",
        "CSS L241-13 II ; Code du travail L5422-13, L3253-6",
        payroll.officer,
        "What a company officer costs more than an employee on the same pay, or less if negative",
    ),
)
