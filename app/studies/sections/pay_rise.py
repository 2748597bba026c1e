"""Plan or pay rise: what the employee keeps of the same employer euro, given in three ways.

Each way is taken alone, on top of today's pay and in place of the plan's own payments. No return
on savings is counted: a euro of salary could be invested too.
"""

from typing import Annotated, Any

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, Mask, Texts, ratio
from perenne.core.errors import InputError, LawError
from perenne.core.model.abondement import Abondement
from perenne.core.model.income import Household, Income, Taxation, employer_cost, payroll_tax
from perenne.core.model.mandatory import Mandatory
from perenne.core.model.origin import Origin
from perenne.core.model.plan_law import abondement_cap, allowed_sources, counted_headcount
from perenne.core.pensions.rebuild import full_time_smic
from perenne.core.shapes import Hidden, Key, Shaped
from perenne.studies.benefits.plan_income import net_of_tax
from perenne.studies.projection import Projection
from perenne.studies.sections.design.terms import Terms

AMOUNT = 1000.0  # a year for each employee, charges included: enough to drown the rounding of tax
PARTS = ("employer_charges", "employee_levies", "income_tax", "exit_tax", "net")


@frozen(eq=False)
class PayRise(Shaped):
    """Each form is people × `PARTS` of one euro, NaN where unknown; None if the plan bars it."""

    category: Hidden[Texts]
    forms: Hidden[dict[str, Floats | None]]
    amount: float = AMOUNT

    @property
    def categories(self) -> Annotated[list[dict[str, Any]], Key(shape="PayRiseGroup")]:
        names = np.unique(self.category).tolist()
        return [{"category": name, **self._group(self.category == name)} for name in names]

    @property
    def everyone(self) -> Annotated[dict[str, Any], Key(shape="PayRiseGroup")]:
        return self._group(np.ones(len(self.category), dtype=bool))

    def _group(self, who: Mask) -> dict[str, Any]:
        def means(parts: Floats | None) -> dict[str, float] | None:
            if parts is None or not len(known := parts[who & ~np.isnan(parts[:, 0])]):
                return None
            return dict(zip(PARTS, known.mean(axis=0).round(6).tolist(), strict=True))

        forms = {name: means(parts) for name, parts in self.forms.items()}
        return {"headcount": int(who.sum()), **forms}


def compute(projection: Projection) -> PayRise | None:
    study, law = projection.study, projection.law
    taxation: Taxation = law.source.one("perenne_taxation")
    sources = allowed_sources(study.plan, study.date, law)
    try:
        year = _Year(projection, taxation)
        forms: dict[str, Floats | None] = {"salary": year.as_salary()}
    except LawError as error:
        # The rest of a study can do without the contributions on pay.
        rule = error.problems[0].field
        law.warn("The plan is not compared with a pay rise, for want of {rule}.", rule=rule)
        return None
    for name, form in (("abondement", year.as_abondement), ("mandatory", year.as_mandatory)):
        forms[name] = form() if name in sources else None
    return PayRise(study.workforce.category, forms)


class _Year:
    """The first year of the study."""

    def __init__(self, projection: Projection, taxation: Taxation) -> None:
        self.projection, self.taxation, self.law = projection, taxation, projection.law
        self.people = projection.study.staff
        self.on = projection.payroll.dates[:1].repeat(len(self.people))
        self.home = Household.of(self.people, self.on)
        self.payroll = projection.study.payroll(self.people.salary[:, None])
        self.plan = evolve(projection.study.plan, mandatory=Mandatory(), abondement=Abondement())
        self.pay = self._pay(self.people.salary)

    def as_salary(self) -> Floats:
        # Reductions on low pay make cost no multiple of gross, so the rise is found by bisection.
        salary, rise = self.people.salary, np.zeros(len(self.people))
        time, known = self._working_time(), self._has_known_cost()
        limit = self._cost(salary, time, known) + AMOUNT
        for step in AMOUNT / 2 ** np.arange(1, 18):
            rise[known] += step * (self._cost(salary + rise + step, time, known) <= limit)
        after = self._pay(salary + rise)
        parts = _parts(rise, rise - (after.net - self.pay.net), after.tax - self.pay.tax, 0 * rise)
        return np.where(known[:, None], parts, np.nan)

    def as_abondement(self) -> Floats:
        plan, payroll, aside = self.plan, self.payroll, self.law.aside()
        paid = Terms(1.0, {}).paid(plan, payroll, aside)
        if not (draws := paid.abondement[:, 0] > 0).any():
            return np.full((len(self.people), len(PARTS)), np.nan)
        # Minors may not pay in, and so draw none; they are given everyone else's rates.
        rates = ratio([paid.forfait_social, paid.abondement_levies], paid.abondement)[..., 0]
        forfait, levy = np.where(draws, rates, rates.max(axis=1, keepdims=True))
        gross = self._gross(forfait, paid.payroll_tax.any())
        exit_tax = self._exit_tax(Origin.EMPLOYEE_SAVINGS, gross * (1 - levy))
        parts = _parts(gross, gross * levy, 0 * gross, exit_tax)
        is_exempt = not paid.abondement_taxed.any()
        return self._within(abondement_cap(plan, payroll, aside) * is_exempt, gross, parts)

    def as_mandatory(self) -> Floats:
        rates = dict.fromkeys(self.people.category.tolist(), 1e-6)
        paid = Terms(0.0, rates).paid(self.plan, self.payroll, aside := self.law.aside())
        self.law.absorb(aside.record()[0], ())  # its warnings are of a payment that is not made
        forfait, levy = (
            (part / paid.mandatory_employer)[:, 0]
            for part in (paid.forfait_social, paid.mandatory_levies)
        )
        gross = self._gross(forfait, paid.payroll_tax.any())
        taxed, tax = np.maximum(gross - paid.envelopes.tax[:, 0], 0), np.zeros(len(gross))
        if taxed.any():
            more = self.taxation.income_tax(
                self.pay.reference + taxed, self.home, self.on, self.law
            )
            tax = more - self.pay.tax
        parts = _parts(gross, gross * levy, tax, self._exit_tax(Origin.MANDATORY, gross))
        return self._within(paid.envelopes.social, gross, parts)

    def _gross(self, forfait: Floats, is_taxed: object) -> Floats:
        """What the amount pays for. Each turn divides the error on the payroll tax by 7 or more."""
        salary, gross = self.people.salary, AMOUNT / (1 + forfait)
        for _ in range(8 if is_taxed else 0):
            gross = (AMOUNT - self._tax(salary + gross) + self._tax(salary)) / (1 + forfait)
        return gross

    def _tax(self, gross: Floats) -> Floats:
        return payroll_tax(gross, self.payroll.employer.payroll_tax_share, self.on, self.law)

    def _within(self, limit: Floats, gross: Floats, parts: Floats) -> Floats:
        is_over = gross > limit[:, 0]
        self.law.note(
            "A payment is not compared with a pay rise for those whose cap or envelope is lower.",
            self.people.ids[is_over],
        )
        return np.where(is_over[:, None], np.nan, parts)

    def _exit_tax(self, origin: Origin, invested: Floats) -> Floats:
        """At the rate borne by an annuity of as much a year, on top of the mandatory pensions."""
        return invested - net_of_tax(self.projection, {origin: invested})

    def _pay(self, gross: Floats) -> Income:
        bonuses = gross * self.people.numbers("bonus_share", otherwise=0)
        return self.taxation.pay(gross, self.people.status, self.home, self.on, self.law, bonuses)

    def _cost(self, gross: Floats, time: Floats, who: Mask) -> Floats:
        if not who.any():
            return np.zeros(0)
        on, law, share = self.on[who], self.law, self.payroll.employer.apprentice_share
        size = int(counted_headcount(self.payroll, law)[0])
        cost = employer_cost(gross[who], time[who], self.people, who, size, on, law, share)
        return cost + self._tax(gross)[who]

    def _has_known_cost(self) -> Mask:
        salary, status = self.people.salary, self.people.status
        known = np.ones(len(salary), dtype=bool)
        for name in np.unique(status).tolist():
            try:
                self._cost(salary, np.ones(len(salary)), status == name)
            except InputError:
                known &= status != name
        self.law.warn(
            "A pay rise is not costed for those whose employer's contributions are not known.",
            self.people.ids[~known],
        )
        return known

    def _working_time(self) -> Floats:
        law, given = self.law, self.people.numbers("working_time")
        smic = full_time_smic(self.projection.study.date, law)
        most = np.minimum(self.people.salary / smic, 1)
        law.warn(
            "To cost a pay rise, those paid under the full-time SMIC with no working time given "
            "are taken to work part time at the SMIC.",
            self.people.ids[np.isnan(given) & (most < 1) & self.projection.in_means],
        )
        return np.where(np.isnan(given), most, given)


def _parts(gross: Floats, levies: Floats, tax: Floats, exit_tax: Floats) -> Floats:
    net = gross - levies - tax - exit_tax
    return np.asarray(np.column_stack([AMOUNT - gross, levies, tax, exit_tax, net]) / AMOUNT)
