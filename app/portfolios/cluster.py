"""Dask: starting or joining a cluster, and feeding it chunks."""

# Dask leaves most of its client unannotated.
# mypy: allow-untyped-calls

import logging
import os
import pickle
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any
from uuid import uuid4

import dask
import distributed

from perenne.core.errors import InputError, LawError, PerenneError, Problem
from perenne.portfolios import worker
from perenne.portfolios.chunks import Chunk

Outcome = bytes | tuple[Problem, ...]

_AHEAD = 2  # chunks sent for each thread: enough to keep it busy, few enough to bound memory
_WAIT_FOR_WORKERS = 300  # seconds; a cluster that scales on demand may start with none
_SAME_EVERYWHERE = "Give each worker the same Perenne, numpy and plugins"
_RUN_AGAIN = "Run again: finished chunks are kept"
_KILLS_WORKERS = Problem(
    "each worker that computed a chunk of it died, most likely for want of memory",
    "Lower --chunk-size, --workers or the number of scenarios",
)
_LOCAL_SETTINGS = {
    # Even with no dashboard, each process listens for HTTP. With no route, it shows nothing.
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    # Dask's own value has malloc give back and fault in again each of numpy's temporary arrays.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 2**28,
    "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 2**25,
}

log = logging.getLogger(__name__)


@contextmanager
def local_cluster(workers: int | None) -> Iterator[Any]:
    """One process a core, on the loopback interface alone."""
    # Dask gives workers their settings through this process's own environment.
    passed = [*dask.config.get("distributed.nanny.pre-spawn-environ"), "PYTHONHASHSEED"]
    before = {name: os.environ.get(name) for name in (*passed, "MALLOC_MMAP_THRESHOLD_")}
    try:
        with (
            dask.config.set(_LOCAL_SETTINGS),
            distributed.LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address=None,
                # Left at None, this takes port 8787 all the same.
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
                # A worker over its share would pause, with nothing that it could spill.
                memory_limit=None,
                preload=[worker.__name__],
                silence_logs=logging.CRITICAL,
            ) as cluster,
        ):
            yield cluster
    finally:
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value


class Cluster(ExitStack):
    """Connects when it is first given work: a run with nothing left to compute starts nothing."""

    def __init__(self, orders: worker.Orders, scheduler: str | None, workers: int | None) -> None:
        super().__init__()
        # As bytes, they pass through Dask unopened.
        self._orders = pickle.dumps(orders)
        self._scheduler, self._workers = scheduler, workers
        self._client: Any = None

    def compute(self, parts: Iterable[tuple[str, Chunk]]) -> Iterator[tuple[str, Outcome]]:
        """Each part's outcome under its key, as they finish. Parts are drawn only as needed."""
        suspects = []
        for key, part, outcome in self._outcomes((k, pickle.dumps(part)) for k, part in parts):
            if outcome is None:
                suspects.append((key, part))
            else:
                yield key, outcome
        # Dask blames a death on every task that the worker was given, so each is tried alone.
        for suspect in suspects:
            log.warning("Workers died with chunk %s: trying it alone", suspect[0])
            for key, _, outcome in self._outcomes([suspect]):
                yield key, outcome or (_KILLS_WORKERS,)

    def _outcomes(
        self, parts: Iterable[tuple[str, bytes]]
    ) -> Iterator[tuple[str, bytes, Outcome | None]]:
        sent: dict[Any, tuple[str, bytes]] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        for key, part in parts:
            self._client = self._client or self._connect()
            with self._in_touch(), warnings.catch_warnings():
                # Data in a task survives its worker. Scattered, as Dask advises here, it would not.
                warnings.filterwarnings("ignore", "Sending large graph")
                name = f"perenne-{uuid4().hex}"
                future = self._client.submit(worker.work, self._orders, part, key=name)
                room = _AHEAD * max(sum(self._client.nthreads().values()), 1)
            sent[future] = key, part
            future.add_done_callback(finished.put)
            while len(sent) > room:
                future = self._while_workers_last(finished.get)
                yield *sent.pop(future), self._outcome(future)
        while sent:
            future = self._while_workers_last(finished.get)
            yield *sent.pop(future), self._outcome(future)

    def _while_workers_last(self, wait: Callable[..., Any]) -> Any:
        """A chunk may take any time, but Dask would wait for ever for a worker to come back."""
        while True:
            with suppress(Empty, TimeoutError):
                return wait(timeout=_WAIT_FOR_WORKERS)
            with self._in_touch():
                try:
                    self._client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS)
                except TimeoutError:
                    raise PerenneError(Problem("no worker is left", _RUN_AGAIN)) from None

    def _outcome(self, future: Any) -> Outcome | None:
        """None is for a part whose workers all died."""
        outcome: Outcome | worker.OtherLaw | None
        with self._in_touch():
            try:
                # A result dies with its worker, and is then computed again.
                failed = future.status == "error"
                outcome = future.result() if failed else self._while_workers_last(future.result)
            except distributed.KilledWorker:
                outcome = None
            except (ImportError, AttributeError, pickle.UnpicklingError) as error:
                outcome = worker.OtherLaw(f"cannot run this Perenne ({error})")
        if isinstance(outcome, worker.OtherLaw):
            raise LawError(Problem(f"a worker {outcome.reason}", _SAME_EVERYWHERE))
        future.release()
        return outcome

    def _connect(self) -> Any:
        if self._scheduler is None:
            try:
                target = self.enter_context(local_cluster(self._workers))
            except (OSError, RuntimeError) as error:
                remedy = 'In a script, put the call under `if __name__ == "__main__":`'
                raise PerenneError(
                    Problem(f"local workers did not start ({error})", remedy)
                ) from error
            return self.enter_context(distributed.Client(target, set_as_default=False))
        try:
            client = self.enter_context(distributed.Client(self._scheduler, set_as_default=False))
        except (OSError, ValueError) as error:
            message = f"cannot reach {self._scheduler} ({error})"
            remedy = "Give the address that `dask scheduler` prints, as tcp://HOST:8786"
            raise InputError(Problem(message, remedy, field="scheduler")) from None
        try:
            client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS)
        except TimeoutError:
            message, remedy = f"{self._scheduler} has no worker", "Start some with `dask worker`"
            raise InputError(Problem(message, remedy, field="scheduler")) from None
        self._check_workers(client)
        return client

    def _check_workers(self, client: Any) -> None:
        """Name every worker at fault before any work. One that does not answer may just be dead."""
        with self._in_touch():
            answers = client.run(worker.check, self._orders, on_error="return")
        problems = []
        for address, answer in sorted(answers.items()):
            if isinstance(answer, worker.OtherLaw):
                problems.append(Problem(f"the worker {address} {answer.reason}", _SAME_EVERYWHERE))
            elif isinstance(answer, Exception) and not isinstance(answer, OSError):
                message = f"the worker {address} cannot run this Perenne ({answer})"
                problems.append(Problem(message, _SAME_EVERYWHERE))
        if problems:
            raise LawError(*problems)

    @contextmanager
    def _in_touch(self) -> Iterator[None]:
        try:
            yield
        except (OSError, CancelledError, distributed.client.ClosedClientError) as error:
            message = f"the cluster was lost ({type(error).__name__})"
            raise PerenneError(Problem(message, _RUN_AGAIN)) from error
