"""What runs on a Dask worker. It is sent its chunks and the law, and reads no file of either."""

import pickle
import signal
import zlib

from attrs import frozen

from perenne.core.errors import PerenneError, Problem
from perenne.core.rules.law import Law
from perenne.portfolios import chunks
from perenne.portfolios.identity import Engine

_LAWS_KEPT = 4  # a cluster may serve several runs at once
_laws: dict[Engine, Law] = {}


@frozen
class OtherLaw:
    """A worker's answer when it does not hold what the run was started with."""

    reason: str


@frozen
class Orders:
    """What is the same for all the chunks of a run."""

    law: bytes  # pickled and compressed: it goes with each chunk, and is opened once
    engine: Engine
    sections: tuple[str, ...]


def dask_setup(worker: object) -> None:
    """Dask calls this in local workers. Ctrl-C reaches them too, but the command closes them."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def check(orders: bytes) -> OtherLaw | None:
    law = _law(pickle.loads(orders))
    return law if isinstance(law, OtherLaw) else None


def work(orders: bytes, part: bytes) -> bytes | tuple[Problem, ...] | OtherLaw:
    """A chunk's file, or its faults. The law is checked each time: workers can join late."""
    told: Orders = pickle.loads(orders)
    if isinstance(law := _law(told), OtherLaw):
        return law
    try:
        return chunks.compute(pickle.loads(part), law, told.sections)
    except Exception as error:
        return problems_of(error)


def problems_of(error: Exception) -> tuple[Problem, ...]:
    """Whatever stops one contract, be it a plugin's bug, must not stop the others."""
    if isinstance(error, PerenneError):
        return error.problems
    message = f"the computation failed ({type(error).__name__}: {error})"
    return (Problem(message, "Run `perenne study` on it to see where"),)


def _law(orders: Orders) -> Law | OtherLaw:
    if orders.engine in _laws:
        return _laws[orders.engine]
    try:
        law: Law = pickle.loads(zlib.decompress(orders.law))
        engine = Engine.of(law)
    except (PerenneError, ImportError) as error:
        return OtherLaw(f"cannot load the law ({error})")
    if engine != orders.engine:
        return OtherLaw(f"holds another law or other code: {engine.differences(orders.engine)}")
    if len(_laws) >= _LAWS_KEPT:
        _laws.clear()
    _laws[engine] = law
    return law
