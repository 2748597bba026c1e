"""How time and memory grow with the workforce. Give `studies` or `million` to run one half."""

import sys
import tempfile
from itertools import islice
from pathlib import Path

import pyarrow.parquet as pq

import perenne
from perenne.cli.samples import demo_census, demo_files
from perenne.core.files.toml_file import TomlFile
from perenne.studies.columns import rows_of
from tests.benchmarks.measure import PERENNE, process, process_tree, report

DEMO_SIZE = 1298


def company(folder, size, scenarios):
    """The demo's plan, for so many invented people drawn as the demo's are."""
    folder.mkdir()
    settings = demo_files()["study.toml"].decode()
    file = folder / "study.toml"
    file.write_text(settings.replace("[assumptions]", f"[assumptions]\nscenarios = {scenarios}"))
    census = demo_census(TomlFile.read(file).data["date"], copies=-(-size // DEMO_SIZE))
    (folder / "staff.csv").write_text("".join(islice(census.splitlines(True), size + 1)))
    return file


def studies(folder):
    """Whole processes: every section, and every file written."""
    found = {}
    for size in (1300, 13_000):
        file = company(folder / str(size), size, 10_000)
        found[size] = process(PERENNE, "study", file, "--out", folder / "out")
        print(f"study, {size:,} × 10,000: {found[size][0]:.2f} s, {found[size][1]:.0f} MB")
    (small, _), (large, memory) = found.values()
    return [
        ("Time for 10 times the employees", f"{large / small:.1f}×", "10×", large <= 10 * small),
        ("Memory of 13,000 × 10,000", f"{memory:.0f} MB", "1,000 MB", memory < 1000),
    ]


def million(folder, size=1_000_000):
    file, out = company(folder / "huge", size, 1000), folder / "portfolio"
    seconds, memory = process_tree(PERENNE, "portfolio", file, "--out", out, "--workers", 2)
    print(f"portfolio, {size:,} × 1,000 on two workers: {seconds:.0f} s, {memory:.0f} MB")
    check_sample(file, out, size)
    return [
        (
            f"Memory of {size:,} × 1,000, all processes",
            f"{memory:.0f} MB",
            "4,000 MB",
            memory < 4000,
        )
    ]


def check_sample(file, out, size):
    """Everyone is there, and a few from each chunk have the figures that one process gives."""
    assert pq.read_metadata(out / "employees.parquet").num_rows == size
    assert pq.read_table(out / "cost.parquet")["headcount"][0].as_py() == size
    sample = perenne.read_study(file).workforce.take(slice(None, None, size // 500))
    settings = TomlFile.read(file).data | {"employer": {"headcount": size}}
    alone = perenne.run_study(
        perenne.read_study(settings, sample), perenne.load_law(), ["employees"]
    )
    table = pq.read_table(out / "employees.parquet", filters=[("id", "in", sample.ids.tolist())])
    assert table.drop_columns("contract").to_pylist() == rows_of(alone.sections["employees"].table)


def main():
    halves = {"studies": studies, "million": million}
    with tempfile.TemporaryDirectory() as folder:
        checks = [row for name in sys.argv[1:] or halves for row in halves[name](Path(folder))]
    report(*checks)


if __name__ == "__main__":
    main()
