"""What schemes and the plan return, for any of the three kinds of subject."""

from collections.abc import Mapping
from typing import Any

from attrs import asdict, evolve

from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.law import Law
from perenne.readers.source import Source, toml_of
from perenne.studies.inputs.defaults import bundled
from perenne.studies.inputs.study import Study
from perenne.studies.pensions.case import PensionCase
from perenne.studies.returns import schemes
from perenne.studies.returns.measures import Basis, Returns
from perenne.studies.returns.plan import study_returns
from perenne.studies.returns.typical import typical_returns
from perenne.studies.returns.typical_careers import TypicalCareers


def read_typical_careers(source: Source | Mapping[str, Any] | None = None) -> TypicalCareers:
    """A file of typical careers, or the same settings as a dict. By default, the bundled ones."""
    file = toml_of(bundled("typical_careers") if source is None else source)
    return structure(file.data, TypicalCareers, file)


def compute_returns(
    subject: PensionCase | Study | TypicalCareers,
    law: Law,
    basis: Mapping[str, Any] | None = None,
) -> Returns:
    """What each scheme returns for what is paid in; for a study, the plan too.

    `basis` replaces some of `discount_rate`, `mortality`, `spouse_age_gap` and `age_shift`.
    """
    usual = subject.basis if isinstance(subject, TypicalCareers) else Basis()
    chosen = structure({**asdict(usual), **(basis or {})}, Basis, TomlFile("", {}), ("basis",))
    if isinstance(subject, TypicalCareers):
        return typical_returns(evolve(subject, basis=chosen), law)
    if isinstance(subject, Study):
        return study_returns(subject, law, chosen)
    return schemes.compute_returns(subject, law, chosen)
