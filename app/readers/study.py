"""Study files: TOML, or the same settings as a dict, and the files that they name."""

import datetime
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from attrs import asdict, evolve, field, fields, fields_dict, frozen

from perenne.core.dates import require_plausible
from perenne.core.errors import InputError, Problem
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile, undotted
from perenne.core.files.toml_lines import KeyPath
from perenne.core.model.employer import Employer
from perenne.core.model.grid import Grid
from perenne.core.model.liabilities import Promises
from perenne.core.model.plan import Plan, bundled_funds
from perenne.core.model.workforce import Employee, Workforce
from perenne.core.notices import Notice
from perenne.readers.averages import understood
from perenne.readers.beside import Beside
from perenne.readers.census import examine_census, with_known_grids
from perenne.readers.frames import sources_of
from perenne.readers.grids import read_prices, read_steps
from perenne.readers.markets import calibrate, supplied, table_in
from perenne.readers.mortality import names_a_file, read_mortality
from perenne.readers.pay_profiles import fill_pay_profile
from perenne.readers.reading import ReadingOptions
from perenne.readers.source import MemoryFile, Source, toml_of
from perenne.readers.turnover import fill_turnover
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.inputs.averages import Averages
from perenne.studies.inputs.defaults import LATEST_FORMAT, Format
from perenne.studies.inputs.goal import Goal
from perenne.studies.inputs.study import Study

if TYPE_CHECKING:
    from pandas import DataFrame


@frozen(kw_only=True)
class _Settings(Promises):
    """The keys of a study file. Its `funds` and `grids` are read as a part of `plan`."""

    assumptions: Assumptions = field(factory=Assumptions)
    plan: Plan
    funds: Any = None
    grids: Any = None
    format: Format = 1
    date: datetime.date = field(factory=datetime.date.today)
    census: str | tuple[str, ...] = ()
    workforce: Averages | None = None
    employer: Employer = field(factory=Employer)
    reading: ReadingOptions = field(factory=ReadingOptions)
    goal: Goal = field(factory=Goal)

    def __attrs_post_init__(self) -> None:
        require_plausible(self.date, "date")


Census: TypeAlias = "Source | Sequence[Source | Employee] | Workforce | DataFrame"


def read_study(
    source: Source | Mapping[str, Any],
    census: Census = (),
    files: Mapping[str, bytes] | None = None,
) -> Study:
    """Read a study file, or the same settings as a dict. `census` replaces its own staff.

    In a dict, an object may stand for any table. The files that it names are looked for in
    `files`, then beside it if it is on disk.
    """
    file, beside = toml_of(source), Beside(None, files or {})
    if isinstance(source, str | PathLike):
        beside = Beside(Path(source).parent, beside.files, [Path(source)])
    data = _copied(file.data)
    given = table_in(data, "assumptions")
    notices = [*fill_turnover(given, beside), *fill_pay_profile(given, beside)]
    notices += calibrate(given, file, beside)
    if isinstance(data.get("assumptions"), Assumptions):
        data.setdefault("format", LATEST_FORMAT)
    settings = _structured(data, file, beside)
    plan, taken = settings.plan, settings.assumptions
    scenarios, settled, remarks = supplied(taken, plan, file, beside)
    # An object keeps the defaults that it was made with.
    is_object = taken is data.get("assumptions")
    taken = taken.under(None if is_object else settings.format, **settled)
    promised = {key: getattr(settings, key) for key in fields_dict(Promises) if key in data}
    table = plan.annuity.table
    own_table = read_mortality(beside(table), table) if names_a_file(table) else None
    if settings.workforce and settings.census:
        remedy = "Keep the census, which says more, or else the averages"
        raise InputError(file.problem(("workforce",), "does not go with `census`", remedy))
    sources = _sources(census, settings, beside)
    averages: Averages | None = None
    doubts: Sequence[Notice] = ()
    if isinstance(census, Workforce):
        workforce = census
    elif sources:
        named = settings.ifc.columns if settings.ifc else ()
        found = examine_census(sources, settings.date, settings.reading, plan, named)
        found = with_known_grids(found, plan.grids, settings.format == 1)
        workforce, doubts = found.workforce, found.notices
    elif not (averages := settings.workforce):
        remedy = 'Add census = "staff.csv", or give averages under [workforce]'
        raise InputError(file.problem(("census",), "is missing", remedy))
    try:
        if averages is not None:
            averages, doubts = understood(averages, plan, settings.reading)
            workforce = averages.rebuild(settings.date, taken.wage_growth, taken.profiles)
        return Study(
            date=settings.date,
            workforce=workforce,
            plan=plan,
            assumptions=taken,
            employer=settings.employer,
            goal=settings.goal,
            notices=(*doubts, *notices, *remarks),
            inputs=(*beside.paths, *(Path(s) for s in sources if not isinstance(s, MemoryFile))),
            own_table=own_table,
            own_scenarios=scenarios,
            promises=Promises(**promised) if promised else None,
            averages=averages,
            format=settings.format,
        )
    except InputError as error:
        (fault,) = error.problems
        keys = undotted(fault.field)
        if keys and keys[0] in fields_dict(_Settings):
            raise InputError(file.problem(keys, fault.message, fault.remedy)) from None
        raise InputError(evolve(fault, file=", ".join(map(str, sources)))) from None


def _copied(data: Any) -> Any:
    """With tables that may be changed."""
    if isinstance(data, Mapping):
        return {str(key): _copied(value) for key, value in data.items()}
    return data


def _structured(data: dict[str, Any], file: TomlFile, beside: Beside) -> _Settings:
    """The parts of the file, or the faults of them all."""
    problems, plan = [], data.setdefault("plan", {})
    offer = {key: data[key] for key in ("funds", "grids") if key in data}
    if isinstance(plan, dict):
        remedy = "Move it to the top level of the file, as [funds.NAME] or [grids.NAME]"
        for key in sorted(plan.keys() & {"funds", "grids"}):
            problems.append(file.problem(("plan", key), "unknown key", remedy))
            del plan[key]
    elif isinstance(plan, Plan) and offer:
        plan = data["plan"] = asdict(plan, recurse=False)
        if "grids" in offer and plan["default_grid"] not in table_in(data, "grids"):
            del plan["default_grid"]
    if isinstance(plan, dict):
        funds = (plan.get("funds") or bundled_funds()) | table_in(data, "funds")
        _read_offer(funds, table_in(data, "grids"), file, beside)
        plan |= offer | ({"funds": funds} if isinstance(offer.get("funds"), dict) else {})
    try:
        settings = structure(data, _Settings, _WithOffer(file.name, file.data, file.text))
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(*sorted(problems, key=lambda problem: problem.line or 0))
    return settings


def _read_offer(
    funds: dict[str, Any], grids: dict[str, Any], file: TomlFile, beside: Beside
) -> None:
    """Put in them the price histories and the steps that they name."""
    for name in funds:
        if isinstance(prices := table_in(funds, name).get("prices"), str):
            funds[name]["prices"] = read_prices(beside(prices))
    for name, grid in grids.items():
        if "file" in table_in(grids, name):
            if "steps" in grid or not isinstance(grid["file"], str):
                remedy = 'Give either steps, or file = "grid.csv"'
                raise InputError(file.problem(("grids", name, "file"), "does not fit here", remedy))
            profile = str(grid.get("profile", fields(Grid).profile.default))
            grid["steps"] = read_steps(beside(grid.pop("file")), profile, funds)


def _sources(census: Census, settings: _Settings, beside: Beside) -> list[Source]:
    """The files of the census that is handed over, or else of the study's own."""
    if isinstance(census, Workforce):
        return []
    named = [settings.census] if isinstance(settings.census, str) else settings.census
    label = "census" if isinstance(census, Sequence) else "DataFrame"
    return sources_of(census, label) or [beside(name) for name in named]


class _WithOffer(TomlFile):
    """Places the faults of a plan's funds and grids where the file has them: at its top level."""

    def problem(self, path: KeyPath, message: str, remedy: str = "") -> Problem:
        is_moved = path[:2] in (("plan", "funds"), ("plan", "grids"))
        return super().problem(path[1:] if is_moved else path, message, remedy)
