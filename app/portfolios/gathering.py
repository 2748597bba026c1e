"""From chunks to each contract's results. Nothing is added up across contracts."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import orjson
import pyarrow as pa

from perenne.core.shapes import plain
from perenne.portfolios.batch import Batch, Planned
from perenne.portfolios.chunks import arrow_table
from perenne.portfolios.store import Store
from perenne.portfolios.tables import SCHEMAS, Tables, united
from perenne.studies.cautions import weighed
from perenne.studies.columns import Columns
from perenne.studies.result import Provenance
from perenne.studies.sections import cost

_JSON = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS


class Gathering:
    def __init__(self, batch: Batch, sections: Collection[str]) -> None:
        self._batch, self._sections = batch, sections
        self._done = {name: it for name, it in batch.planned.items() if not batch.problems(name)}
        self._costs = {
            name: _cost(planned, batch.store)
            for name, planned in self._done.items()
            if "cost" in sections
        }

    def schemas(self) -> dict[str, pa.Schema]:
        store, keys = self._batch.store, (key for it in self._done.values() for key in it.keys)
        schemas = {name: SCHEMAS[name] for name in ("contracts", "warnings", "rules")}
        if "employees" in self._sections:
            schemas["employees"] = united(map(store.schema, keys))
        if "cost" in self._sections:
            schemas["cost"] = united(arrow_table(it.table).schema for it in self._costs.values())
        if "compliance" in self._sections:
            schemas["compliance"] = SCHEMAS["compliance"]
        return schemas

    def write(self, name: str, tables: Tables) -> dict[str, Any]:
        """Add a contract to the tables, and give its row. One that failed has no figure at all."""
        row: dict[str, Any] = dict.fromkeys(SCHEMAS["contracts"].names)
        errors = [str(problem) for problem in self._batch.problems(name)]
        row |= {"contract": name, "status": "failed" if errors else "done", "errors": errors}
        if planned := self._done.get(name):
            row |= self._figures(name, planned, tables)
        tables.add_rows("contracts", name, [row])
        return {key: value for key, value in row.items() if not key.endswith("assumptions")}

    def _figures(self, name: str, planned: Planned, tables: Tables) -> dict[str, Any]:
        store, law = self._batch.store, planned.law.aside()
        for key in planned.keys:
            summary = store.summary(key)
            law.absorb(summary.read, summary.notices)
            if "employees" in self._sections:
                tables.add("employees", name, store.rows(key))
        law.absorb(*planned.law.record())
        if prices := [it for key in planned.keys if (it := store.summary(key).prices)]:
            law.absorb((), tuple(planned.doubts.notices(_added(prices), law)))
        yearly, employer = self._costs.get(name), planned.doubts.employer
        net = cost.AfterTax.of(yearly.table, employer, planned.date, law) if yearly else None
        basis = Provenance.of(law, planned.notices)
        warnings = [
            {"warning": it.sentence, "people": it.people, "is_note": it.is_note}
            for it in weighed(basis.notices, planned.members, is_rebuilt=False)
        ]
        tables.add_rows("warnings", name, warnings)
        tables.add_rows("rules", name, [reading.to_data() for reading in basis.readings])
        figures: dict[str, Any] = {
            "employer": planned.employer,
            "date": planned.date,
            "members": planned.members,
            "warnings": len(warnings),
            "assumptions": orjson.dumps(plain(planned.assumptions), option=_JSON).decode(),
            "default_assumptions": planned.defaulted,
        }
        if yearly:
            tables.add("cost", name, arrow_table(yearly.table))
            figures["first_year_cost"] = yearly.first_year
            figures["commitment"] = yearly.commitment
        if net:
            figures["first_year_after_tax"] = net.first_year
            figures["commitment_after_tax"] = net.commitment
        if "compliance" in self._sections:
            findings = [finding.to_data() for finding in planned.compliance.findings]
            tables.add_rows("compliance", name, [_as_texts(finding) for finding in findings])
            figures["breaches"] = len(planned.compliance.breaches)
            figures["lost_exemptions"] = len(planned.compliance.lost_exemptions)
            figures["checklist"] = [item.rule for item in planned.compliance.checklist]
        return figures


def _cost(planned: Planned, store: Store) -> cost.Yearly:
    sums = _added([store.summary(key).sums for key in planned.keys])
    return cost.Yearly(cost.yearly_table(sums, planned.assumptions))


def _added(parts: Sequence[Columns]) -> Columns:
    """A chunk's years end when its last member retires, and it costs nothing afterwards."""
    years = max(len(column) for part in parts for column in part.values())
    sums = {name: np.zeros(years) for part in parts for name in part}
    for part in parts:
        for name, column in part.items():
            sums[name][: len(column)] += column
    return sums


def _as_texts(finding: dict[str, Any]) -> dict[str, Any]:
    """What was found and required may be a figure or a word, and a column has one type."""
    mixed = {key: finding[key] for key in ("found", "required")}
    return finding | {key: None if value is None else str(value) for key, value in mixed.items()}
