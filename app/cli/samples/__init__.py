"""The files that `init` and `demo` start from. Everyone in them is invented."""

from datetime import date, timedelta
from pathlib import Path

import numpy as np

from perenne.core.arrays import Floats
from perenne.core.files.toml_file import TomlFile

_HERE = Path(__file__).parent
_DAYS_A_YEAR = 365.25
_AGES = (21.0, 63.9)


def starter_files() -> dict[str, bytes]:
    return {name: (_HERE / name).read_bytes() for name in ("study.toml", "staff.csv")}


def demo_files() -> dict[str, bytes]:
    return _with_company(_HERE / "demo.toml")


def thesis_files() -> dict[str, bytes]:
    profiles = (_HERE / "profiles.csv").read_bytes()
    return _with_company(_HERE / "thesis.toml") | {"profiles.csv": profiles}


def _with_company(study: Path) -> dict[str, bytes]:
    census = demo_census(TomlFile.read(study).data["date"])
    return {"study.toml": study.read_bytes(), "staff.csv": census.encode()}


def demo_census(on: date, copies: int = 1) -> str:
    """A staff list with the headcounts, mean ages and mean pay of company.toml."""
    company = TomlFile.read(_HERE / "company.toml").data
    random = np.random.RandomState(0)  # this generator's draws are frozen across numpy versions
    lines = ["id,birth_date,sex,category,salary,hire_date"]
    for category, group in company["categories"].items():
        size = group["headcount"] * copies
        age = _ages(group["mean_age"], size, random)
        # Pay rises with age, with a spread around that.
        above_floor = np.exp(0.015 * age + random.normal(0, 0.3, size))
        floor = group["lowest_pay"]
        pay = np.rint(
            100 * (floor + above_floor / above_floor.mean() * (group["mean_pay"] - floor))
        )
        pay[-1] += 100 * group["mean_pay"] * size - pay.sum()
        is_woman = random.permutation(size) < round(company["share_of_women"] * size)
        service = (age - _AGES[0]) * random.uniform(0.05, 0.9, size)
        for years, woman, cents, served in zip(age, is_woman, pay, service, strict=True):
            born, hired = (on - timedelta(round(n * _DAYS_A_YEAR)) for n in (years, served))
            sex = "F" if woman else "M"
            lines.append(f"DEMO-{len(lines):04},{born},{sex},{category},{cents / 100:.2f},{hired}")
    return "\n".join(lines) + "\n"


def _ages(mean: float, size: int, random: np.random.RandomState) -> Floats:
    youngest, oldest = _AGES
    position = (mean - youngest) / (oldest - youngest)
    age = youngest + (oldest - youngest) * random.beta(3 * position, 3 * (1 - position), size)
    for _ in range(20):
        age = np.clip(age + mean - age.mean(), youngest, oldest)
    return age
