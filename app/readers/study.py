"""Study files: TOML laid over the bundled defaults."""

import datetime
from collections.abc import Mapping, Sequence
from copy import deepcopy
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from attrs import asdict, evolve, field, fields, frozen

from perenne.core.dates import require_plausible
from perenne.core.errors import InputError, Problem
from perenne.core.files.structure import structure
from perenne.core.files.text import decode
from perenne.core.files.toml_file import TomlFile
from perenne.core.files.toml_lines import KeyPath
from perenne.core.model.employer import Employer
from perenne.core.model.grid import Fund, Grid
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import Workforce
from perenne.core.notices import Notice
from perenne.readers.averages import understood
from perenne.readers.beside import Beside
from perenne.readers.census import examine_census
from perenne.readers.frames import frame_file
from perenne.readers.grids import read_prices, read_steps
from perenne.readers.markets import read_markets
from perenne.readers.mortality import names_a_file, read_mortality
from perenne.readers.pay_profiles import fill_pay_profile
from perenne.readers.reading import ReadingOptions
from perenne.readers.slips import slips
from perenne.readers.source import MemoryFile, Source
from perenne.readers.turnover import fill_turnover
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.inputs.averages import Averages
from perenne.studies.inputs.defaults import Format, assumed, defaults
from perenne.studies.inputs.goal import Goal
from perenne.studies.inputs.study import Study

if TYPE_CHECKING:
    from pandas import DataFrame

    from perenne.core.model.liabilities import Promises

# The tables of the employer's other promises, whose model is imported only if one is given.
_PROMISES = ("ifc", "article39", "vested_plan", "article83", "valuation")
_BY_PARTS = ("assets", "mortality")  # assumptions of which a file may give only some keys


@frozen
class _Settings:
    """The keys of a study file. `plan` is read apart, as it is given the funds and the grids."""

    assumptions: Assumptions
    plan: Mapping[str, Any]
    funds: Mapping[str, Fund]
    grids: Mapping[str, Grid]
    format: Format = 1
    date: datetime.date = field(factory=datetime.date.today)
    census: str | tuple[str, ...] = ()
    workforce: Averages | None = None
    employer: Employer = field(factory=Employer)
    reading: ReadingOptions = field(factory=ReadingOptions)
    goal: Goal = field(factory=Goal)

    def __attrs_post_init__(self) -> None:
        require_plausible(self.date, "date")


Census: TypeAlias = "Source | Sequence[Source] | Workforce | DataFrame"


def read_study(
    source: Source | Mapping[str, Any],
    census: Census = (),
    files: Mapping[str, bytes] | None = None,
) -> Study:
    """Read a study file, or the same settings as a dict. `census` replaces its own staff.

    The files that it names are looked for in `files`, then beside it if it is on disk.
    """
    file, beside = _opened(source, files or {})
    unsaid = _unsaid(file.data)
    data = _laid_over(deepcopy(file.data), _bundled(unsaid, file.data))
    given = data["assumptions"] if isinstance(data["assumptions"], dict) else {}
    notices = fill_turnover(given, beside) + fill_pay_profile(given, beside)
    _read_offer(data, file, beside)
    markets = read_markets(data, file, beside)
    settings, plan, promises = _structured(data, file)
    table = plan.annuity.table
    own_table = read_mortality(beside(table), table) if names_a_file(table) else None
    averages = _averages(census, settings, file)
    sources: list[Source] = []
    if averages is None:
        workforce, doubts, sources = _staff(census, settings, file, beside)
    said, taken = {*file.data.get("assumptions", {}), *markets.settled}, settings.assumptions
    try:
        if averages is not None:
            averages, doubts = understood(averages, plan, settings.reading)
            workforce = averages.rebuild(settings.date, taken.wage_growth, taken.profiles)
        notices += slips(plan, taken, settings.goal, workforce)
        return Study(
            date=settings.date,
            workforce=workforce,
            plan=plan,
            assumptions=taken,
            employer=settings.employer,
            goal=settings.goal,
            defaulted={key: entry["source"] for key, entry in unsaid.items() if key not in said},
            notices=(*doubts, *notices, *markets.notices),
            inputs=(*beside.paths, *(Path(s) for s in sources if not isinstance(s, MemoryFile))),
            own_table=own_table,
            own_scenarios=markets.scenarios,
            promises=promises,
            averages=averages,
            format=settings.format,
        )
    except InputError as error:
        (fault,) = error.problems
        keys = tuple(fault.field.split("."))
        if keys[0] in data:
            raise InputError(file.problem(keys, fault.message, fault.remedy)) from None
        raise InputError(evolve(fault, file=", ".join(map(str, sources)))) from None


def _read_offer(data: dict[str, Any], file: TomlFile, beside: Beside) -> None:
    """Put in `data` the price histories and the grids that it names."""
    funds, grids = (
        {name: item for name, item in data[key].items() if isinstance(item, dict)}
        if isinstance(data[key], dict)
        else {}
        for key in ("funds", "grids")
    )
    for fund in funds.values():
        if isinstance(fund.get("prices"), str):
            fund["prices"] = asdict(read_prices(beside(fund["prices"])))
    for name, grid in grids.items():
        if "file" in grid:
            if "steps" in grid or not isinstance(grid["file"], str):
                remedy = 'Give either steps, or file = "grid.csv"'
                raise InputError(file.problem(("grids", name, "file"), "does not fit here", remedy))
            source = beside(grid.pop("file"))
            profile = str(grid.get("profile", fields(Grid).profile.default))
            grid["steps"] = [asdict(step) for step in read_steps(source, profile, funds)]


def _opened(
    source: Source | Mapping[str, Any], files: Mapping[str, bytes]
) -> tuple[TomlFile, Beside]:
    if isinstance(source, Mapping):
        return TomlFile("", dict(source)), Beside(None, files)
    if isinstance(source, MemoryFile):
        return TomlFile.parse(decode(source.data, source.name), source.name), Beside(None, files)
    path = Path(source)
    return TomlFile.read(path), Beside(path.parent, files, [path])


def _averages(census: Census, settings: _Settings, file: TomlFile) -> Averages | None:
    """Those of the file, unless a census is handed over in their place."""
    if settings.workforce and settings.census:
        remedy = "Keep the census, which says more, or else the averages"
        raise InputError(file.problem(("workforce",), "does not go with `census`", remedy))
    is_empty = isinstance(census, Sequence) and not isinstance(census, str) and not census
    return settings.workforce if is_empty else None


def _staff(
    census: Census, settings: _Settings, file: TomlFile, beside: Beside
) -> tuple[Workforce, tuple[Notice, ...], list[Source]]:
    """The workforce, the warnings about it, and the files that it came from."""
    if isinstance(census, Workforce):
        return census, (), []
    if isinstance(census, Source):
        sources = [census]
    elif isinstance(census, Sequence):
        named = [settings.census] if isinstance(settings.census, str) else settings.census
        sources = list(census) or [beside(name) for name in named]
    else:
        sources = [frame_file(census)]
    if not sources:
        remedy = 'Add census = "staff.csv", or give averages under [workforce]'
        raise InputError(file.problem(("census",), "is missing", remedy))
    found = examine_census(sources, settings.date, settings.reading)
    return found.workforce, found.notices, sources


def _unsaid(given: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The default assumptions of this file's format and economy, with their sources."""
    said = given.get("assumptions")
    said = said if isinstance(said, Mapping) else {}
    entries = assumed(given.get("format", fields(_Settings).format.default), said.get("economy"))
    return {key: entry for key, entry in entries.items() if key not in said or key in _BY_PARTS}


def _bundled(unsaid: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults that go under this file. A fund or the grids, once given, are given whole."""
    bundled = defaults("plan")
    bundled["assumptions"] = {key: entry["value"] for key, entry in unsaid.items()}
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
