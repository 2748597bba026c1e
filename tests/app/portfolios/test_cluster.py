"""Portfolios on a real local Dask cluster, which these tests share."""

import json
import os
import pickle
import signal
import socket
from datetime import date

import dask
import distributed
import numpy as np
import psutil
import pytest
from attrs import evolve

import perenne
from perenne.portfolios.cluster import local_cluster
from perenne.portfolios.run import run_portfolio
from tests.portfolio import assert_as_one_process, census, contract, rows
from tests.results import faults_of
from tests.support import KNOWN_ON

LEVY = """
["per.forfait_social.rate"]
values = [{{ from = 2026-01-01, value = {rate}, reference = "A test" }}]
"""


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as cluster:
        yield cluster


@pytest.fixture
def run(cluster, law, tmp_path):
    def run(studies, law=law, **options):
        options = {"chunk_size": 8, "scheduler": cluster.scheduler_address} | options
        return run_portfolio(studies, law, tmp_path / "out", **options)

    return run


@pytest.fixture
def amended(write):
    def amended(rate):
        folder = write("rules/levy.toml", LEVY.format(rate=rate)).parent
        return perenne.load_law(date.fromisoformat(KNOWN_ON), rules=[folder])

    return amended


def test_a_lost_worker_changes_nothing(run, cluster, law, tmp_path):
    files = {name: contract(tmp_path / "book" / name, n) for name, n in {"a": 60, "b": 5}.items()}
    killed = []

    def kill_a_busy_worker(task, done, total):
        for nanny in cluster.workers.values():
            state = cluster.scheduler.workers.get(nanny.worker_address)
            if not killed and state and state.processing:
                killed.append(nanny.worker_address)
                os.kill(nanny.pid, signal.SIGKILL)

    result = run(tmp_path / "book", progress=kill_a_busy_worker)
    assert killed
    assert killed[0] not in cluster.scheduler.workers
    assert (result.failures, result.computed) == ({}, 9)
    for name, file in files.items():
        assert_as_one_process(result.folder, name, file, law)
    # No chunk has the 50 people from which abondement bears the forfait social, but a has.
    large, small = (rows(result.folder, "cost", name)[0] for name in files)
    # At 20%, it is also due on mandatory payments, less the pilote's part above the envelope.
    assert large["forfait_social"] > 0.2 * large["mandatory"]
    assert small["forfait_social"] < 0.2 * small["mandatory"]


def test_interessement_is_capped_on_the_whole_payroll(run, law, tmp_path):
    # 6,000 is over a fifth of the first chunk's mean pay, and under a fifth of the company's.
    file = contract(tmp_path / "a", 16, "[plan.savings]\ninteressement = { amount = 6000 }")
    assert_as_one_process(run(file).folder, "a", file, law)


@pytest.mark.parametrize("fact", ["idcc = 2120", "payroll_tax_share = 0.8"])
def test_doubts_on_the_cost_are_priced_on_the_whole_company(run, law, tmp_path, fact):
    file = contract(tmp_path / "a", 48, f"[employer]\ncorporate_tax_rate = 'standard'\n{fact}")
    folder = run(file).folder
    assert_as_one_process(folder, "a", file, law)
    assert sum("the first year" in row["warning"] for row in rows(folder, "warnings", "a")) == 2


def test_a_chunk_gives_the_same_whichever_grids_it_holds(run, law, tmp_path):
    staff = (file := contract(tmp_path / "a", 16)).with_name("staff.csv")
    grids = ["grid", *[""] * 9, "prudent", "offensif", *["equilibre-pme"] * 5]
    lines = zip(staff.read_text().splitlines(), grids, strict=True)
    staff.write_text("".join(f"{line},{grid}\n" for line, grid in lines))
    assert_as_one_process(run(file).folder, "a", file, law)


def test_a_result_pickles_and_its_frame_has_units(run, tmp_path):
    result = pickle.loads(pickle.dumps(run(contract(tmp_path / "one", 3))))
    assert result.contracts["members"].tolist() == [3]
    assert result.contracts.attrs["units"]["commitment"] == "euros"


def test_unlike_contracts_share_one_table(run, law, write, tmp_path):
    # Its one civil servant is in the second chunk, and brings columns that the others lack.
    staff = contract(tmp_path / "book/mixed", 10, 'market = "tdte"').with_name("staff.csv")
    private = staff.read_text().replace("children", "children,bonus_share")
    staff.write_text(private + "c1,1980-05-01,F,cadre,41000,civil-servant,2,0.2\n")
    write(
        "book/averages/study.toml",
        """
        date = 2026-01-01
        assumptions.scenarios = 50
        goal.replacement = 0.7
        workforce = { headcount = 12, women = 0.4, mean_age = 43.5, mean_pay = 38000 }
        """,
    )
    contract(tmp_path / "book/replayed", 10, 'market = "esg.csv"')
    returns = (f"{n},{y},{(n * y) % 7 / 50},0.01" for n in range(1, 51) for y in range(2026, 2080))
    write("book/replayed/esg.csv", "\n".join(["scenario,year,equity,bonds", *returns]))
    result = run(tmp_path / "book")
    assert (result.failures, result.computed) == ({}, 6)
    for name in ("mixed", "averages", "replayed"):
        assert_as_one_process(result.folder, name, tmp_path / "book" / name / "study.toml", law)


def test_a_run_resumes_and_reuses_nothing_else(run, law, amended, tmp_path):
    file = contract(tmp_path / "a", 24)

    def interrupt(task, done, total):
        raise KeyboardInterrupt

    def counts(**options):
        result = run(file, **options)
        return result.computed, result.reused

    with pytest.raises(KeyboardInterrupt):
        run(file, progress=interrupt)
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["chunks"]
    assert counts() == (2, 1)
    assert counts() == (0, 3)

    chunk = next((tmp_path / "out/chunks").iterdir())
    chunk.write_bytes(chunk.read_bytes()[:-100])
    assert counts() == (1, 2)

    staff = file.with_name("staff.csv")
    staff.write_text(staff.read_text().replace(",24000,", ",24001,"))
    assert counts() == (1, 2)
    assert_as_one_process(tmp_path / "out", "a", file, law)

    reformed = amended(0.3)
    assert counts(law=reformed) == (3, 0)
    assert_as_one_process(tmp_path / "out", "a", file, reformed)

    assert counts(law=reformed, only=["cost"]) == (3, 0)
    assert not (tmp_path / "out/employees.parquet").exists()
    assert len(list((tmp_path / "out/chunks").iterdir())) == 3


def test_bad_contracts_are_reported_and_the_rest_finished(cli, cluster, law, tmp_path):
    good = contract(tmp_path / "book/good", 4)
    contract(tmp_path / "book/typo", 4, "scenarois = 3")
    # Its first chunk is sound, and its second fails on the worker.
    staff = contract(tmp_path / "book/late", 8).with_name("staff.csv")
    header, *lines = staff.read_text().splitlines()
    lines = [f"{line},20,{30 if line.startswith('e7') else 10}" for line in lines]
    staff.write_text("\n".join([f"{header},quarters,contributed_quarters", *lines]))

    options = ["--scheduler", cluster.scheduler_address, "--chunk-size", 4, "--known-on", KNOWN_ON]
    done = cli("portfolio", "book", "--out", "out", *options)
    assert done.status == 2
    assert "1 done, 2 failed" in done.out
    assert "contract typo: book/typo/study.toml, line 13" in done.err
    assert "contract late: contributed_quarters: is more than quarters for e7" in done.err
    assert_as_one_process(tmp_path / "out", "good", good, law)
    assert rows(tmp_path / "out", "employees", "late") == []
    (row,) = rows(tmp_path / "out", "contracts", "late")
    assert (row["status"], row["commitment"]) == ("failed", None)
    manifest = json.loads((tmp_path / "out/portfolio.json").read_text())
    assert faults_of(perenne.PortfolioResult, manifest) == []


class Fatal:
    """Ends the process that unpickles it, as a want of memory would."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_contract_that_kills_its_workers_fails_alone(run, cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster.scheduler, "allowed_failures", 0)
    good = perenne.read_study(contract(tmp_path / "a", 24))
    fatal = evolve(good, workforce=good.workforce.take(slice(-1, None)))
    fatal = evolve(fatal, workforce=fatal.workforce.with_facts(remark=[Fatal()]))
    result = run({"fatal": fatal, "good": good}, only=["cost"])
    assert list(result.failures) == ["fatal"]
    assert "died" in result.failures["fatal"][0].message
    assert rows(result.folder, "cost", "good")[0]["headcount"] == 24


def test_a_run_left_with_no_worker_ends(run, tmp_path, monkeypatch):
    monkeypatch.setattr("perenne.portfolios.cluster._WAIT_FOR_WORKERS", 0.2)
    with local_cluster(0) as deserted:
        monkeypatch.setattr(
            "perenne.portfolios.cluster.Cluster._connect",
            lambda self: self.enter_context(distributed.Client(deserted, set_as_default=False)),
        )
        with pytest.raises(perenne.PerenneError, match="no worker is left"):
            run(contract(tmp_path / "a", 4))


def test_workers_use_the_law_that_was_loaded_whatever_its_files_become(run, amended, tmp_path):
    ours, _ = amended(0.31), amended(0.32)
    file = contract(tmp_path / "a", 4)
    assert_as_one_process(run({"a": file}, law=ours).folder, "a", file, ours)


@pytest.fixture
def change_workers(cluster):
    """Have the workers claim another numpy, as ones that were installed otherwise would."""

    def claim(version):
        import numpy

        from perenne.portfolios import worker

        numpy.__version__ = version
        worker._laws.clear()

    with distributed.Client(cluster, set_as_default=False) as client:
        yield lambda: client.run(claim, "0.1")
        client.run(claim, np.__version__)


def test_workers_with_other_code_are_named_before_any_work(run, change_workers, cluster, tmp_path):
    change_workers()
    with pytest.raises(perenne.LawError) as raised:
        run(contract(tmp_path / "a", 4))
    assert f"numpy 0.1 instead of {np.__version__}" in str(raised.value)
    assert any(address in str(raised.value) for address in cluster.scheduler.workers)
    assert list((tmp_path / "out/chunks").iterdir()) == []


def test_a_worker_that_comes_with_other_code_mid_run_stops_it(run, change_workers, tmp_path):
    def as_if_workers_were_replaced(task, done, total):
        if done == 1:
            change_workers()

    file = contract(tmp_path / "a", 80)
    with pytest.raises(perenne.LawError, match="a worker holds another law or other code"):
        run(file, only=["cost"], progress=as_if_workers_were_replaced)
    assert not (tmp_path / "out/cost.parquet").exists()


def test_a_local_cluster_listens_on_loopback_only(cluster):
    cluster.wait_for_workers(2)
    processes = [psutil.Process(), *(psutil.Process(n.pid) for n in cluster.workers.values())]
    sockets = [it for process in processes for it in process.net_connections()]
    assert {it.laddr.ip for it in sockets if it.status == "LISTEN"} == {"127.0.0.1"}
    assert cluster.scheduler.http_server.port != 8787


def test_a_scheduler_that_does_not_answer(run, tmp_path):
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "200ms"}):
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(perenne.InputError, match="scheduler: cannot reach"):
            run(contract(tmp_path / "a", 2), scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}")


@pytest.mark.parametrize("budget", ["", "budget = 3000"])
def test_lines_and_own_payments_give_what_one_process_does(budget, run, law, tmp_path):
    file = contract(tmp_path / "a", 20)
    head, *people = census(20).splitlines()
    # Only the last chunk says that there is intéressement, which raises everyone's unilateral cap.
    own = [f"{row},{150 * n or ''},{900 * (n == 19)}" for n, row in enumerate(people)]
    columns = f"{head},payment_voluntary,payment_interessement"
    (file.parent / "staff.csv").write_text("\n".join([columns, *own]))
    terms = budget or "unilateral = 4000"
    terms += "\nlines = [{ when.years_to_retirement = [0, 10], match = 2 }]\ncap = 800"
    file.write_text(file.read_text().replace("cap = 800", terms))
    result = run(file)
    assert result.computed == (1 if budget else 3)
    assert_as_one_process(result.folder, "a", file, law)
