"""The envelopes: how much of a year's payments escapes contributions and income tax."""

import numpy as np

from perenne.core.arrays import Dates, Floats, round_half_up
from perenne.core.model.contributions import Envelopes
from perenne.core.rules.reader import LawReader
from perenne.regimes.income.income_tax import allowance

PASS = "social_security.pass"


def envelopes(
    pay: Floats, abondement: Floats, on: Dates, law: LawReader, days: Floats | float = 0.0
) -> Envelopes:
    shape = np.broadcast_shapes(*map(np.shape, (pay, abondement, on, days)))
    return Envelopes(
        social=law.figures("per.social_envelope", on, shape, pay, abondement, on),
        tax=law.figures("per.tax_envelope", on, shape, pay, abondement, days, on),
    )


def social_envelope(pay: Floats, abondement: Floats, on: Dates, law: LawReader) -> Floats:
    floor = law.number("per.envelope.social.floor", on) * law.number(PASS, on)
    return np.maximum(np.maximum(_share_of_pay("social", pay, on, law), floor) - abondement, 0)


def tax_envelope(
    pay: Floats, abondement: Floats, rest_days: Floats, on: Dates, law: LawReader
) -> Floats:
    return np.maximum(_share_of_pay("tax", pay, on, law) - abondement - rest_days, 0)


def _share_of_pay(kind: str, pay: Floats, on: Dates, law: LawReader) -> Floats:
    counted = np.minimum(pay, law.number(f"per.envelope.{kind}.pay_cap", on) * law.number(PASS, on))
    return np.asarray(law.number(f"per.envelope.{kind}.rate", on) * counted)


def deductible(taxable_pay: Floats, occupational: Floats, on: Dates, law: LawReader) -> Floats:
    shape = np.broadcast_shapes(*map(np.shape, (taxable_pay, occupational, on)))
    return law.figures("per.deduction_envelope", on, shape, taxable_pay, occupational, on)


def deduction_envelope(
    taxable_pay: Floats, occupational: Floats, on: Dates, law: LawReader
) -> Floats:
    """CGI 163 quatervicies. Income, savings and the PASS are all of the year before."""
    last_year = on.astype("datetime64[Y]").astype("datetime64[D]") - np.timedelta64(1, "D")
    ceiling = law.number(PASS, last_year)
    income = taxable_pay - round_half_up(allowance(taxable_pay, "wage", last_year, law))
    counted = np.minimum(income, law.number("per.deduction.income_cap", on) * ceiling)
    floor = law.number("per.deduction.floor", on) * ceiling
    whole = round_half_up(np.maximum(law.number("per.deduction.rate", on) * counted, floor))
    return np.asarray(np.maximum(whole - occupational, 0))
