"""Study files: TOML laid over the bundled defaults."""

import datetime
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from attrs import asdict, evolve, field, fields, frozen

from perenne.core.errors import InputError, Problem
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.files.toml_lines import KeyPath
from perenne.core.model.employer import Employer
from perenne.core.model.grid import Fund, Grid
from perenne.core.model.plan import Plan
from perenne.readers.census import Reading, read_census
from perenne.readers.grids import read_prices, read_steps
from perenne.readers.mortality import names_a_file, read_mortality
from perenne.readers.turnover import read_turnover
from perenne.studies.assumptions import Assumptions, defaults
from perenne.studies.study import Goal, Study

if TYPE_CHECKING:
    from perenne.core.model.liabilities import Promises

# The tables of the employer's other promises, whose model is imported only if one is given.
_PROMISES = ("ifc", "article39", "vested_plan", "article83", "valuation")


@frozen
class _Settings:
    """The keys of a study file. `plan` is read apart, as it is given the funds and the grids."""

    assumptions: Assumptions
    plan: Mapping[str, Any]
    funds: Mapping[str, Fund]
    grids: Mapping[str, Grid]
    format: Literal[1] = 1
    date: datetime.date = field(factory=datetime.date.today)
    census: str | tuple[str, ...] = ()
    employer: Employer = field(factory=Employer)
    reading: Reading = field(factory=Reading)
    goal: Goal = field(factory=Goal)


def read_study(path: str | Path, census: Sequence[str | Path] | str | Path = ()) -> Study:
    """Read a study file and the files that it names. `census` replaces its own."""
    path = Path(path)
    file = TomlFile.read(path)
    assumed = defaults("assumptions")
    data = _laid_over(file.data, _bundled(assumed, file.data))
    inputs = [path]
    given = data["assumptions"] if isinstance(data["assumptions"], dict) else {}
    if isinstance(given.get("turnover"), str):
        inputs.append(path.parent / given["turnover"])
        given["turnover"] = asdict(read_turnover(inputs[-1]))
    inputs += _read_offer(data, file, path.parent)
    settings, plan, promises = _structured(data, file)
    own_table = None
    if names_a_file(plan.annuity.table):
        inputs.append(path.parent / plan.annuity.table)
        own_table = read_mortality(inputs[-1], plan.annuity.table)

    files = [Path(name) for name in _listed(census)]
    files = files or [path.parent / name for name in _listed(settings.census)]
    if not files:
        raise InputError(file.problem(("census",), "is missing", 'Add census = "staff.csv"'))
    workforce, notices = read_census(files, settings.date, settings.reading)
    said = file.data.get("assumptions", {})
    try:
        return Study(
            date=settings.date,
            workforce=workforce,
            plan=plan,
            assumptions=settings.assumptions,
            employer=settings.employer,
            goal=settings.goal,
            defaulted={key: entry["source"] for key, entry in assumed.items() if key not in said},
            notices=notices,
            inputs=(*inputs, *files),
            own_table=own_table,
            promises=promises,
        )
    except InputError as error:
        (fault,) = error.problems
        keys = tuple(fault.field.split("."))
        if keys[0] in data:
            raise InputError(file.problem(keys, fault.message, fault.remedy)) from None
        raise InputError(evolve(fault, file=", ".join(map(str, files)))) from None


def _read_offer(data: dict[str, Any], file: TomlFile, folder: Path) -> list[Path]:
    """Put in `data` the price histories and the grids that it names, and give their paths."""
    funds, grids = (
        {name: item for name, item in data[key].items() if isinstance(item, dict)}
        if isinstance(data[key], dict)
        else {}
        for key in ("funds", "grids")
    )
    paths = []
    for fund in funds.values():
        if isinstance(fund.get("prices"), str):
            paths.append(folder / fund["prices"])
            fund["prices"] = asdict(read_prices(paths[-1]))
    for name, grid in grids.items():
        if "file" in grid:
            if "steps" in grid or not isinstance(grid["file"], str):
                remedy = 'Give either steps, or file = "grid.csv"'
                raise InputError(file.problem(("grids", name, "file"), "does not fit here", remedy))
            paths.append(folder / grid.pop("file"))
            profile = str(grid.get("profile", fields(Grid).profile.default))
            grid["steps"] = [asdict(step) for step in read_steps(paths[-1], profile, funds)]
    return paths


def _listed(names: Sequence[str | Path] | str | Path) -> Sequence[str | Path]:
    return [names] if isinstance(names, str | Path) else names


def _bundled(assumed: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults that go under this file. A fund or the grids, once given, are given whole."""
    bundled = defaults("plan")
    bundled["assumptions"] = {key: entry["value"] for key, entry in assumed.items()}
    if isinstance(funds := given.get("funds"), dict):
        bundled["funds"] = {name: f for name, f in bundled["funds"].items() if name not in funds}
    if isinstance(grids := given.get("grids"), dict):
        bundled["grids"] = {}
        if len(grids) == 1:
            (bundled["plan"]["default_grid"],) = grids
    return bundled


def _laid_over(given: Any, default: Any) -> Any:
    if not (isinstance(given, dict) and isinstance(default, dict)):
        return given
    return default | {key: _laid_over(value, default.get(key)) for key, value in given.items()}


def _structured(data: dict[str, Any], file: TomlFile) -> "tuple[_Settings, Plan, Promises | None]":
    """The parts of the file, or the faults of them all."""
    problems: list[Problem] = []
    promises = None
    if promised := {key: data[key] for key in _PROMISES if key in data}:
        from perenne.core.model.liabilities import Promises

        try:
            promises = structure(promised, Promises, file)
        except InputError as error:
            problems += error.problems
    try:
        settings = structure({k: v for k, v in data.items() if k not in promised}, _Settings, file)
    except InputError as error:
        problems += error.problems
    if isinstance(plan_data := data["plan"], dict):
        offer = {key: data[key] for key in ("funds", "grids")}
        remedy = "Move it to the top level of the file, as [funds.NAME] or [grids.NAME]"
        problems += [
            file.problem(("plan", k), "unknown key", remedy) for k in offer if k in plan_data
        ]
        try:
            plan = structure(
                plan_data | offer, Plan, _WithOffer(file.name, file.data, file.text), ("plan",)
            )
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*sorted(dict.fromkeys(problems), key=lambda problem: problem.line or 0))
    return settings, plan, promises


class _WithOffer(TomlFile):
    """Places the faults of a plan's funds and grids where the file has them: at its top level."""

    def problem(self, path: KeyPath, message: str, remedy: str = "") -> Problem:
        return super().problem(
            path[1:] if path[1:2] in (("funds",), ("grids",)) else path, message, remedy
        )
