"""The steps of the general scheme that a reform can replace. Each is dated by one of its rules."""

from perenne.core.rules.formulas import Formula
from perenne.regimes.cnav import account, minimum, pension, salary, surcote, work

FORMULAS = (
    Formula(
        "cnav.best_years",
        "cnav.salary.best_years",
        "CSS R173-3-2",
        salary.best_years,
        "How many years the average salary is taken over",
    ),
    Formula(
        "cnav.old_maternity_pay",
        "cnav.salary.best_years",
        "CSS R351-29",
        account.nothing_for_old_leaves,
        "What a leave from before benefits counted adds to each year's salary, in euros",
    ),
    Formula(
        "cnav.average_salary",
        "cnav.salary.best_years",
        "CSS R351-29",
        salary.average,
        "The average salary, in euros a year",
    ),
    Formula(
        "cnav.rate",
        "cnav.full_rate",
        "CSS R351-27",
        pension.rate_after_decote,
        "The rate of the pension, before any surcote",
    ),
    Formula(
        "cnav.surcote",
        "cnav.surcote.rate",
        "CSS L351-1-2",
        surcote.ordinary,
        "The quarters that earn a surcote past the legal age, and the increase",
    ),
    Formula(
        "cnav.early_surcote",
        "cnav.surcote.rate",
        "CSS L351-1-2",
        surcote.none_before_legal_age,
        "The same, before the legal age",
    ),
    Formula(
        "cnav.minimum",
        "cnav.minimum.base",
        "CSS L351-10",
        minimum.floor,
        "The minimum contributif, in euros a year, before the cap on all pensions",
    ),
    Formula(
        "cnav.minimum_quarters",
        "cnav.minimum.base",
        "CSS D351-2-2",
        minimum.contributed,
        "The quarters that count as contributed for the minimum",
    ),
    Formula(
        "cnav.minimum_rise",
        "cnav.minimum.base",
        "CSS L351-10",
        minimum.rise_as_pensions,
        "What multiplies the minimum past its last known amount",
    ),
    Formula(
        "cnav.work_limit",
        "cnav.work.smic_multiple",
        "CSS L161-22",
        work.limit,
        "Work after retirement: the month that frees it, the limit on income, and what is withheld",
    ),
    Formula(
        "cnav.second_pension",
        "cnav.work.smic_multiple",
        "CSS L161-22-1",
        work.no_new_rights,
        "What work after retirement earns, in euros a year",
    ),
)
