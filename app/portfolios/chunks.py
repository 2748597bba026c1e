"""A chunk: some of a contract's members, and the results that each of them has alone."""

from collections.abc import Collection, Iterator, Mapping
from copy import copy
from datetime import date

import numpy as np
import orjson
import pyarrow as pa
import pyarrow.parquet as pq
from attrs import frozen

from perenne.core.model.employer import Employer
from perenne.core.model.plan_law import bonus_promised, bonuses_paid, payroll_cap
from perenne.core.notices import Notice
from perenne.core.rules.law import Law
from perenne.studies.columns import Columns
from perenne.studies.inputs.study import Study
from perenne.studies.projection import Projection
from perenne.studies.sections import cost, employees

_SUMMARY = b"perenne"


@frozen(eq=False)
class Chunk:
    study: Study
    statuses: tuple[str, ...]  # of the whole company: they decide which schemes have columns
    others: Mapping[str, Employer]  # what the company may be: the doubts to price


@frozen(eq=False)
class Summary:
    """All that a chunk gives besides its rows. It is kept in its Parquet file's footer."""

    sums: Columns  # of the cost, by plan year, before any rounding
    prices: Columns  # of the doubts on it
    read: list[tuple[str, int, date]]
    notices: tuple[Notice, ...]
    needs_the_others: bool  # whether its figures could depend on the rest of the company

    def to_json(self) -> bytes:
        sums = [{k: column.tolist() for k, column in it.items()} for it in (self.sums, self.prices)]
        notices = [(notice.sentence, notice.people, notice.is_note) for notice in self.notices]
        return orjson.dumps([sums, self.read, notices, self.needs_the_others])

    @classmethod
    def of(cls, schema: pa.Schema) -> "Summary":
        sums, read, notices, needs_the_others = orjson.loads(schema.metadata[_SUMMARY])
        yearly, prices = ({k: np.array(column, float) for k, column in it.items()} for it in sums)
        return cls(
            yearly,
            prices,
            [(name, index, date.fromisoformat(day)) for name, index, day in read],
            tuple(
                Notice("{text}", {"text": text}, tuple(ids), kind) for text, ids, kind in notices
            ),
            needs_the_others,
        )


def split(study: Study, size: int, others: Mapping[str, Employer]) -> Iterator[Chunk]:
    """Each part keeps the whole company's headcount, and nothing that cannot change its figures."""
    employer = study.employer.settled(study.workforce)
    unread: dict[str, object] = {"notices": (), "inputs": (), "defaulted": {}, "promises": None}
    statuses = tuple(np.unique(study.workforce.status).tolist())
    for _, people in study.workforce.batches(size):
        # `evolve` would check the part as a company, and refuse one that lacks a plan's category.
        part = copy(study)
        for name, value in {"workforce": people, "employer": employer, **unread}.items():
            object.__setattr__(part, name, value)
        yield Chunk(part, statuses, others)


def compute(chunk: Chunk, law: Law, sections: Collection[str]) -> bytes:
    """A chunk's results, as a Parquet file."""
    study = chunk.study
    projection = Projection(study, law.reader(study.assumptions.growth), statuses=chunk.statuses)
    sums = cost.yearly_sums(projection) if "cost" in sections else {}
    prices = cost.doubt_prices(projection, chunk.others) if sums else {}
    rows = employees.compute(projection).table if "employees" in sections else {}
    # Whether an abondement leaves anyone out, and so loses its exemption, is for all to tell.
    is_tied = study.plan.abondement.categories is not None or _nears_payroll_cap(projection)
    summary = Summary(sums, prices, *projection.law.record(), is_tied)
    table = arrow_table(rows).replace_schema_metadata({_SUMMARY: summary.to_json()})
    file = pa.BufferOutputStream()
    pq.write_table(table, file, use_dictionary=False)
    return bytes(file.getvalue())


def arrow_table(columns: Columns) -> pa.Table:
    """What is missing is null, as it is in JSON."""
    return pa.table({name: pa.array(column, from_pandas=True) for name, column in columns.items()})


def _nears_payroll_cap(projection: Projection) -> bool:
    """Intéressement is capped as a share of all pay. If no part passes it, nor does the whole."""
    plan, payroll, law = projection.study.plan, projection.payroll, projection.law.aside()
    if "interessement" not in bonuses_paid(plan, payroll):
        return False
    cap = payroll_cap(plan, payroll, law)
    promised = bonus_promised(plan, payroll, "interessement", law).sum(axis=0)
    return bool((promised > cap * payroll.pay.sum(axis=0)).any())
