"""An invented reform: a lower cap on the abondement of high earners."""

from datetime import date

import perenne


def cap(plan, payroll, law, replaced):
    ceiling = law.number("social_security.pass", payroll.dates)
    by_pay = law.number("high_earners.cap", payroll.dates, payroll.pay / ceiling)
    return (by_pay * ceiling).clip(max=replaced(plan, payroll, law))


@perenne.hookimpl
def perenne_formulas():
    text = "Simple illustration : il n'existe aucune loi en ce sens"
    return [perenne.Formula("per.abondement_cap", date(2027, 1, 1), text, cap)]
