"""From a file's tables to frozen attrs classes, strictly: nothing is ignored."""

from typing import TypeVar

from perenne.core.errors import InputError
from perenne.core.files.toml_file import TomlFile
from perenne.core.files.toml_lines import KeyPath
from perenne.core.typecheck import Checker

T = TypeVar("T")


def structure(data: object, kind: type[T], file: TomlFile, at: KeyPath = ()) -> T:
    """Build a `kind`, or raise every fault at once. `at` is where `data` stands in `file`.

    Data that no TOML text gave is read as JSON, and may hold objects in place of tables.
    """
    checker = Checker("toml" if file.text else "json")
    built: T = checker.conform(data, kind, at)
    if checker.faults:
        raise InputError(*(file.problem(*fault) for fault in checker.faults))
    return built
