"""An annuity's case from flat keys, as the command line and the server take them."""

from typing import Any

from attrs import fields_dict

from perenne.core.model.plan import AnnuityTerms
from perenne.readers.mortality import read_mortality
from perenne.readers.source import Source
from perenne.studies.member.annuity import AnnuityCase


def annuity_case(table: str | None, file: Source | None, **given: Any) -> AnnuityCase:
    """`file` is the caller's own mortality table, of which `table` is then only the name."""
    table = table or AnnuityTerms().table
    terms = {key: given.pop(key) for key in fields_dict(AnnuityTerms) if key in given}
    own = None if file is None else read_mortality(file, table)
    return AnnuityCase(terms=AnnuityTerms(table, **terms), own_table=own, **given)
