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
_ISO_DATE = "Write dates as 2026-12-31"
_SLIPS = (
    _Slip(r"^```.*", "", "a Markdown fence", "Delete this line"),
    _Slip(
        r"(=\s*[1-9]\d{0,2}),(\d{3})\b",
        r"\1\2",
        "a decimal comma, or one between thousands,",
        "Write thousands as 48060, and decimals with a point, as 1.439",
    ),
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
        _ISO_DATE,
    ),
    _Slip(
        r"(=\s*)\d\d?(?:er)?\s+[^\W\d]+\.?\s+(\d{4})",
        r"\g<1>\2-01-01",
        "a date in words",
        _ISO_DATE,
    ),
    _Slip(
        r"(=\s*\d{4})(?!-(?:0[1-9]|1[0-2])-(?:[01]\d|2[0-8])\b)[/.-]\d\d?[/.-]\d\d?(?=\s*(?:#|$))",
        r"\1-01-01",
        "an impossible or misspelt date",
        f"{_ISO_DATE}: year, month, day",
    ),
    _Slip(r"(=\s*)[–—−](\d)", r"\1-\2", "a typographic dash", "Use the minus sign, as in -0.01"),
    _Slip(
        r"(=\s*)(?:True|TRUE|False|FALSE|(?i:oui|non|vrai|faux|yes|no))(?=\s*(?:[,}#]|$))",
        r"\1true",
        "a yes or a no",
        "Write true or false, in small letters",
    ),
    _Slip(
        r"(=\s*)(\d\d)\s?(?:y\d\d?m|ans\b[^,}#]*)",
        r"\1\2",
        "an age in words, or without quotes,",
        'Write 62, or "62y9m" in quotes',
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
    _Slip(
        r'^([\w.-]+\s*=\s*")([^"=]*)"([^"=#,]+)"(?=[^=]*")',
        r"\1\2'\3'",
        "quotes inside a text",
        "Use « » or 'single quotes' inside it",
    ),
    _Slip(
        r"^([\w.-]+\s*=\s*)(?!true\b|false\b)([^\W\d][^\"\\]*)$",
        r'\1"\2"',
        "a text without quotes",
        'Put it in straight quotes: "text"',
    ),
    _Slip(
        r"^((?:\[+[\w.]*?|\w*?))[éèê]",
        r"\1e",
        "an accent in a key",
        "Keys are in English, without accents, as `reference`",
    ),
)
_HEADING = re.compile(r"\s*\[+\s*([A-Za-z\"'][^\]=]*?)(\.values\b[^\]]*)?\s*(\]|$)")


def diagnose(error: str, text: str, name: str) -> tuple[Problem, str]:
    """What a parser's error means, and the text without that fault, line for line."""
    lines = text.split("\n")
    found = re.search(r"at line (\d+)", error)
    line = int(found[1]) if found else len(text.rstrip().split("\n"))
    source = lines[line - 1].strip(" \t")
    # A line that only repeats a key is sound in itself, whatever its text looks like.
    is_repeated = error.startswith("Cannot overwrite")
    for slip in () if is_repeated else _SLIPS:
        if re.search(slip.pattern, source):
            lines[line - 1] = re.sub(slip.pattern, slip.mended, source, count=1)
            problem = Problem(f"{slip.cause} in `{source[:80]}`", slip.remedy, name, line)
            return problem, "\n".join(lines)
    above = lines[max(line - 2, 0)].rstrip()
    if source.startswith("{") and above.endswith("}"):
        lines[line - 2] = f"{above},"
        message = f"no comma after `{above.strip()[:80]}`"
        return Problem(message, "End the line with one", name, line - 1), "\n".join(lines)
    reason = error.partition(" (at ")[0].lower()
    remedy = (
        "This key is given twice: keep one, or start a new block with its own [[heading]]"
        if is_repeated
        else "Look for a missing quote, comma or bracket, here or just above"
    )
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
