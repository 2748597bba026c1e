from datetime import date

import numpy as np
import pytest

from perenne import LawError, load_law
from perenne.core.rules.bands import Bands

PASS = "social_security.pass"


def days(*texts):
    return np.array(texts, dtype="datetime64[D]")


def test_each_person_reads_the_law_of_their_own_date(law):
    on = days("2023-08-01", "2023-09-01", "2026-09-01")
    ages = law.reader().age("cnav.age.legal", on, days("1964-05-16"))
    assert ages.tolist() == [62 * 12, 63 * 12, 62 * 12 + 9]


def test_a_date_before_the_first_value_is_an_error(law):
    with pytest.raises(LawError, match=r"no value on 1959-12-31.*first applies from 1960-01-01"):
        law.reader().number(PASS, days("2020-01-01", "1959-12-31"))


def test_past_the_last_value_an_amount_is_projected_and_the_record_says_so(law):
    reader = law.reader({"ceiling": 0.02})
    found = reader.number(PASS, days("2026-06-01", "2027-12-31", "2029-01-01"))
    np.testing.assert_allclose(found, [48060, 48900, 48900 * 1.02**2])
    assert [(r.value.start.year, r.status) for r in reader.readings] == [
        (2026, "known"),
        (2027, "projected"),
    ]
    assert [notice.sentence for notice in reader.notices] == [
        f"Projected past their last known value: {PASS}.",
        f"Uses values that could not be confirmed: {PASS}.",
    ]


def test_a_frozen_past_value_is_not_projected(law):
    reader = law.reader({"prices": 0.05})
    assert reader.number("agirc_arrco.service_value", date(2017, 6, 1)) == 1.2513


def test_the_years_before_a_planning_value_are_still_projected(write):
    file = write(
        "r/a.toml", f'[{PASS}]\nvalues = [{{ from = 2031-01-01, value = 60000, reference = "x" }}]'
    )
    reader = load_law(date(2026, 12, 21), rules=[file.parent]).reader({"ceiling": 0.1})
    found = reader.number(PASS, days("2029-01-01", "2031-01-01", "2032-01-01"))
    np.testing.assert_allclose(found, [48900 * 1.21, 60000, 66000])


def test_in_an_indexed_scale_the_bounds_grow(law):
    tax = law.reader({"prices": 0.1}).marginal("income_tax.scale", date(2026, 1, 1), 20_000)
    assert tax == pytest.approx((20_000 - 11_600 * 1.1) * 0.11)


def test_one_look_up_and_many_agree_on_every_bundled_rule(law):
    for rule in law.rules.values():
        edges = [day for value in rule.values for day in (value.start, value.until) if day]
        around = (days(*edges)[:, None] + np.array([-1, 0, 1], "timedelta64[D]")).ravel()
        singly = [rule.index_on(day) for day in around.tolist()]
        assert rule.timeline.find(around).tolist() == [-1 if i is None else i for i in singly]
        for table in (value.content for value in rule.values if isinstance(value.content, Bands)):
            keys = [
                k + d
                for b in table.bands
                for k in (b.low, b.high)
                if abs(k) < 1e9
                for d in (-1, 0, 1)
            ]
            found = [table.bands[i] if i >= 0 else None for i in table.scale.find(keys)]
            assert found == [table.band_of(key) for key in keys]


def test_a_few_look_ups_repeated_give_what_many_at_once_give(law):
    on = days("2023-08-01", "2023-09-01", "2026-09-01", "2029-01-01", "2031-01-01").repeat(4)
    born = np.resize(days("1961-10-01", "1964-05-16", "1970-01-01", "1964-05-16"), len(on))
    for name, keys in ((PASS, ()), ("cnav.age.legal", (born,))):
        many, few = law.reader({"ceiling": 0.02}), law.reader({"ceiling": 0.02})
        expected = many.number(name, on, *keys).tolist()
        for reader in (few.aside(), few):
            found = [reader.number(name, on[[n]], *(k[[n]] for k in keys)) for n in range(len(on))]
            assert np.concatenate(found).tolist() == expected
            for answer in found:
                answer[:] = 0  # a caller may write on what it is given
        assert few.readings == many.readings
