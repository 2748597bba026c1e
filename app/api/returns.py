"""What schemes and the plan return, for any of the three kinds of subject."""

from collections.abc import Mapping
from typing import Any

from attrs import asdict, evolve

from perenne.core.files.structure import structure
from perenne.core.files.text import decode
from perenne.core.files.toml_file import TomlFile
from perenne.core.rules.law import Law
from perenne.readers.source import MemoryFile, Source
from perenne.studies.inputs.study import Study
from perenne.studies.pensions.case import PensionCase
from perenne.studies.returns import schemes, typical_careers
from perenne.studies.returns.measures import Basis, Returns
from perenne.studies.returns.plan import study_returns
from perenne.studies.returns.typical import typical_returns
from perenne.studies.returns.typical_careers import TypicalCareers


def read_typical_careers(source: Source | Mapping[str, Any] | None = None) -> TypicalCareers:
    """A file of typical careers, or the same settings as a dict. By default, the bundled ones."""
    if isinstance(source, Mapping):
        file = TomlFile("", dict(source))
    elif isinstance(source, MemoryFile):
        file = TomlFile.parse(decode(source.data, source.name), source.name)
    else:
        return typical_careers.read_typical_careers(source)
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
