"""The computations that rule examples can name. Each is a thin call on the regime's own code."""

from collections.abc import Mapping
from datetime import date
from typing import Any, Literal

import numpy as np
from attrs import asdict, field, frozen

from perenne.core.actuarial.annuity import annuity_factor
from perenne.core.arrays import cents
from perenne.core.calculation import Calculation
from perenne.core.dates import add_years, as_days
from perenne.core.model import plan_law
from perenne.core.model.abondement import Abondement
from perenne.core.model.account import Account, Transfer
from perenne.core.model.contributions import Payroll
from perenne.core.model.deduction import DeductionCase
from perenne.core.model.employer import Employer
from perenne.core.model.exits import Exit
from perenne.core.model.grid import Fund, Grid, GridStep
from perenne.core.model.mandatory import Mandatory
from perenne.core.model.origin import Origin
from perenne.core.model.plan import AnnuityTerms, Plan, Savings, Setup
from perenne.core.model.workforce import Employee
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import grids
from perenne.regimes.per.annuities import annuity_table
from perenne.regimes.per.checks import check
from perenne.regimes.per.checks.checklist import checklist
from perenne.regimes.per.deduction import deduction
from perenne.regimes.per.exits import payout
from perenne.regimes.per.money_in import contributions
from perenne.regimes.per.transfers import transfer

Figures = Mapping[str, Any]


@frozen
class Member:
    """One employee's year in a plan whose only grid holds only `fund`."""

    pay: float = 40_000
    voluntary: float = 0
    age: int = 40
    employer: Employer = field(factory=Employer)
    kind: str = "PERU"
    mandatory: Mandatory = field(factory=Mandatory)
    abondement: Abondement = field(factory=Abondement)
    savings: Savings = field(factory=Savings)
    setup: Setup = field(factory=Setup)
    annuity: AnnuityTerms | None = None
    fund: Fund = field(factory=lambda: Fund(rate=0.0))
    profile: str = "equilibre"
    rebalancing: Literal["monthly", "quarterly", "half-yearly", "annual"] = "quarterly"
    census: Mapping[str, float | date | str] = field(factory=dict)  # other columns, as `hire_date`
    years_to_retirement: float | None = None

    def on(self, day: date, law: LawReader) -> tuple[Plan, Payroll]:
        grid = Grid((GridStep(0, {"fund": 1}),), self.profile)
        terms = self.annuity or AnnuityTerms(law.value("per.annuity.tables", day, "single"))
        names = ("kind", "mandatory", "abondement", "savings", "setup", "rebalancing")
        parts = {name: getattr(self, name) for name in names}
        plan = Plan(terms, {"fund": self.fund}, {"grid": grid}, "grid", **parts)
        plan_law.require_lawful_names(plan, law.source)
        person = Employee(
            "member", add_years(day, -self.age), "F", "cadre", self.pay, self.census
        ).alone()
        pay, paid = np.full((1, 1), float(self.pay)), np.full((1, 1), float(self.voluntary))
        size, dates = self.employer.size(person), as_days(day).reshape(1)
        left = self.years_to_retirement
        horizon = None if left is None else np.array([round(12 * left)])
        return plan, Payroll(
            person, size, dates, pay, paid, np.ones(1), self.employer, horizon=horizon
        )


def _money_in(member: Member, on: date, law: LawReader) -> Figures:
    plan, payroll = member.on(on, law)
    paid = contributions(plan, payroll, law)
    amounts = {name: x for name, x in asdict(paid).items() if isinstance(x, np.ndarray)}
    amounts |= {f"paid_in_{name}": amount for name, amount in paid.paid_in.items()}
    amounts |= {"social_envelope": paid.envelopes.social, "tax_envelope": paid.envelopes.tax}
    amounts["employer_cost"] = paid.total_cost
    for name, award in paid.awards.items():
        parts = ("amount", "forfait_social", "charges", "payroll_tax")
        amounts |= {f"{name}_{part}": getattr(award, part) for part in parts}
    figures = {name: cents(x).item() for name, x in {**amounts, **paid.other_savings}.items()}
    for source in ("abondement", "mandatory", *plan.savings.bonuses):
        figures[f"forfait_rate_{source}"] = plan_law.forfait_rate(plan, payroll, source, law).item()
    is_out = plan_law.outsiders(plan, payroll.workforce.category, on, law).item()
    return figures | {"may_join": not is_out}


@frozen
class RuleCheck:
    """What a check says of one `rule`."""

    rule: str
    plan: Member


def _check(case: RuleCheck, on: date, law: LawReader) -> Figures:
    found = [f for f in check(*case.plan.on(on, law), law) if f.rule == case.rule]
    if not found:
        return {"verdict": "passes"}
    keys = ("found", "required", "euros", "euros_otherwise", "reassessment", "reassessment_reduced")
    return {"verdict": found[0].kind, **{key: getattr(found[0], key) for key in keys}}


def _checklist(case: RuleCheck, on: date, law: LawReader) -> Figures:
    return {"shown": any(it.rule == case.rule for it in checklist(*case.plan.on(on, law), law))}


@frozen
class Minima:
    profile: str
    horizon: float
    balance: float
    payment: float = 0
    reduced_forfait: bool = False


def _minima(case: Minima, on: date, law: LawReader) -> Figures:
    low_risk = law.value("per.grid.low_risk_minimum", on, case.profile, case.horizon)
    pme = law.value("per.grid.pme_minimum", on, case.horizon) * case.reduced_forfait
    amounts = {"low_risk": low_risk * case.balance, "pme": pme * case.balance, "unlisted": 0}
    if law.applies("per.grid.unlisted_minimum", on):
        factor, core = grids.unlisted_terms(case.reduced_forfait, on, law)
        least = factor * law.value("per.grid.unlisted_minimum", on, case.profile, case.horizon)
        amounts |= {"unlisted": least * case.payment, "unlisted_core": least * core * case.payment}
    return {name: float(cents(amount)) for name, amount in amounts.items()}


def _risk(fund: Fund, on: date, law: LawReader) -> Figures:
    indicator = grids.indicator(on, law)
    return {
        "indicator": indicator.name,
        "class": indicator.classify(fund, on, law) or "unknown",
        "low_risk": grids.is_low_risk(fund, on, law),
    }


def _deduction(case: DeductionCase, on: date, law: LawReader) -> Figures:
    result = deduction(case, on, law)
    figures = asdict(result)
    for key in ("unused", "spouse_unused", "usable_through"):
        figures |= {f"{key}_{year}": x for year, x in figures.pop(key).items()}
    return figures | {"carried": float(cents(sum(result.unused.values())))}


def _payout(case: Exit, on: date, law: LawReader) -> Figures:
    result = payout(case, on, law)
    figures = asdict(result, filter=lambda key, _: key.name != "elections") | {
        "open": not result.refusal
    }
    return figures | {f"tax_{name}": tax for name, tax in result.elections.items()}


@frozen
class Move:
    """A transfer of savings of one origin, in euros."""

    terms: Transfer
    paid: float
    gains: float = 0
    source: Origin = Origin.VOLUNTARY_DEDUCTED


def _transfer(case: Move, on: date, law: LawReader) -> Figures:
    moved = transfer(Account.in_euros(case.source, case.paid, case.gains), case.terms, on, law)
    return {
        "open": not moved.refusal,
        "into": ", ".join(moved.arrived.pockets),
        "lost": ", ".join(loss.advantage for loss in moved.lost),
        "loss": sum(loss.euros or 0 for loss in moved.lost),
        "arrived": moved.arrived.value / 100,
        **{name: getattr(moved, name) / 100 for name in ("fee", "reduction", "exempt_gains")},
    }


@frozen
class PeePayment:
    """A year's payment to a PEE, which stands beside a PER and has a cap of its own."""

    payment: float
    match: float


def _pee(case: PeePayment, on: date, law: LawReader) -> Figures:
    cap = law.value("per.pee.abondement_cap", on) * law.value("social_security.pass", on)
    match = min(case.match, law.value("per.abondement.max_match", on))
    return {"abondement": float(cents(min(match * case.payment, cap)))}


@frozen
class Life:
    table: str
    birth_year: int
    age: int
    sex: Literal["F", "M"] = "F"


def _factor(case: Life, on: date, law: LawReader) -> Figures:
    table = annuity_table(case.table, case.sex, on, law)
    factor = annuity_factor(table, np.array([case.birth_year]), np.array([case.age * 12]))
    return {"factor": factor.item()}


CALCULATIONS = (
    Calculation("per.money_in", "A year's payments, levies and envelopes", Member, _money_in),
    Calculation("per.check", "What a check says of one rule", RuleCheck, _check),
    Calculation("per.checklist", "Whether a checklist has an item", RuleCheck, _checklist),
    Calculation("per.grid_minima", "What a grid must hold, in euros", Minima, _minima),
    Calculation("per.risk_class", "A fund's risk class", Fund, _risk),
    Calculation("per.deduction", "The deduction of voluntary payments", DeductionCase, _deduction),
    Calculation("per.pee_abondement", "The lawful match in a PEE", PeePayment, _pee),
    Calculation("per.payout", "An exit, and the tax on it", Exit, _payout),
    Calculation("per.transfer", "A transfer into a PER", Move, _transfer),
    Calculation("per.annuity_factor", "The worth of a euro a year for life", Life, _factor),
)
