"""Contracts for the tests of portfolios, and the one-process run to hold them against."""

import numpy as np
import pyarrow.parquet as pq

import perenne
from perenne.studies.columns import rows_of
from tests.support import HEADER

STUDY = """
date = 2026-01-01
census = "staff.csv"
[plan.mandatory]
employer_rate = { non-cadre = 0.02, cadre = 0.03, pilote = 0.09 }
[plan.abondement]
match = 1.0
cap = 800
[assumptions]
scenarios = 50
turnover = 0.03
take_up = 0.8
"""


def census(size):
    """The oldest first, so that chunks end in different years. Only the last is a pilote."""
    lines = [f"{HEADER},pension_status,children"]
    for n, year in enumerate(np.linspace(1961, 2002, size).astype(int)):
        category = "pilote" if n == size - 1 else ("non-cadre", "cadre")[n % 2]
        status, children = category.replace("pilote", "cadre"), n % 4 or ""
        born, pay = f"{year}-{n % 12 + 1:02}-15", 24_000 + 1_371 * n
        lines.append(f"e{n},{born},{'FM'[n % 3 == 0]},{category},{pay},{status},{children}")
    return "\n".join(lines) + "\n"


def contract(folder, size, more=""):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "staff.csv").write_text(census(size))
    (folder / "study.toml").write_text(STUDY + more)
    return folder / "study.toml"


def rows(out, table, name):
    found = pq.read_table(out / f"{table}.parquet").to_pylist()
    return [row for row in found if row.pop("contract") == name]


def assert_as_one_process(out, name, file, law):
    study = perenne.read_study(file)
    alone = perenne.run_study(study, law, ["cost", "employees", "compliance"])
    people = rows(out, "employees", name)
    blank = dict.fromkeys(people[0])  # other contracts may have more columns
    assert people == [blank | row for row in rows_of(alone.sections["employees"].table)]
    assert rows(out, "cost", name) == rows_of(alone.cost.table)
    found = [(row["kind"], row["message"]) for row in rows(out, "compliance", name)]
    assert found == [(finding.kind, finding.message) for finding in alone.compliance.findings]
    (row,) = rows(out, "contracts", name)
    assert (row["commitment"], row["members"]) == (alone.cost.commitment, len(study.workforce))
    net = alone.cost.after_corporate_tax
    assert row["commitment_after_tax"] == (net and net.commitment)
    warnings = {row["warning"]: sorted(row["people"]) for row in rows(out, "warnings", name)}
    assert warnings == {notice.sentence: sorted(notice.people) for notice in alone.law.notices}
    cited = {(row["rule"], row["from"], row["status"]) for row in rows(out, "rules", name)}
    read = {(it.rule.name, it.value.start, it.status) for it in alone.law.readings}
    # The search for start dates tries, and cites, other dates for each set of people.
    assert {
        rule for rule, _, _ in cited ^ read if not rule.startswith("cnav.long_career.")
    } == set()
