"""What each file in a folder of rules is, going by its name."""

import re
from collections.abc import Iterator
from pathlib import Path

from perenne.core.errors import InputError, Problem
from perenne.core.files.text import decode, read_bytes

MANIFEST = "plugin.toml"
EXAMPLES = "examples.toml"

_EDITORS_SUFFIXES = (".txt", ".rtf", ".doc", ".docx", ".odt")
_RULE_HEADING = re.compile(
    r"^\s*(\[\[.*\.values\]\]|\[\[example\]\]|values\s*=\s*\[)", re.MULTILINE
)


def toml_files(folder: Path) -> list[Path]:
    return _visible(folder, "*.[tT][oO][mM][lL]")


def example_files(folder: Path) -> list[Path]:
    return [path for path in toml_files(folder) if path.name.lower().endswith(EXAMPLES)]


def rule_files(folder: Path) -> list[Path]:
    """The rulesets below a folder: neither its manifest nor its examples."""
    return [
        path
        for path in toml_files(folder)
        if path.name != MANIFEST and not path.name.lower().endswith(EXAMPLES)
    ]


def condition(path: Path, folder: Path) -> str | None:
    """The plugin without which a file does not count: NAME, for one under with/NAME/."""
    parts = path.relative_to(folder).parts
    return parts[1] if len(parts) > 2 and parts[0] == "with" else None


def misnamed_files(folder: Path) -> Iterator[Problem]:
    """Files that were meant to be read, and that their name would have left out without a word."""
    for path in _visible(folder, "*"):
        suffix = path.suffix.lower()
        is_doubled = suffix in _EDITORS_SUFFIXES and path.stem.lower().endswith(".toml")
        if is_doubled or (suffix in ("", ".txt", ".tml", ".tom") and _holds_rules(path)):
            name = path.stem if is_doubled else f"{path.stem}.toml"
            remedy = (
                f'Save it as plain text named {name} (in Notepad, choose the type "All files"), '
                "and move this one out of the folder"
            )
            yield Problem("is not read, as its name does not end in .toml", remedy, str(path))


def _holds_rules(path: Path) -> bool:
    try:
        return bool(_RULE_HEADING.search(decode(read_bytes(path), str(path))))
    except InputError:
        return False


def _visible(folder: Path, pattern: str) -> list[Path]:
    """Less the hidden files that editors leave."""
    return [
        path
        for path in sorted(folder.rglob(pattern))
        if not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    ]
