"""The demo's cost and employees with ten lines of abondement and everyone's own payments."""

import csv
import resource
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import PERENNE, process, report

RUNS, TARGET = 5, 1.3
ONE_LINE = "match = 1.0\ncap = 800\n"
TEN_LINES = """\
applies_to = ["voluntary", "interessement", "participation"]
shared_cap = { pass = 0.08 }
indexed = false
lines = [
  { applies_to = ["rest_days"], per_day = 60, cap = 600 },
  { when.years_to_retirement = [0, 2], match = 1.5, cap = 1700 },
  { when.pay = [0, { pass = 0.6 }], match = 2.0, floor = 200, cap = 2000 },
  { when = { age = [55, inf], seniority = [20, inf] }, match = 1.0, cap = 1400 },
  { applies_to = ["interessement"], match = 0.5, cap = 750 },
  { when.seniority = [25, inf], match = 1.0, cap = 1200 },
  { when.seniority = [15, inf], match = 0.75, cap = 900 },
  { when.seniority = [10, inf], match = 0.5, cap = 700 },
  { when.seniority = [5, inf], match = 0.5, cap = 500 },
  { tiers = [{ up_to = 200, match = 1.0 }, { up_to = 600, match = 0.5 }] },
]
"""
MOST = {
    "payment_voluntary": 3000,
    "payment_interessement": 2000,
    "payment_participation": 1500,
    "payment_rest_days": 10,
    "pee_abondement": 1500,
}


def demo(folder):
    subprocess.run([PERENNE, "init", "--demo", folder], check=True, capture_output=True)
    return folder / "study.toml"


def with_ten_lines(study):
    assert ONE_LINE in study.read_text()
    study.write_text(study.read_text().replace(ONE_LINE, TEN_LINES))
    file, draw = study.with_name("staff.csv"), np.random.default_rng(1)
    head, *people = csv.reader(file.read_text(encoding="utf-8-sig").splitlines())
    rows = [[*row, *(draw.integers(most + 1) for most in MOST.values())] for row in people]
    with file.open("w", encoding="utf-8", newline="") as out:
        csv.writer(out).writerows([[*head, *MOST], *rows])
    return study


def processor_seconds(study):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    process(
        PERENNE, "study", study, "--only", "cost,employees", "--out", study.parent / "out", runs=1
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    with tempfile.TemporaryDirectory() as folder:
        studies = demo(Path(folder) / "one"), with_ten_lines(demo(Path(folder) / "ten"))
        # A plan that lost its exemption would be another computation: that of payslips.
        subprocess.run([PERENNE, "check", studies[1]], check=True, capture_output=True)
        one, ten = np.min([list(map(processor_seconds, studies)) for _ in range(RUNS)], axis=0)
    print(f"One line {one:.2f} s, ten lines {ten:.2f} s of processor time")
    report(("Ten lines against one", f"{ten / one:.2f}×", f"{TARGET}×", ten <= TARGET * one))


if __name__ == "__main__":
    main()
