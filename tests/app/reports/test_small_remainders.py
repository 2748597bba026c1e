"""A count that leaves out fewer than five people describes those few as well."""

import re

import pytest

import perenne
from perenne.reports.page import render_report
from tests.support import HEADER


@pytest.mark.parametrize(("men", "is_split"), [(1, False), (4, False), (5, True)])
def test_a_few_men_among_women_have_no_side_of_the_pyramid(write, law, men, is_split):
    people = (f"p{n},1980-03-01,{sex},cadre,50000" for n, sex in enumerate("F" * 12 + "M" * men))
    write("s.csv", "\n".join([HEADER, *people]))
    study = perenne.read_study(write("s.toml", 'date = 2026-01-01\ncensus = "s.csv"'))
    page = render_report(perenne.run_study(study, law, ["cost"]), "en")
    chapter = re.search(r'<section id="staff">.*?</section>', page, re.S)[0]
    assert ("Women" in chapter) == is_split
