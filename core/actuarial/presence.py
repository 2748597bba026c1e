"""The chance that an employee is still in the company."""

from collections.abc import Mapping

import numpy as np

from perenne.core.actuarial.mortality import MortalityTable
from perenne.core.arrays import Floats
from perenne.core.dates import When, month_of
from perenne.core.model.by_category import groups
from perenne.core.model.turnover import Leaving
from perenne.core.model.workforce import Workforce


def presence(
    workforce: Workforce,
    on: When,
    years: int,
    tables: Mapping[str, MortalityTable],
    turnover: Leaving,
) -> Floats:
    """The chance of being alive and not having left, 0, 1, ... years on: people × `years`.

    `tables` are by sex. Ages are those at the last birthday.
    """
    age = workforce.age_in_months(on) // 12
    birth_year = month_of(workforce.birth_date) // 12
    chance = np.empty((len(workforce), years))
    for sex, table in tables.items():
        who = workforce.sex == sex
        chance[who] = table.survival(birth_year[who], age[who], years)
    for who, rates in groups(turnover, workforce):
        ages, rows = np.unique(age[who], return_inverse=True)
        staying = np.cumprod(1 - rates.at(ages[:, None] + np.arange(years - 1)), axis=1)
        chance[who, 1:] *= staying[rows]
    return chance
