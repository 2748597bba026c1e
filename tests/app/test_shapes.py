"""Every result is what its class says it is: in JSON, in a frame, in a repr and in a pickle."""

import pickle
import re
import subprocess
import sys
import tomllib
from datetime import date
from typing import Annotated, get_args

import attrs
import pytest

import perenne
from perenne.cli.summaries import SUMMARIES
from perenne.core.shapes import Hidden, IfAny, Inline, Key, Shaped, Shown, parts
from perenne.reports.page import CHAPTERS
from perenne.reports.sheets import OF_SECTION
from perenne.server.openapi import document
from perenne.studies.run import SECTIONS, SectionName
from perenne.wording import keys
from tests.results import STORED, every_result, faults_of, undescribed
from tests.support import ROOT


@pytest.fixture(scope="module")
def results(law, tmp_path_factory):
    return every_result(law, tmp_path_factory.mktemp("results"))


def test_every_key_of_a_real_result_is_in_its_shape_with_a_meaning(results):
    faults = {name: faults_of(type(it), it.to_data()) for name, it in results.items()}
    assert {name: found for name, found in faults.items() if found} == {}


def test_a_column_that_its_shape_lacks_is_caught(results):
    cost = results["study"].cost
    more = attrs.evolve(cost, table=cost.table | {"surprise": cost.table["total"]})
    (fault,) = faults_of(type(more), more.to_data())
    assert "surprise" in fault


def test_every_key_of_the_openapi_document_is_described():
    whole = document(needs_token=False)
    components = whole["components"]["schemas"]
    assert undescribed(components) == []
    assert set(SECTIONS) <= set(components["StudyAnswer"]["properties"])
    year = components["CostYear"]["properties"]
    assert [year[key]["x-unit"] for key in ("excess_charges", "total_real")] == ["euros"] * 2
    assert components["EmployeeResult"]["properties"]["annuity"]["x-unit"] == "euros a year"


@attrs.frozen
class Inner(Shaped):
    size: int


@attrs.frozen
class Outer(Shaped):
    start: Annotated[date, Key("from"), parts("year", "month as moon", under="when")]
    inner: Inline[Inner]
    secret: Hidden[str]
    others: tuple[Inner, ...]
    absent: IfAny[int | None] = None
    null: int | None = None

    @property
    def double(self) -> Shown[int]:
        return 2 * self.inner.size

    @property
    def unmarked(self) -> int:
        return 0


def test_fields_and_marked_properties_are_the_keys():
    assert Outer(date(2026, 3, 1), Inner(4), "x", (Inner(5),)).to_data() == {
        "from": date(2026, 3, 1),
        "when": {"year": 2026, "moon": 3},
        "size": 4,
        "others": [{"size": 5}],
        "null": None,
        "double": 8,
    }


def test_a_key_with_no_meaning_is_caught():
    assert faults_of(Inner, {"size": 1}) == ["Inner: size"]


def test_a_key_has_one_heading_and_a_known_unit():
    text = "".join((ROOT / f"app/wording/{n}.toml").read_text() for n in ("keys", "inputs"))
    tables = set(tomllib.loads(text)) - {"units", "qualifiers"}
    listed = [pair for table in tables for pair in keys.entries(table).items()]
    assert all(it == keys.headed()[key] for key, it in listed if it.headings)
    named = {it.kind.split()[-1].rstrip("?") for _, it in listed if it.kind}
    assert named <= {*keys.units(), *tables}


def test_frames_say_what_their_columns_mean(results):
    study, pension = results["study"], results["pension"]
    years = (study.cost.years, study.cost.open.years, study.cost.bonuses.years)
    frames = (*years, study.employees, pension.people, pension.starts, results["typical"].rows)
    for frame in frames:
        assert list(frame.attrs["meanings"]) == list(frame.columns)
    units = study.employees.head(1).attrs["units"]
    assert (units["annuity_real_low"], units["capital_median"]) == ("euros a year", "euros")
    assert "id" not in units
    assert results["pensions"].starts.empty


def test_a_repr_is_short_whatever_the_headcount(results):
    demo = results["demo"]
    assert len(demo.study.workforce) > 1000
    sections = [
        s for name in ("demo", "study", "averages") for s in results[name].sections.values()
    ]
    for item in (*results.values(), *sections, demo.law, *demo.compliance.findings):
        assert len(repr(item)) < 400
    assert "sensitivities" in repr(demo)


def test_results_pickle_whole(results):
    for name, result in results.items():
        assert pickle.loads(pickle.dumps(result)).to_data() == result.to_data(), name
    study = results["study"]
    assert perenne.render_report(pickle.loads(pickle.dumps(study))) == perenne.render_report(study)


def test_each_section_has_a_name_a_summary_a_chapter_and_sheets():
    assert list(SECTIONS) == list(get_args(SectionName)) == list(SUMMARIES) == list(OF_SECTION)
    assert set(SECTIONS) <= set(CHAPTERS)


def test_an_absent_section_says_why(law, results):
    with pytest.raises(perenne.InputError, match="in place of a census"):
        _ = results["study"].averages
    with pytest.raises(perenne.InputError, match="Add it to `only`"):
        _ = perenne.run_study(results["study"].study, law, ["cost"]).savings


def test_sections_that_do_not_run_cost_no_slow_import():
    program = (
        f"import sys, perenne; study = perenne.read_study({str(STORED / 'study.toml')!r});"
        "perenne.run_study(study, perenne.load_law(), ['compliance']).to_data();"
        "sys.exit(bool({'scipy', 'pandas'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_mypy_knows_the_sections(tmp_path):
    program = tmp_path / "program.py"
    program.write_text(
        "import perenne\n"
        "def use(study: perenne.Study, law: perenne.Law) -> float:\n"
        "    result = perenne.run_study(study, law, only=['cost', 'pay_rise'])\n"
        "    perenne.run_study(study, law, only=['cots'])\n"
        "    result.savings.nothing\n"
        "    return result.cost.commitment + result.pay_rise.amount\n"
    )
    command = [sys.executable, "-m", "mypy", "--strict", program]
    said = subprocess.run(command, capture_output=True, text=True, cwd=ROOT).stdout
    assert re.findall(r"program.py:(\d+): error", said) == ["4", "5"]
