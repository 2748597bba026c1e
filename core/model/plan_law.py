"""What anyone may ask the law about a plan: its limits, which are formulas, and its lists.

Cost, check and design all ask here, so a reform moves them together. Limits are people × years.
"""

from collections.abc import Iterable
from datetime import date, timedelta

import numpy as np
from attrs import evolve

from perenne.core.arrays import Floats, Ints, Mask, Texts, round_down
from perenne.core.dates import When
from perenne.core.errors import InputError, Problem, suggest
from perenne.core.model.amounts import Euros
from perenne.core.model.contributions import Payroll
from perenne.core.model.plan import BONUSES, Plan
from perenne.core.rules.law import Law
from perenne.core.rules.reader import LawReader

KINDS, PROFILES, EXITS = "per.plan.sources", "per.grid.low_risk_minimum", "per.exit.open"
INSTRUMENTS, OPT_OUTS = "per.plan.instruments", "per.opt_outs.grounds"
_SUBJECTS = ("per.", "branch.")
_ELSEWHERE = ("per.checklist.", "per.exit.", "per.deduction.", "per.transfer.", "branch.ifc.")


def ceiling(on: When, law: LawReader) -> Floats:
    """The PASS, in which a plan may write its amounts."""
    return law.number("social_security.pass", on)


def abondement_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return each("per.abondement_cap", plan, payroll, law)


def unilateral_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return each("per.unilateral_cap", plan, payroll, law)


def max_match(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    return each("per.max_match", plan, payroll, law)


def bonus_cap(plan: Plan, payroll: Payroll, source: str, law: LawReader) -> Floats:
    return each("per.bonus_cap", plan, payroll, law, source)


def forfait_rate(
    plan: Plan, payroll: Payroll, source: str, law: LawReader, paid_in: bool = True
) -> Floats:
    return each("per.forfait_rate", plan, payroll, law, source, paid_in)


def bonuses_paid(plan: Plan, payroll: Payroll) -> list[str]:
    """Those that the plan awards, or that the census has a column for."""
    facts = payroll.workforce.facts
    return [name for name in BONUSES if getattr(plan.savings, name) or f"payment_{name}" in facts]


def bonus_promised(plan: Plan, payroll: Payroll, source: str, law: LawReader) -> Floats:
    """Before its cap, on the pay that may count for it."""
    pay = each("per.bonus_base", plan, payroll, law, source)
    promised: Floats = getattr(plan.savings, source).awarded(pay, payroll.index)
    # Whoever pays in more than those terms give was awarded at least that.
    own = payroll.own(f"payment_{source}")
    return promised if own is None else np.fmax(promised, own)


def payroll_cap(plan: Plan, payroll: Payroll, law: LawReader) -> Floats:
    """The most that all intéressement can be, as a share of each year's payroll."""
    return law.figures("per.payroll_cap", payroll.dates, payroll.dates.shape, plan, payroll)


def counted_headcount(payroll: Payroll, law: LawReader) -> Ints:
    """In each plan year. A rise counts once it has lasted; a fall counts at once (CSS L130-1)."""
    earlier = payroll.employer.earlier_headcounts
    if not earlier and not payroll.headcount_growth:
        return np.full(len(payroll.dates), payroll.headcount)
    needed = law.integer("per.forfait_social.crossing_years", payroll.dates).tolist()
    coming = round_down(
        payroll.headcount * (1 + payroll.headcount_growth) ** np.arange(len(needed))
    )
    return np.array(
        [min([*coming[year::-1], *earlier][: max(n, 1)]) for year, n in enumerate(needed)], np.int64
    )


def allowed_sources(plan: Plan, on: date, law: LawReader) -> tuple[str, ...]:
    return tuple(law.formula("per.allowed_sources", on, plan, on))


def is_individual(kind: str, on: date, law: LawReader) -> bool:
    """Whether this kind of plan is no company's."""
    return _names("per.plan.individual", kind, on, law)


def outsiders(plan: Plan, category: Texts, on: date, law: LawReader) -> Mask:
    """Those who cannot join a plan that is only for the categories that it covers."""
    by_category = _names("per.plan.by_category", plan.kind, on, law)
    return np.asarray(~plan.mandatory.covers(category) & by_category)


def require_listed(name: str, rule: str, key: str, law: Law) -> None:
    """Refuse a name that a list of the law has on no date, and under no bundled reform."""
    if not law.ever_lists(rule, name):
        raise _unknown(name, law.names_in(rule), rule, key)


def _unknown(name: str, known: Iterable[str], rule: str, key: str) -> InputError:
    remedy = f"{suggest(name, known)}. A reform can add one to the rule {rule}"
    return InputError(Problem(f"the law knows no {name!r}", remedy, field=key))


def require_lawful_names(plan: Plan, law: Law) -> None:
    require_listed(plan.kind, KINDS, "plan.kind", law)
    for name, grid in plan.grids.items():
        require_listed(grid.profile, PROFILES, f"grids.{name}.profile", law)
    if (instrument := plan.setup.instrument) is not None:
        tables = [law.rule(INSTRUMENTS).plain(v.content) for v in law.rule(INSTRUMENTS).values]
        known = dict.fromkeys(
            name for table in tables for names in table.values() for name in names
        )
        if instrument not in known:
            raise _unknown(instrument, known, INSTRUMENTS, "plan.setup.instrument")
    for ground in plan.setup.opt_outs or ():
        require_listed(ground, OPT_OUTS, "plan.setup.opt_outs", law)


def turning_days(since: date, law: Law) -> list[date]:
    """The later days on which the law of plans changes, in a figure or in a formula."""
    names = (n for n in law.rules if n.startswith(_SUBJECTS) and not n.startswith(_ELSEWHERE))
    values = [value for name in names for value in law.rules[name].values]
    days = {value.start for value in values}
    days |= {value.content for value in values if isinstance(value.content, date)}  # deadlines
    days |= {v.until + timedelta(days=1) for v in values if v.until and v.until < date.max}
    steps = (chain for name, chain in law.formulas.items() if name.startswith(_SUBJECTS))
    days |= {one.start for chain in steps for one in chain}
    return sorted(day for day in days if day > since)


def require_sound_amounts(plan: Plan, on: date, law: LawReader) -> None:
    """Amounts in euros and in PASS can be compared only once the PASS is known."""
    if not plan.abondement.is_offered:
        return
    try:
        plan.abondement.require_sound(Euros(1.0, ceiling(on, law)))
    except InputError as error:
        (fault,) = error.problems
        raise InputError(evolve(fault, field=f"plan.abondement.{fault.field}")) from None


def each(step: str, plan: Plan, payroll: Payroll, law: LawReader, *more: object) -> Floats:
    return law.figures(step, payroll.dates, payroll.pay.shape, plan, payroll, *more)


def _names(rule: str, kind: str, on: date, law: LawReader) -> bool:
    """A kind is what it was first made, even on a date before there was any."""
    return kind in law.value(rule, max([on, *(v.start for v in law.source.rule(rule).values[:1])]))
