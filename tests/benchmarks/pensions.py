"""`perenne pension` beside OpenFisca-France-Pension, whole process, on the same files.

The peer is AGPL, so it is only called, in an environment of its own under build/.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.measure import PERENNE, process, report
from tests.support import ROOT

PEER = ROOT / "build" / "openfisca"
PACKAGES = [
    "openfisca-france-pension==0.1.3",
    "openfisca-core==41.5.7",
    "numpy==1.24.4",
    "setuptools<81",
]
TARGETS = {10_000: 8, 100_000: 5}


def install_peer():
    uv, python = Path(sys.executable).with_name("uv"), PEER / "bin" / "python"
    subprocess.run([uv, "venv", "-q", "--allow-existing", "--python", "3.11", PEER], check=True)
    subprocess.run(
        [uv, "pip", "install", "-q", "--compile-bytecode", "-p", python, *PACKAGES], check=True
    )
    return python


def write_careers(folder, size):
    """People born from 1951 to 1955, who work from 19 to 24 until they retire in 2018."""
    random = np.random.default_rng(0)
    people = ["id,sex,birth_date,category,children,retirement_date"]
    careers = ["id,year,salary"]
    for person in range(size):
        born = np.datetime64("1951-01-01") + random.integers(5 * 365)
        is_cadre = random.random() < 0.3
        sex, category = "FM"[person % 2], "cadre" if is_cadre else "non-cadre"
        people.append(f"P{person:06},{sex},{born},{category},{random.integers(4)},2018-01-01")
        years = np.arange(born.item().year + random.integers(19, 25), 2018)
        pay = random.lognormal(10.9 if is_cadre else 10.2, 0.3) * 0.96 ** (2017 - years)
        careers += [
            f"P{person:06},{y},{p:.2f}" for y, p in zip(years.tolist(), pay.tolist(), strict=True)
        ]
    paths = Path(folder, "people.csv"), Path(folder, "careers.csv")
    for path, lines in zip(paths, (people, careers), strict=True):
        path.write_text("\n".join(lines) + "\n")
    return paths


def base_pensions(command):
    printed = subprocess.run(command, check=True, capture_output=True).stdout
    return np.array([person["base_pension"] for person in json.loads(printed)["people"]])


def main():
    python, checks = install_peer(), []
    for size, target in TARGETS.items():
        with tempfile.TemporaryDirectory() as folder:
            people, careers = write_careers(folder, size)
            ours = [PERENNE, "pension", people, "--careers", careers, "--format", "json"]
            theirs = [python, Path(__file__).with_name("openfisca_peer.py"), people, careers]
            if size == min(TARGETS):  # that both do the work
                gap = np.median(np.abs(base_pensions(theirs) / base_pensions(ours) - 1))
                print(f"Median gap between the two base pensions: {gap:.2%}")
            (fast, light), (slow, heavy) = process(*ours), process(*theirs)
        print(f"{size:,}: Perenne {fast:.2f} s, {light:.0f} MB; peer {slow:.2f} s, {heavy:.0f} MB")
        checks += [
            (
                f"{size:,} careers, speed",
                f"{slow / fast:.1f}×",
                f"{target}×",
                slow >= target * fast,
            ),
            (f"{size:,} careers, memory", f"{light / heavy:.0%}", "under 100%", light < heavy),
        ]
    report(*checks)


if __name__ == "__main__":
    main()
