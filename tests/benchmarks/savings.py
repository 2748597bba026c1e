"""The kernel and the whole study, against the plain loop: 1,298 people × 10,000 scenarios."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

import perenne
from perenne.core.actuarial.accumulation import Kernel, fund_prices
from perenne.studies.projection import Projection
from tests import plain_loop
from tests.benchmarks.measure import PERENNE, process, report, timed


def demo_projection(folder):
    subprocess.run([PERENNE, "init", "--demo", folder], check=True, capture_output=True)
    study = perenne.read_study(Path(folder) / "study.toml")
    return Projection(study, perenne.load_law().reader(study.assumptions.growth))


def by_plain_loop(projection, assets):
    """Each employee's mean capital in each compartment."""
    plan, horizons = projection.study.plan, projection.horizon.tolist()
    scenarios = projection.study.assumptions.scenarios
    growth = plain_loop.fund_growth(plan, assets, max(horizons), scenarios)
    return np.array(
        [
            [
                plain_loop.accumulate(plan, growth, yearly[row], horizon).mean()
                for yearly in projection.contributions.paid_in.values()
            ]
            for row, horizon in enumerate(horizons)
        ]
    )


def by_kernel(projection, assets):
    plan, horizons = projection.study.plan, projection.horizon
    scenarios = projection.study.assumptions.scenarios
    kernel = Kernel(plan, fund_prices(plan, assets, horizons.max(), scenarios))
    yearly = np.stack(list(projection.contributions.paid_in.values()), axis=1)
    means = np.empty(yearly.shape[:2])
    for rows, capital in kernel.capitals(yearly, horizons):
        means[rows] = capital.mean(axis=-1)
    return means


def main():
    with tempfile.TemporaryDirectory() as folder:
        projection = demo_projection(folder)
        # Both sides are handed the same scenarios and contributions.
        assets = list(projection.investments[0].asset_growth())
        assert projection.contributions
        kernel, fast = timed(lambda: by_kernel(projection, assets), runs=3)
        loop, slow = timed(lambda: by_plain_loop(projection, assets))
        np.testing.assert_allclose(fast, slow, rtol=1e-9)
        study = Path(folder) / "study.toml"
        whole, memory = process(PERENNE, "study", study, "--only", "employees", "--out", folder)
        demo, demo_memory = process(PERENNE, "demo", "--out", Path(folder) / "demo")
    print(f"{len(set(projection.horizon.tolist()))} distinct horizons")
    print(f"Plain loop {loop:.2f} s, kernel {kernel:.2f} s, whole process {whole:.2f} s")
    print(f"Whole demo {demo:.2f} s, {demo_memory:.0f} MB")
    report(
        ("Kernel against the plain loop", f"{loop / kernel:.1f}×", "30×", loop >= 30 * kernel),
        (
            "study --only employees against the loop",
            f"{loop / whole:.1f}×",
            "10×",
            loop >= 10 * whole,
        ),
        ("Its peak memory", f"{memory:.0f} MB", "1,000 MB", memory < 1000),
        ("The whole demo against the loop", f"{loop / demo:.2f}×", "over 1×", loop > demo),
    )


if __name__ == "__main__":
    main()
