"""What leaves a plan after tax: by one exit, or by each of those that could be open."""

from datetime import date

from attrs import evolve, frozen

from perenne.core.errors import InputError, Problem
from perenne.core.model.contributions import PlanRegime
from perenne.core.model.exits import Exit, Payout
from perenne.core.model.plan_law import EXITS
from perenne.core.rules.law import Law
from perenne.core.shapes import Inline, Shaped, Shown
from perenne.studies.result import Provenance, UnderLaw


@frozen
class PayoutResult(Shaped):
    payout: Inline[Payout]
    law: UnderLaw


@frozen
class Comparison(Shaped):
    """`undetermined` gives, for each exit that could not be worked out, the fact that it wants."""

    exits: tuple[Payout, ...]
    undetermined: dict[str, str]
    law: UnderLaw

    @property
    def break_even_years(self) -> Shown[float | None]:
        """How many years of net annuity match the net capital, undiscounted."""
        net = {payout.form: payout.net for payout in self.exits}
        capital, annuity = net.get("capital") or net.get("buy-out"), net.get("annuity")
        return round(capital / annuity, 2) if capital and annuity else None


def compute_payout(case: Exit, on: date, law: Law) -> PayoutResult:
    """An exit that the law forbids is no error: its payout has a `refusal`."""
    reader = law.reader()
    regime: PlanRegime = law.one("perenne_plan_regime")
    payout = regime.payout(case, on, reader)
    return PayoutResult(payout, Provenance.of(reader))


def compare_exits(case: Exit, on: date, law: Law) -> Comparison:
    """Every exit of a living holder, whatever `case.form` says."""
    reader = law.reader()
    regime: PlanRegime = law.one("perenne_plan_regime")
    exits, undetermined, faults = [], {}, list[Problem]()
    for form in law.ever_in(EXITS):
        if form == "death":
            continue
        asked = evolve(case, form=form, years=1)
        if form == "capital":  # with no annuity, so that it does not stand for the buy-out
            asked = evolve(asked, years=case.years, annuity=None)
        try:
            exits.append(regime.payout(asked, on, reader))
        except InputError as error:
            undetermined[form] = str(error)
            faults += error.problems
    if faults and all(payout.refusal for payout in exits):
        raise InputError(*dict.fromkeys(faults))
    return Comparison(tuple(exits), undetermined, Provenance.of(reader))
