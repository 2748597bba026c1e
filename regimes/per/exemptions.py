"""The envelopes: how much of a year's payments escapes contributions and income tax."""

import numpy as np

from perenne.core.arrays import Dates, Floats, round_half_up
from perenne.core.model.contributions import Envelopes
from perenne.core.rules.reader import LawReader

PASS = "social_security.pass"


def envelopes(
    pay: Floats, abondement: Floats, on: Dates, law: LawReader, days: Floats | float = 0.0
) -> Envelopes:
    ceiling = law.number(PASS, on)

    def share_of_pay(kind: str) -> Floats:
        counted = np.minimum(pay, law.number(f"per.envelope.{kind}.pay_cap", on) * ceiling)
        return np.asarray(law.number(f"per.envelope.{kind}.rate", on) * counted)

    floor = law.number("per.envelope.social.floor", on) * ceiling
    return Envelopes(
        social=np.maximum(np.maximum(share_of_pay("social"), floor) - abondement, 0),
        tax=np.maximum(share_of_pay("tax") - abondement - days, 0),
    )


def deduction_envelope(
    taxable_pay: Floats, occupational: Floats, on: Dates, law: LawReader
) -> Floats:
    """CGI 163 quatervicies. Income, savings and the PASS are all of the year before."""
    last_year = on.astype("datetime64[Y]").astype("datetime64[D]") - np.timedelta64(1, "D")
    ceiling = law.number(PASS, last_year)
    rate, least, most = (
        law.number(f"income_tax.wage_allowance.{part}", last_year)
        for part in ("rate", "minimum", "maximum")
    )
    income = taxable_pay - round_half_up(np.clip(taxable_pay * rate, least, most))
    counted = np.minimum(income, law.number("per.deduction.income_cap", on) * ceiling)
    floor = law.number("per.deduction.floor", on) * ceiling
    whole = round_half_up(np.maximum(law.number("per.deduction.rate", on) * counted, floor))
    return np.asarray(np.maximum(whole - occupational, 0))
