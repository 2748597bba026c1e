"""A real result of every kind, with as many of its optional keys as can be drawn out,
and how to hold it against its shape.
"""

import json
from datetime import date

import attrs
import jsonschema_rs
import pandas as pd

import perenne
from perenne.cli.samples import demo_files
from perenne.server.schemas import Schemas
from tests.support import DATA

STORED = DATA / "format-1"
DAY = date(2026, 7, 1)

_CADRE = {"sex": "F", "category": "cadre", "children": 2, "salary": 48_000}
_PEOPLE = [
    _CADRE | {"id": "plain", "birth_date": "1970-03-01"},
    _CADRE
    | {"id": "clerk", "birth_date": "1968-03-01", "category": "civil-servant"}
    | {"bonus_share": 0.2},
    _CADRE | {"id": "agent", "birth_date": "1969-03-01", "category": "public-contractor"},
    _CADRE
    | {"id": "phased", "birth_date": "1966-03-01"}
    | {"phased_start": "2029-01-01", "phased_working_time": 0.6},
    _CADRE
    | {"id": "working", "birth_date": "1960-03-01", "retirement_date": "2027-04-01"}
    | {"retired_pay": 20_000},
]


def demo_study():
    files = demo_files()
    study = perenne.read_study(perenne.MemoryFile("study.toml", files["study.toml"]), files=files)
    return attrs.evolve(study, assumptions=attrs.evolve(study.assumptions, scenarios=100))


def every_result(law, folder):
    """By name. `folder` is an empty one, for the results that write."""
    choice = perenne.LawChoice(law.known_on)
    reformed = attrs.evolve(choice, rules=(STORED / "reform",)).load()
    notional = attrs.evolve(choice, with_plugins=("notional-accounts",)).load()
    study = perenne.read_study(STORED / "study.toml")
    known = perenne.read_pension_case(STORED / "people.csv", STORED / "careers.csv")
    varied = perenne.read_pension_case(pd.DataFrame(_PEOPLE))
    leaving = perenne.Exit("voluntary-deducted", paid=900, gains=100, marginal_rate=0.3)
    terms = perenne.AnnuityTerms("TGF05", "monthly", 0.0, 0.0)
    account = perenne.Account().pay_in(next(iter(perenne.Origin)), 100_000)
    typical = perenne.read_typical_careers()
    few = typical.only(list(typical.careers)[:1], list(typical.scenarios)[:1])
    unset = next(name for name, rule in law.rules.items() if not rule.value_on(law.known_on))
    return {
        "study": perenne.run_study(study, law),
        "demo": perenne.run_study(demo_study(), law),
        "averages": perenne.run_study(perenne.read_study(STORED / "averages.toml"), law),
        "check": perenne.check_study(study, law),
        "census": perenne.read_census(STORED / "staff.csv", DAY),
        "staff": perenne.read_census(
            perenne.MemoryFile("staff.csv", demo_files()["staff.csv"]), DAY
        ),
        "pension": perenne.compute_pensions(known, law, starts=True),
        "pensions": perenne.compute_pensions(varied, law),
        "notional": perenne.compute_pensions(varied.only("plain"), notional),
        "explanation": perenne.explain(known, "eve", law),
        "payout": perenne.compute_payout(leaving, DAY, law),
        "exits": perenne.compare_exits(attrs.evolve(leaving, matured=True), DAY, law),
        "annuity": perenne.compute_annuity(
            perenne.AnnuityCase(date(1962, 3, 1), DAY, 90_000, terms), law
        ),
        "transfer": perenne.compute_transfer(
            account, perenne.Transfer("PERIN", date(2020, 1, 1)), DAY, law
        ),
        "deduction": perenne.compute_deduction(perenne.DeductionCase(900, 40_000), DAY, law),
        "returns": perenne.compute_returns(study, law),
        "typical": perenne.compute_returns(few, law),
        "yields": perenne.compute_yields(law),
        "rules": perenne.list_rules(law, on=date(2015, 1, 1)),
        "rule": perenne.get_rule(law, "social_security.pass"),
        "table": perenne.get_rule(law, "cnav.age.legal"),
        "unset": perenne.get_rule(law, unset),
        "dates": perenne.diff_dates(law, date(2023, 1, 1)),
        "diff": perenne.diff_laws(law, reformed),
        "impact": perenne.measure_impact(study, law, reformed),
        "export": perenne.export_law(law),
        "doubts": perenne.check_rules(choice, STORED / "reform"),
        "examples": perenne.run_examples(choice, STORED / "reform"),
        "draft": perenne.draft_reform(choice, folder / "reform", ["social_security.pass"]),
        "plugins": perenne.list_plugins(choice),
    }


def objects_in(schema):
    if isinstance(schema, dict) and "properties" in schema:
        yield schema
    if isinstance(schema, dict | list):
        for inner in schema.values() if isinstance(schema, dict) else schema:
            yield from objects_in(inner)


def undescribed(components):
    return [
        f"{name}: {key}"
        for name, schema in components.items()
        for found in objects_in(schema)
        for key, own in found["properties"].items()
        if not own.get("description")
    ]


def faults_of(kind, data):
    """Against the shape of a class, closed to the keys that it lacks."""
    schemas = Schemas()
    root = schemas.of(kind) | {"components": {"schemas": schemas.components}}
    for found in list(objects_in(root)):
        found["additionalProperties"] = False
    errors = jsonschema_rs.Draft202012Validator(root).iter_errors(json.loads(perenne.to_json(data)))
    wrong = {f"{error.schema_path}: {error.message[-150:]}" for error in errors}
    return sorted(wrong) + undescribed(schemas.components)
