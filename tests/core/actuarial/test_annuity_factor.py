import numpy as np
import pytest

from perenne.core.actuarial.annuity import annuity_factor


def factor(law, table, born, months, *terms):
    return annuity_factor(law.table(table), np.array([born]), np.array([months]), *terms).item()


@pytest.mark.parametrize(
    ("age", "born", "men", "women"),
    [
        # The PERU thesis
        (64, 1981, 28.7319, 32.4688),
        (64, 1977, 28.1900, 31.8997),
        (64, 1971, 27.3700, 31.0306),
        # Rodrigues (2007)
        (60, 1940, 26.4533, 30.1556),
        (60, 1960, 29.4615, 33.0580),
        (60, 1980, 32.3320, 36.0475),
    ],
)
def test_published_factors(law, age, born, men, women):
    assert round(factor(law, "TGH05", born, age * 12), 4) == men
    assert round(factor(law, "TGF05", born, age * 12), 4) == women


def test_quarterly_payments_with_interest_as_in_moeglin(law):
    assert round(factor(law, "TPRV93", 1942, 66 * 12, 0.035, 3), 4) == 15.3162


def test_an_age_between_birthdays_has_a_factor_between_theirs(law):
    older, middle, younger = (factor(law, "TGF05", 1980, m) for m in (780, 774, 768))
    assert middle == pytest.approx((older + younger) / 2, abs=0.002)


def test_a_later_generation_takes_the_last_one(law):
    assert factor(law, "TGF05", 2009, 768) == factor(law, "TGF05", 2005, 768)
    assert factor(law, "TGF05", 2004, 768) < factor(law, "TGF05", 2005, 768)
