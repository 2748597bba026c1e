"""The bundled defaults: data in rulesets/defaults, each with its source."""

from enum import Enum
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, Literal, TypeAlias

from perenne.core.files.toml_file import TomlFile

Format: TypeAlias = Literal[1, 2]
LATEST_FORMAT: Format = 2
_Default = Enum("_Default", "UNSAID")
UNSAID: Any = _Default.UNSAID  # stands for a default that depends on other fields


def of_format(table: dict[str, Any], format_: Format) -> dict[str, Any]:
    """A table as a study of that format sees it: with its own `format-N` keys laid over."""
    return table | dict(table.get(f"format-{format_}", {}))


def assumed(format_: Format, economy: object = None) -> dict[str, dict[str, Any]]:
    """The `value` and the `source` of each assumption that may be left unsaid. Read only."""
    entries = {key: of_format(entry, format_) for key, entry in bundled("assumptions").items()}
    economies = bundled("economies")["economies"]
    # A name that is not known is refused later, with its line.
    rates = dict(economies.get(str(economy)) or economies[entries["economy"]["value"]])
    source, own = rates.pop("source"), rates.pop("sources")
    of_economy = {
        key: {"value": rate, "source": own.get(key, source)} for key, rate in rates.items()
    }
    return {"economy": entries.pop("economy"), **of_economy, **entries}


@cache
def bundled(name: str) -> dict[str, Any]:
    """A bundled file of defaults. It is shared: read it only."""
    folder = Path(str(files("perenne.rulesets"))) / "defaults"
    return TomlFile.read(folder / f"{name}.toml", is_bundled=True).data
