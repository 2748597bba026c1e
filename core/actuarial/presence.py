"""The chance that an employee is still in the company."""

from collections.abc import Mapping

import numpy as np

from perenne.core.actuarial.mortality import MortalityTable
from perenne.core.arrays import Floats, ratio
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


def presence_table(alive: Floats, leaving: Floats) -> Floats:
    """The chance of being present at each birthday: people × years, as `alive` is.

    `leaving` is each year's rate of resignation plus dismissal. Leavers go at mid-year on
    average, so half of them are exposed to death in service.
    """
    death = 1 - ratio(alive[:, 1:], alive[:, :-1])
    staying = np.maximum(1 - leaving - death * (1 - leaving / 2), 0)
    return np.hstack([np.ones((len(alive), 1)), np.cumprod(staying, axis=1)])
