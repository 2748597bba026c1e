"""The public names, as docs/compatibility.md defines them.

`python -m tests.surface` adds new ones to the record. It never takes one away.
"""

import inspect
import io
import json
from collections import defaultdict
from contextlib import redirect_stderr, redirect_stdout
from datetime import date
from enum import Enum
from importlib import import_module

import attrs
import click

import perenne
from perenne.cli import main as program
from perenne.core.hooks import Hooks
from perenne.server.routes import ROUTES
from tests.support import DATA, KNOWN_ON

RECORD = DATA / "surface.txt"
STORED = DATA / "format-1"

# Users are handed these, and do not build them.
_HANDED = {
    "Law": "code_fingerprint fingerprint known_on plugins",
    "StudyResult": "averages compliance cost design employees law liabilities pay_rise savings "
    "sensitivities to_data warnings",
    "PortfolioResult": "computed contracts failures folder reused",
}
_FOR_PLUGINS = {
    "actuarial.markets": "Market MarketModel ManagedModel",
    "actuarial.mortality": "MortalityTable",
    "arrays": "cents",
    "calculation": "Calculation",
    "model.contributions": "PlanRegime LumpSumRegime",
    "model.grid": "RiskIndicator",
    "model.income": "Taxation QuotientTaxation",
    "model.liabilities": "LiabilityRegime",
    "pensions.claim": "Claim",
    "pensions.regime": "BaseRegime Contributory FollowsBase GrantsChildrenFirst OpensLater "
    "OptionalRegime PaysSurvivors PreparesCareers Regime RegimeFamily Step "
    "AidsSurvivors PhasesRetirement ServesOccasions",
    "rules.reader": "LawReader",
}
_STUDY, _PEOPLE = f"{STORED}/study.toml", f"{STORED}/people.csv"
_PENSION = ["pension", _PEOPLE, "--careers", f"{STORED}/careers.csv"]
_REFORM = ["--rules", f"{STORED}/reform"]
_PAYOUT = "payout --on 2026-07-01 --source voluntary-deducted --paid 900 --gains 100"
_RUNS = {
    "study": ["study", _STUDY],
    "study from averages": ["study", f"{STORED}/averages.toml", "--only", "averages"],
    "check": ["check", _STUDY],
    "pension": [*_PENSION, "--starts"],
    "pension --explain": [*_PENSION, "--explain", "eve"],
    "payout": f"{_PAYOUT} --marginal-rate 0.3 --form capital".split(),
    "payout, compared": f"{_PAYOUT} --marginal-rate 0.3 --matured".split(),
    "annuity": ["annuity", "--birth-date", "1962-03-01", "--start", "2026-04-01", "--capital", "9"],
    "returns people": ["returns", "people", *_PENSION[1:]],
    "returns yields": ["returns", "yields"],
    "plugins": ["plugins"],
    "rules list": ["rules", "list", "décote"],
    "rules formulas": ["rules", "formulas"],
    "rules get": ["rules", "get", "social_security.pass"],
    "rules diff": ["rules", "diff", *_REFORM],
    "rules impact": ["rules", "impact", _STUDY, *_REFORM],
    "rules check": ["rules", "check", _REFORM[1]],
    "rules test": ["rules", "test", _REFORM[1]],
}


def current():
    """Each owner, such as a function or a command, with its names."""
    law = perenne.load_law(date.fromisoformat(KNOWN_ON))
    parts = (_python(), _for_plugins(), _commands(program.perenne, "perenne"), _routes())
    found = defaultdict(set)
    for part in (*parts, _law(law), _results()):
        for owner, names in part:
            found[owner] |= set(names)
    return dict(found)


def recorded():
    lines = (line.partition(":") for line in RECORD.read_text(encoding="utf-8").splitlines())
    return {owner: set(names.split()) for owner, _, names in lines}


def missing(these, from_those):
    gaps = {owner: names - from_those.get(owner, set()) for owner, names in these.items()}
    return {owner: sorted(gap) for owner, gap in gaps.items() if gap or owner not in from_those}


def _arguments(function):
    """Their positions count, and so does a default: `2.law` is required, and `3.only?` is not."""
    for rank, given in enumerate(inspect.signature(function).parameters.values(), start=1):
        position = "" if given.kind is given.KEYWORD_ONLY else f"{rank}."
        yield position + given.name
        if given.default is not given.empty:
            yield f"{position}{given.name}?"


def _python():
    for name in perenne.__all__:
        item = getattr(perenne, name)
        if name in _HANDED:
            yield f"perenne.{name}", [n for n in _HANDED[name].split() if n in _members(item)]
        elif isinstance(item, type) and issubclass(item, Enum):
            yield f"perenne.{name}", item.__members__
        else:
            has_arguments = inspect.isfunction(item) or attrs.has(item)
            yield f"perenne.{name}", _arguments(item) if has_arguments else ()


def _members(kind):
    names = {*dir(kind), *getattr(kind, "__annotations__", ())}
    return {name for name in names if not name.startswith("_")}


def _for_plugins():
    yield "hooks", _members(Hooks)
    for module, names in _FOR_PLUGINS.items():
        for name in names.split():
            item = getattr(import_module(f"perenne.core.{module}"), name)
            members = _members(item) if isinstance(item, type) else _arguments(item)
            yield f"perenne.core.{module}.{name}", members


def _commands(command, path):
    words = [word for given in command.params for word in given.opts + given.secondary_opts]
    yield f"command {path}", [word for word in words if word.startswith("-")]
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from _commands(command.get_command(context, name), f"{path} {name}")


def _routes():
    for route in ROUTES:
        keys = [*attrs.fields_dict(route.query), *attrs.fields_dict(route.body or route.query)]
        yield f"route {route.method} {route.path}", keys


def _law(law):
    yield "plugins", law.plugins
    yield "mortality tables", law.tables
    for name, rule in law.rules.items():
        # An overlay that was written for one unit or shape would not load under another.
        yield f"rule {name}", [rule.unit.name, *rule.by]
    for name, (first, *_) in law.formulas.items():
        yield f"formula {name}", [f"{rank}.{word}" for rank, word in enumerate(first.arguments, 1)]
    for name, calculation in law.named("perenne_calculations").items():
        yield f"calculation {name}", attrs.fields_dict(calculation.inputs)


def _results():
    runs = {name: [*words, "--known-on", KNOWN_ON] for name, words in _RUNS.items()}
    for name, words in (runs | {"census": ["census", f"{STORED}/staff.csv"]}).items():
        out = io.TextIOWrapper(io.BytesIO())
        with redirect_stdout(out), redirect_stderr(io.StringIO()) as errors:
            status = program.main([*words, "--format", "json"])
        assert status < 2, errors.getvalue()
        yield from _keys(json.loads(out.buffer.getvalue()), f"result of {name} ")


def _keys(data, path):
    if isinstance(data, dict):
        yield path.strip(), data
        for key, value in data.items():
            if key not in (
                "value",
                "plugin_versions",
            ):  # a rule's own content, which changes with the law
                yield from _keys(value, f"{path}.{key}")
    elif isinstance(data, list):
        for item in data:
            yield from _keys(item, f"{path}[]")


if __name__ == "__main__":
    old, new = recorded(), current()
    both = {owner: old.get(owner, set()) | new.get(owner, set()) for owner in sorted(old | new)}
    lines = (" ".join([f"{owner}:", *sorted(names)]) + "\n" for owner, names in both.items())
    RECORD.write_text("".join(lines), encoding="utf-8")
