"""Faults of TOML syntax: naming their cause, and getting past them to find the next."""

import re
from typing import NamedTuple

from perenne.core.errors import Problem


class _Slip(NamedTuple):
    pattern: str
    mended: str
    cause: str
    remedy: str


DECIMAL_COMMA = "a decimal comma", "Write decimals with a point, as in 0.0125"

# Slips of people who write French all day. A mended line only serves to read on: it is never used.
_SLIPS = (
    _Slip(r"(=\s*-?\d+),(\d)", r"\1.\2", *DECIMAL_COMMA),
    _Slip(
        r"(=\s*-?[\d.]+)\s*%", r"\1e-2", "a percent sign", "Write rates as fractions: 0.2 for 20%"
    ),
    _Slip(
        r"(=\s*\d+)[ \xa0\u202f](\d{3})",
        r"\1\2",
        "a space inside a number",
        "Write 48060 or 48_060",
    ),
    _Slip(r"(=\s*[\d.]+)\s*€", r"\1", "a euro sign", "Write the number alone"),
    _Slip(
        r"(=\s*)(\d\d?)[/.-](\d\d?)[/.-](\d{4})",
        r"\1\4-\3-\2",
        "a day-first date",
        "Write dates as 2026-12-31",
    ),
    _Slip(
        r"(=\s*)[“”«‘’]([^“”»]*)[”»’]?",
        r'\1"\2"',
        "typographic quotes",
        'Use straight quotes: "text"',
    ),
    _Slip(
        r'("[^"]*)\\([^"]*")',
        r"\1/\2",
        "a backslash in a text",
        "Use / in paths, or 'single quotes'",
    ),
    _Slip(
        r"^([^\"#]*)[\xa0\u202f]", r"\1 ", "a no-break space", "Replace it with an ordinary space"
    ),
)
_HEADING = re.compile(r"\s*\[+\s*([A-Za-z\"'][^\]=]*?)(\.values\b[^\]]*)?\s*(\]|$)")


def diagnose(error: str, text: str, name: str) -> tuple[Problem, str]:
    """What a parser's error means, and the text without that fault, line for line."""
    lines = text.split("\n")
    found = re.search(r"at line (\d+)", error)
    line = int(found[1]) if found else len(text.rstrip().split("\n"))
    source = lines[line - 1].strip(" \t")
    for slip in _SLIPS:
        if re.search(slip.pattern, source):
            lines[line - 1] = re.sub(slip.pattern, slip.mended, source, count=1)
            problem = Problem(f"{slip.cause} in `{source[:80]}`", slip.remedy, name, line)
            return problem, "\n".join(lines)
    reason = error.partition(" (at ")[0].lower()
    remedy = "Look for a missing quote, comma or bracket, or a key given twice, here or just above"
    problem = Problem(f"not valid TOML ({reason}) in `{source[:80]}`", remedy, name, line)
    return problem, _without_table(lines, line)


def _without_table(lines: list[str], line: int) -> str:
    """Blank the whole table that holds a line: what is left of it would only mislead."""
    owners, owner = [], ""
    for source in lines:
        owner = heading[1] if (heading := _HEADING.match(source)) else owner
        owners.append(owner)
    # A bracket left open shows only at the next heading.
    faulty = owners[max(line - 2, 0) : line]
    return "\n".join("" if o in faulty else s for s, o in zip(lines, owners, strict=True))
