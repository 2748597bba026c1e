"""One run over a portfolio: read each contract, and compute the chunks that the store lacks."""

import logging
from collections.abc import Iterator, Mapping
from datetime import date

from attrs import define, field, frozen

from perenne.core.errors import Problem
from perenne.core.notices import Notice
from perenne.core.rules.law import Law
from perenne.core.rules.reader import LawReader
from perenne.portfolios.chunks import Chunk, split
from perenne.portfolios.cluster import Cluster
from perenne.portfolios.contracts import Contract
from perenne.portfolios.identity import digest
from perenne.portfolios.store import Store
from perenne.portfolios.worker import Orders, problems_of
from perenne.readers.study import read_study
from perenne.studies.cautions import cautions
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Progress, Projection
from perenne.studies.sections import compliance, cost
from perenne.studies.sections.compliance import Compliance

log = logging.getLogger(__name__)


@frozen(eq=False)
class Planned:
    """What is remembered of a contract once its members are sent off."""

    employer: str
    date: date
    members: int
    assumptions: Assumptions
    defaulted: tuple[str, ...]
    notices: tuple[Notice, ...]
    compliance: Compliance
    doubts: cost.Doubts
    law: LawReader  # with what the compliance check read
    keys: list[str] = field(factory=list)  # of its chunks, in the order of the census


@define
class Batch:
    law: Law
    orders: Orders
    store: Store
    checks: bool  # whether to check compliance
    progress: Progress
    planned: dict[str, Planned] = field(factory=dict)
    computed: set[str] = field(factory=set)
    reused: set[str] = field(factory=set)
    _unread: dict[str, tuple[Problem, ...]] = field(factory=dict)  # by contract
    _faults: dict[str, tuple[Problem, ...]] = field(factory=dict)  # by chunk
    _sent: set[str] = field(factory=set)

    @property
    def keys(self) -> set[str]:
        return self._sent | self.reused

    def problems(self, name: str) -> tuple[Problem, ...]:
        if name in self._unread:
            return self._unread[name]
        found = (p for key in self.planned[name].keys for p in self._faults.get(key, ()))
        return tuple(dict.fromkeys(found))

    def run(self, contracts: Mapping[str, Contract], cluster: Cluster, size: int) -> None:
        self._compute(contracts, cluster, size)
        whole = {name: study for name, study in contracts.items() if self._cannot_be_split(name)}
        self._compute(whole, cluster, None)

    def _cannot_be_split(self, name: str) -> bool:
        if self.problems(name) or len(keys := self.planned[name].keys) < 2:
            return False
        # Columns that differ show a formula that looks at who else is in the file.
        columns = {tuple(self.store.schema(key).names) for key in keys}
        return len(columns) > 1 or any(self.store.summary(key).needs_the_others for key in keys)

    def _compute(
        self, contracts: Mapping[str, Contract], cluster: Cluster, size: int | None
    ) -> None:
        started = expected = 0

        def missing() -> Iterator[tuple[str, Chunk]]:
            nonlocal started, expected
            for name, contract in contracts.items():
                study, started = self._read(name, contract), started + 1
                if study and self.orders.sections:
                    members = len(study.workforce)
                    # A budget ties each match to all the others.
                    most = size if size and study.plan.abondement.budget is None else members
                    expected += -(-members // most)
                    yield from self._missing(self.planned[name], study, most)

        before = len(self.computed) + len(self._faults) + len(self.reused)
        for key, outcome in cluster.compute(missing()):
            if isinstance(outcome, bytes):
                self.store.put(key, outcome)
                self.computed.add(key)
            else:
                self._faults[key] = outcome
            done = len(self.computed) + len(self._faults) + len(self.reused) - before
            # A contract still to be read counts as one chunk.
            self.progress("Computing chunks", done, expected + len(contracts) - started)

    def _missing(self, planned: Planned, study: Study, size: int) -> Iterator[tuple[str, Chunk]]:
        for part in split(study, size, planned.doubts.others):
            key = digest(self.orders.engine, self.orders.sections, part)
            planned.keys.append(key)
            if key in self._sent or key in self.reused:
                continue
            if self.store.holds(key):
                self.reused.add(key)
            else:
                self._sent.add(key)
                yield key, part

    def _read(self, name: str, contract: Contract) -> Study | None:
        try:
            study = contract if isinstance(contract, Study) else read_study(contract)
            reader = self.law.reader(study.assumptions.growth)
            # Lawfulness is a matter for the whole company, and is quick to check.
            projection = Projection(study, reader)
            found = compliance.compute(projection) if self.checks else Compliance(())
            doubts = cost.Doubts.of(study, reader)
        except Exception as error:
            log.debug("The contract %s failed", name, exc_info=True)
            self._unread[name] = problems_of(error)
            return None
        self.planned[name] = Planned(
            employer=study.employer.name,
            date=study.date,
            members=len(study.workforce),
            assumptions=study.assumptions,
            defaulted=tuple(study.defaulted),
            notices=(*study.notices, *cautions(study, reader, self.orders.sections)),
            compliance=found,
            doubts=doubts,
            law=reader,
        )
        return study
