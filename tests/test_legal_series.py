"""The rulesets' series and scales against a second copy, so that a slip in any year is seen.

In `data/legal_series`, a heading is a look-up: a rule, a date, then any keys. One of them is `*`,
and each line under the heading gives the figure that holds from that date, birth date or whole
number until the next line. The last line has no end, so a new decree needs no change here.
"""

import tomllib
from datetime import date, timedelta
from itertools import pairwise

import pytest

from tests.support import DATA

FILES = sorted((DATA / "legal_series").glob("*.toml"))


def key_of(word):
    if not word[0].isdigit():
        return word
    return date.fromisoformat(word) if "-" in word else int(word)


def figure_of(written):
    if isinstance(written, str):
        years, months = written.removesuffix("m").split("y")
        return int(years) + int(months) / 12
    return written


def both_ends(lines):
    """The first and the last point at which each figure holds."""
    steps = [(key_of(start), figure_of(written)) for start, written in lines.items()]
    yield from steps
    for (_, figure), (end, _) in pairwise(steps):
        yield end - (timedelta(1) if isinstance(end, date) else 1), figure


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_figure_holds_from_its_first_day_to_its_last(law, path):
    reader, slips = law.reader({}), []
    for heading, lines in tomllib.loads(path.read_text(encoding="utf-8")).items():
        rule, *words = heading.split()
        for point, published in both_ends(lines):
            keys = [point if word == "*" else key_of(word) for word in words]
            # Amounts in francs are converted to more decimals in some sources than in others.
            if (found := reader.value(rule, *keys)) != pytest.approx(published, abs=1e-5):
                slips.append(f"{heading} at {point}: {found}, published as {published}")
    assert not slips, "\n".join(slips)
