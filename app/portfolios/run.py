"""Running a portfolio. This module can be imported without the extra `cluster`."""

import pickle
import zlib
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from attrs import field, frozen

from perenne.core.errors import InputError, Problem, require, require_extra, suggest
from perenne.core.rules.law import Law
from perenne.core.shapes import Hidden, Inline, Key, Shaped, parts
from perenne.portfolios.contracts import Studies, named
from perenne.portfolios.identity import Engine
from perenne.reports.data import to_json
from perenne.studies.columns import frame_of
from perenne.studies.projection import Progress, silently
from perenne.studies.result import Provenance

if TYPE_CHECKING:
    import pandas as pd

PORTFOLIO_FORMAT = 1
CHUNK_SIZE = 20_000

# The other sections of a study optimise, or take quantiles, over a whole company at once.
SECTIONS = ("cost", "employees", "compliance")


_IDENTITY = (
    "fingerprint",
    "code_fingerprint",
    "known_on",
    "plugins",
    "plugin_versions",
    "version",
    "numpy_version",
)


@frozen(eq=False)
class Portfolio(Shaped):
    """What portfolio.json holds."""

    format: int = field(default=PORTFOLIO_FORMAT, init=False)
    law: Annotated[Provenance, parts(*_IDENTITY, under="law")]
    sections: list[str]
    contracts: Annotated[list[dict[str, Any]], Key(shape="ContractRow")]


@frozen(eq=False)
class PortfolioResult(Shaped):
    """What a run did. The figures are in `folder`, as they may not fit in memory."""

    folder: Hidden[Path]
    failures: Hidden[Mapping[str, tuple[Problem, ...]]]  # by contract
    computed: Hidden[int]  # chunks
    reused: Hidden[int]
    _manifest: Inline[Portfolio]

    @property
    def contracts(self) -> "pd.DataFrame":
        return frame_of(self._manifest, "contracts")


def run_portfolio(
    studies: Studies,
    law: Law,
    out: str | Path,
    *,
    only: Collection[str] | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    chunk_size: int = CHUNK_SIZE,
    progress: Progress = silently,
) -> PortfolioResult:
    """Run studies on Dask, write their results as Parquet in `out`, and resume any run there.

    `studies` are study files or folders of them, or a mapping from names to files or studies.
    Without the address of a `scheduler`, so many local `workers` are started: one a core by
    default. A contract that fails is among the result's `failures`, and raises nothing.
    """
    require_extra("cluster", "distributed", "pyarrow")
    sections = _sections(only)
    _refuse_options(scheduler, workers, chunk_size)
    contracts, folder = named(studies), Path(out)

    from perenne.portfolios.batch import Batch
    from perenne.portfolios.cluster import Cluster
    from perenne.portfolios.gathering import Gathering
    from perenne.portfolios.store import Store
    from perenne.portfolios.tables import Tables
    from perenne.portfolios.worker import Orders

    computed = tuple(name for name in sections if name != "compliance")
    orders = Orders(zlib.compress(pickle.dumps(law)), Engine.of(law), computed)
    try:
        batch = Batch(law, orders, Store(folder / "chunks"), "compliance" in sections, progress)
        with Cluster(orders, scheduler, workers) as cluster:
            batch.run(contracts, cluster, chunk_size)
        gathering, rows = Gathering(batch, sections), []
        with Tables(folder, gathering.schemas()) as tables:
            for name in contracts:
                rows.append(gathering.write(name, tables))
                progress("Writing contracts", len(rows), len(contracts))
            manifest = Portfolio(Provenance.of(law.reader()), sections, rows)
            tables.publish(to_json(manifest.to_data()))
        batch.store.keep_only(batch.keys)
    except OSError as error:
        message = f"cannot be written ({error.strerror or error})"
        remedy = "Free some space or choose another folder, and keep it to one run at a time"
        raise InputError(Problem(message, remedy, str(folder))) from error
    failures = {name: problems for name in contracts if (problems := batch.problems(name))}
    return PortfolioResult(folder, failures, len(batch.computed), len(batch.reused), manifest)


def _sections(only: Collection[str] | None) -> list[str]:
    for name in only or ():
        remedy = f"{suggest(name, SECTIONS)}; `perenne study` gives a study's other sections"
        require(name in SECTIONS, "only", f"a portfolio has no section {name!r}", remedy)
    return [name for name in SECTIONS if not only or name in only]


def _refuse_options(scheduler: str | None, workers: int | None, chunk_size: int) -> None:
    counts = {"chunk_size": chunk_size, "workers": 1 if workers is None else workers}
    for name, count in counts.items():
        is_count = isinstance(count, int) and count >= 1
        require(is_count, name, f"is {count!r}", "Give a whole number, 1 or more")
    if scheduler is not None:
        require(scheduler.strip(), "scheduler", "is empty", "Give its address, or leave it out")
        require(workers is None, "workers", "a scheduler has its own", "Give one or the other")
