"""What a portfolio is given, and the keys of its chunks. No cluster is started."""

import os
import subprocess
import sys
from datetime import date

import pytest
from attrs import evolve

import perenne
from perenne.portfolios.chunks import split
from perenne.portfolios.contracts import named
from perenne.portfolios.identity import Engine, digest
from tests.portfolio import contract


def test_contracts_are_named_after_their_files(write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = ["book/a.toml", "book/b/study.toml", "book/c/d.TOML", "book/._a.toml", "old/b.toml"]
    for name in files:
        write(name, "")
    assert list(named("book")) == ["a", "b", "c/d"]
    assert list(named("book/b")) == list(named("book/b/study.toml")) == ["b"]
    assert list(named(["book", "book/a.toml", "old"])) == ["a", files[1], "c/d", files[4]]


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        (["--only", "design"], "a portfolio has no section 'design'"),
        (["--chunk-size", "0"], "chunk_size: is 0"),
        (["--workers", "0"], "workers: is 0"),
        (["--scheduler", ""], "scheduler: is empty"),
        (["empty"], "empty: holds no study file"),
        (["--out", "a/staff.csv"], "a/staff.csv: cannot be written"),
    ],
)
def test_bad_options(cli, tmp_path, options, fault):
    (tmp_path / "empty").mkdir()
    done = cli("portfolio", contract(tmp_path / "a", 2), "--out", "out", *options)
    assert done.status == 2
    assert fault in done.err


def test_every_contract_can_fail(cli):
    done = cli("portfolio", "lost.toml", "--out", "out", "--format", "json")
    assert done.status == 2
    assert [(row["contract"], row["status"]) for row in done.json["contracts"]] == [
        ("lost", "failed")
    ]


def test_a_missing_extra_gives_the_install_command(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = cli("portfolio", "study.toml", "--out", "out")
    assert done.status == 2
    assert "pip install" in done.err
    assert "[cluster]" in done.err


def test_a_key_changes_with_all_that_can_change_a_figure(law, tmp_path):
    study, engine = perenne.read_study(contract(tmp_path, 6)), Engine.of(law)

    def key(study=study, engine=engine):
        return digest(engine, next(split(study, 3, {})))

    changed = [
        key(),
        key(evolve(study, date=date(2026, 1, 2))),
        key(evolve(study, assumptions=evolve(study.assumptions, seed=99))),
        key(evolve(study, plan=evolve(study.plan, entry_fee=0.0123))),
        key(evolve(study, workforce=study.workforce.with_facts(children=[1] * 6))),
        key(evolve(study, workforce=study.workforce.take([0, 1, 2, 5]))),  # the headcount alone
        key(evolve(study, own_table=law.table("TGF05"))),
        key(evolve(study, own_table=evolve(law.table("TGF05"), lx=law.table("TGH05").lx))),
        *(
            key(engine=evolve(engine, **{name: "other"}))
            for name in ("fingerprint", "plugins", "version", "code", "numpy")
        ),
    ]
    assert len(set(changed)) == len(changed)


def test_a_key_is_the_same_in_another_process_and_folder(law, tmp_path):
    script = (
        "import datetime, sys, perenne; from perenne.portfolios import chunks, identity;"
        f"law = perenne.load_law({law.known_on!r}); study = perenne.read_study(sys.argv[1]);"
        "print(identity.digest(identity.Engine.of(law), *chunks.split(study, 3, {})))"
    )
    command = [sys.executable, "-c", script, contract(tmp_path / "there", 6)]
    there = subprocess.check_output(command, env=os.environ | {"PYTHONHASHSEED": "1"}, text=True)
    study = perenne.read_study(contract(tmp_path / "here", 6))
    assert there.strip() == digest(Engine.of(law), *split(study, 3, {}))


def test_a_plugin_is_known_by_its_code_even_if_its_version_stays(write, tmp_path):
    write("site/odd-1.0.dist-info/METADATA", "Name: odd\nVersion: 1.0")
    write("site/odd-1.0.dist-info/entry_points.txt", "[perenne]\nodd = odd")
    write("site/odd/__init__.py", "")
    script = (
        "import perenne; from perenne.portfolios.identity import Engine;"
        "print(Engine.of(perenne.load_law()).code)"
    )
    codes = set()
    for formula in ("RATE = 1", "RATE = 2"):
        write("site/odd/formula.py", formula)
        codes.add(subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path / "site"))
    assert len(codes) == 2
