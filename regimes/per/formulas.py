"""The steps of the PER's law that a reform can replace. Each is dated by one of its rules."""

from perenne.core.rules.formulas import Formula
from perenne.regimes.per import annuities, caps, exemptions, exit_tax, forfait
from perenne.regimes.per.checks import investment

_CMF = "Code monétaire et financier"

FORMULAS = (
    Formula(
        "per.allowed_sources",
        "per.plan.sources",
        f"{_CMF} L224-2",
        caps.allowed_sources,
        "The payments that a plan may receive",
    ),
    Formula(
        "per.abondement_cap",
        "per.abondement.cap",
        "Code du travail L3332-11, R3334-2",
        caps.abondement_cap,
        "The most abondement, in euros a year",
    ),
    Formula(
        "per.max_match",
        "per.abondement.max_match",
        "Code du travail L3332-11",
        caps.max_match,
        "The most abondement for each euro paid in",
    ),
    Formula(
        "per.unilateral_cap",
        "per.unilateral.cap_in_pass",
        f"{_CMF} D224-10",
        caps.unilateral_cap,
        "The most that is paid without a payment to match, in euros a year",
    ),
    Formula(
        "per.bonus_base",
        "per.interessement.cap",
        "Code du travail L3324-5, D3324-10",
        caps.bonus_base,
        "The pay that a bonus's rate applies to, in euros a year",
    ),
    Formula(
        "per.bonus_cap",
        "per.interessement.cap",
        "Code du travail L3314-8, D3324-12",
        caps.bonus_cap,
        "The most of a bonus, in euros a year",
    ),
    Formula(
        "per.payroll_cap",
        "per.interessement.payroll_cap",
        "Code du travail L3314-8",
        caps.payroll_cap,
        "The most of all intéressement, as a share of payroll",
    ),
    Formula(
        "per.social_envelope",
        "per.envelope.social.rate",
        "CSS D242-1",
        exemptions.social_envelope,
        "The employer's mandatory payment that is free of contributions, in euros a year",
    ),
    Formula(
        "per.tax_envelope",
        "per.envelope.tax.rate",
        "CGI 83 2°",
        exemptions.tax_envelope,
        "The mandatory payment that is free of income tax, in euros a year",
    ),
    Formula(
        "per.deduction_envelope",
        "per.deduction.rate",
        "CGI 163 quatervicies",
        exemptions.deduction_envelope,
        "The voluntary payments that may be deducted, in euros a year",
    ),
    Formula(
        "per.forfait_rate",
        "per.forfait_social.rate",
        "CSS L137-15, L137-16",
        forfait.forfait_rate,
        "The rate of the forfait social",
    ),
    Formula(
        "per.grid_quotas",
        "per.grid.low_risk_minimum",
        f"{_CMF} L224-3",
        investment.no_quotas,
        "The findings on what a grid must hold besides low-risk funds",
    ),
    Formula(
        "per.annuity_table",
        "per.annuity.tables",
        "Code des assurances A132-18",
        annuities.official_table,
        "The mortality table that a name stands for",
    ),
    Formula(
        "per.exit_tax.capital",
        "per.exit.flat_tax",
        "CGI 158 5, 200 A ; CSS L136-7",
        exit_tax.tax_on_capital,
        "In euros: what goes on the scale, the income tax, and the social levies",
    ),
    Formula(
        "per.exit_tax.annuity",
        "per.exit.taxable_fraction",
        "CGI 158 5 et 6 ; CSS L136-7",
        annuities.tax_on_annuity,
        "In euros a year: what is taxed as a pension, what is taxed with no allowance, what "
        "bears the levies on pensions, and the other levies",
    ),
)
