"""What each payment adds to the levies on those before it. Matrices are people × years."""

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from perenne.core.arrays import Dates, Floats, Ints, Texts
from perenne.core.errors import InputError
from perenne.core.model import income
from perenne.core.model.contributions import NIL, Payroll
from perenne.core.model.plan_law import counted_headcount
from perenne.core.rules.reader import LawReader
from perenne.regimes.income.payroll import borne_by
from perenne.regimes.per.caps import HALF_CENT

_SAVINGS_TAXED = "per.payroll_tax.on_employee_savings"
_EMPLOYEE_SAVINGS = ("abondement", "interessement", "participation")


@frozen(eq=False)
class Levies:
    """On one payment. `charges` are the employer's contributions; the employee bears `withheld`."""

    exempt_withheld: Floats
    pay_withheld: Floats
    charges: Floats
    payroll_tax: Floats

    @property
    def withheld(self) -> Floats:
        return self.exempt_withheld + self.pay_withheld


class Payslips:
    """Everyone's year, to which payments are added in turn.

    Ceilings, scales and the general reduction make a levy depend on what is already paid. So what
    is owed with or without the plan comes first, and the plan bears only what it adds.
    """

    def __init__(self, payroll: Payroll, law: LawReader) -> None:
        self._payroll, self._law = payroll, law
        self._pay = payroll.pay  # the base of contributions
        self._taxed = payroll.pay  # that of the taxe sur les salaires
        self._ppv = NIL  # which counts in the general reduction alone
        self.disputed_tax: dict[str, Floats] = {}

    def go_on_from(self, other: "Payslips") -> None:
        self._pay, self._taxed, self._ppv = other._pay, other._taxed, other._ppv
        self.disputed_tax = dict(other.disputed_tax)

    def add(self, source: str, exempt: Floats, as_pay: Floats = NIL) -> Levies:
        """A payment, in two parts: one bears only CSG and CRDS, and the other counts as pay."""
        if self._payroll.is_trial and source == "mandatory":  # which is invested whole
            self._pay = self._pay + as_pay
            return Levies(NIL, NIL, NIL, NIL)
        charges, withheld = self._contributions(as_pay, is_costed=not self._payroll.is_trial)
        tax = self._payroll_tax(as_pay) + self._payroll_tax(exempt, source)
        levy = self._law.number("per.csg_crds", self._payroll.dates)
        return Levies(exempt * levy, withheld, charges, tax)

    def add_rest_days(self, exempt: Floats, as_pay: Floats) -> Levies:
        """Exempt days are pay too, but for the basic contributions that are waived."""
        charges, withheld = self._contributions(exempt, waived="per.rest_days.waived")
        more_charges, more_withheld = self._contributions(as_pay)
        tax = self._payroll_tax(exempt + as_pay)
        return Levies(withheld, more_withheld, charges + more_charges, tax)

    def add_ppv(self, amount: Floats, levied: Floats) -> Levies:
        """The part that is `levied` bears CSG and CRDS as pay does, and the payroll tax."""
        on, law, lost = self._payroll.dates, self._law, np.zeros(self._pay.shape)
        self._ppv = amount * law.switch("payroll.reduction.counts_ppv", on)
        for cells in self._cells(self._ppv):
            if cells.has_employer:
                lost[cells.at] = cells.reduction_lost(self._pay[cells.at], self._ppv[cells.at])
        ceiling = law.number("social_security.pass", on)
        before, after = (
            law.marginal("payroll.csg.allowance", on, pay, unit=ceiling)
            for pay in (self._pay, self._pay + levied)
        )
        withheld = (levied - (after - before)) * law.number("per.csg_crds", on)
        return Levies(withheld, NIL, lost, self._payroll_tax(levied))

    def _contributions(
        self, amount: Floats, waived: str = "", is_costed: bool = True
    ) -> tuple[Floats, Floats]:
        """The employer's and the employee's, on an amount that counts as pay."""
        charges, withheld = np.zeros(self._pay.shape), np.zeros(self._pay.shape)
        if not amount.any():
            return charges, withheld
        for cells in self._cells(amount):
            pay, more = self._pay[cells.at], amount[cells.at]
            ppv = np.broadcast_to(self._ppv, amount.shape)[cells.at]
            due = cells.withheld(pay + more) - cells.withheld(pay)
            withheld[cells.at] = due - cells.borne_by("employee", waived, pay + more, more)
            if cells.has_employer and is_costed:
                due = cells.charges(pay + more, ppv) - cells.charges(pay, ppv)
                due -= cells.borne_by("employer", waived, pay + more, more)
                charges[cells.at] = np.maximum(due, 0)
        self._pay = self._pay + amount
        return charges, withheld

    def _payroll_tax(self, amount: Floats, source: str = "") -> Floats:
        on, share, law = self._payroll.dates, self._payroll.employer.payroll_tax_share, self._law
        if not (share and amount.any()):
            return NIL
        is_saving = source in _EMPLOYEE_SAVINGS
        before = self._taxed
        self._taxed = before + amount * (law.switch(_SAVINGS_TAXED, on) if is_saving else 1)
        tax = income.payroll_tax(self._taxed, share, on, law)
        tax = tax - income.payroll_tax(before, share, on, law)
        if is_saving:
            rule = law.source.rule(_SAVINGS_TAXED)
            unconfirmed = np.array([value.unconfirmed for value in rule.values])
            self.disputed_tax[source] = tax * unconfirmed[rule.timeline.find(on)]
        return tax

    def _cells(self, amount: Floats) -> Iterator["_Cells"]:
        """Where there is any, in groups of one status and one headcount."""
        payroll, law = self._payroll, self._law
        status, sizes = payroll.workforce.status, counted_headcount(payroll, law)
        paid, known = amount > HALF_CENT, law.applies("payroll.accident_rate", payroll.dates)
        for name in np.unique(status[paid.any(axis=1)]).tolist():
            for size, is_known in set(zip(sizes.tolist(), known.tolist(), strict=True)):
                years = (sizes == size) & (known == is_known)
                # Year by year, as dates that are in order are looked up faster.
                columns, rows = np.nonzero((paid & (status == name)[:, None] & years).T)
                if len(rows):
                    yield _Cells(payroll, rows, columns, size, is_known, law)


class _Cells:
    """Some people's years. Part time prorates the SMIC and the PASS, as if pay were scaled."""

    def __init__(
        self, payroll: Payroll, rows: Ints, years: Ints, size: int, is_known: bool, law: LawReader
    ) -> None:
        people = payroll.workforce
        self.at, self._payroll, self._size, self._law = (rows, years), payroll, size, law
        self._on: Dates = payroll.dates[years]
        self._status: Texts = people.status[rows]
        time = people.numbers("working_time", otherwise=1)[rows]
        self._time = np.where(time > 0, time, 1)
        self.has_employer = is_known and self._is_costed()
        if not self.has_employer:
            law.warn(
                "The employer's contributions on pay are not known for some employees: what they "
                "would add to the cost is not counted.",
                people.ids[np.unique(rows)],
            )

    def _is_costed(self) -> bool:
        taxation: income.Taxation = self._law.source.one("perenne_taxation")
        try:
            taxation.employer_cost(
                np.ones(1), self._status[:1], self._size, self._on[:1], self._law
            )
        except InputError:
            return False
        return True

    def charges(self, pay: Floats, ppv: Floats) -> Floats:
        people, share = self._payroll.workforce, self._payroll.employer.apprentice_share
        size, on, law = self._size, self._on, self._law
        cost = income.employer_cost(pay, self._time, people, self.at[0], size, on, law, share)
        return cost - pay + (self.reduction_lost(pay, ppv) if ppv.any() else 0.0)

    def withheld(self, pay: Floats) -> Floats:
        taxation: income.Taxation = self._law.source.one("perenne_taxation")
        rates = tuple(rate[self.at[0]] for rate in income.agreed_rates(self._payroll.workforce))
        nil = np.zeros(len(pay))
        single = income.Household(nil != 0, nil, nil, rates)  # only the net is read, not the tax
        net = taxation.pay(pay / self._time, self._status, single, self._on, self._law).net
        return pay - net * self._time

    def borne_by(self, payer: str, names: str, pay: Floats, top: Floats) -> Floats:
        if not names:
            return NIL
        time = self._time
        return time * borne_by(
            payer, names, pay / time, top / time, self._status, self._on, self._law
        )

    def reduction_lost(self, pay: Floats, ppv: Floats) -> Floats:
        def reduction(base: Floats) -> Floats:
            facts = base / self._time, self._size, self._on
            return base * self._law.figures(
                "payroll.general_reduction", self._on, pay.shape, *facts
            )

        return reduction(pay) - reduction(pay + ppv)
