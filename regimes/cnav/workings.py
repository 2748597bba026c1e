"""The figures met on the way to a base pension, and how to tell them."""

from attrs import asdict, frozen

from perenne.core.arrays import Floats, Ints
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Standing, Step

# The formula behind a step, and what is said in its place if a plugin has replaced it.
_FORMULAS = {
    "Average salary": ("cnav.average_salary", "The average salary is €{salary:,.2f}."),
    "Rate": ("cnav.rate", "The rate is {rate:.3%}."),
    "Décote": ("cnav.rate", "With {decote_quarters} quarters short, the rate is {rate:.3%}."),
    "Surcote": ("cnav.surcote", "The surcote adds {surcote:.2%}: €{surcote_amount:,.2f}."),
    "Minimum contributif": (
        "cnav.minimum",
        "The minimum is €{floor:,.2f}, and adds €{top_up:,.2f}.",
    ),
}


@frozen(eq=False)
class Workings:
    standing: Standing
    legal_age: Ints  # in months
    required: Ints
    proration: Ints
    scheme_quarters: Ints
    late_quarters: Ints
    salary: Floats
    best_years: Ints
    full_rate: Floats
    to_age: Ints  # quarters to the age without décote
    decote_quarters: Ints
    rate: Floats  # after the décote
    earned: Floats
    maximum: Floats
    principal: Floats  # `earned` within the maximum
    disability: Floats
    surcote_quarters: Ints
    parental_quarters: Ints
    surcote: Floats
    floor: Floats
    top_up: Floats
    child_bonus: Floats
    provisional: Floats  # the least that follows a phased retirement
    amount: Floats
    second_pension: Floats  # on its own start, for work after retirement

    def steps(self, claim: Claim) -> tuple[Step, ...]:
        standing = self.standing
        figures = asdict(self, recurse=False) | {
            "start": claim.on,
            "years": self.legal_age // 12,
            "months": self.legal_age % 12,
            "quarters": claim.quarters,
            "child_quarters": claim.child_quarters,
            "missing": standing.missing_quarters,
            "prorated": self.scheme_quarters.clip(max=self.proration),
            "surcote_amount": self.principal * self.surcote,
            "children": claim.children,
        }
        insured = self.scheme_quarters > 0
        return tuple(
            Step(title, sentence, rules, figures, insured & when, *_FORMULAS.get(title, ()))
            for title, sentence, rules, when in (
                (
                    "Start date",
                    "The pension starts on {start}. The legal age is {years} years and {months} "
                    "months.",
                    ("cnav.age.legal",),
                    True,
                ),
                (
                    "Early start",
                    "It may start before that age, at the full rate, for a long career or on "
                    "grounds of health.",
                    ("cnav.long_career", "cnav.age.unfit", "cnav.disability", "cnav.incapacity"),
                    ~standing.has_legal_age,
                ),
                (
                    "Quarters",
                    "{quarters} quarters are counted, {child_quarters} of them for children. "
                    "The full rate needs {required}.",
                    ("cnav.quarters.required", "cnav.quarters.hours", "cnav.children.quarters"),
                    True,
                ),
                (
                    "Average salary",
                    "The best {best_years} years, each capped at its ceiling and revalued, "
                    "average €{salary:,.2f}.",
                    (
                        "cnav.salary.best",
                        "cnav.salary.revaluation",
                        "cnav.salary.maternity",
                        "cnav.salary.cap",
                        "cnav.maternity",
                        "social_security.pass",
                    ),
                    True,
                ),
                (
                    "Rate",
                    "The full rate of {full_rate:.0%} applies.",
                    ("cnav.full_rate", "cnav.age.full_rate", "cnav.age.carer"),
                    self.decote_quarters == 0,
                ),
                (
                    "Décote",
                    "{missing} quarters are missing, and the full-rate age is {to_age} quarters "
                    "away. The smaller count cuts the rate from {full_rate:.0%} to {rate:.3%}.",
                    ("cnav.decote", "cnav.full_rate", "cnav.age.full_rate", "cnav.age.carer"),
                    self.decote_quarters > 0,
                ),
                (
                    "Late start",
                    "Waiting past the full-rate age adds {late_quarters} quarters in this scheme.",
                    ("cnav.quarters.late_start",),
                    self.late_quarters > 0,
                ),
                (
                    "Pension earned",
                    "€{salary:,.2f} × {rate:.3%} × {prorated}/{proration} quarters = "
                    "€{earned:,.2f} a year.",
                    ("cnav.quarters.proration",),
                    True,
                ),
                (
                    "Maximum",
                    "That is cut to the maximum, €{principal:,.2f}.",
                    ("cnav.maximum", "social_security.pass"),
                    self.principal < self.earned,
                ),
                (
                    "Surcote",
                    "{surcote_quarters} extra quarters worked past the legal age, and "
                    "{parental_quarters} as a parent just before it, add {surcote:.2%}: "
                    "€{surcote_amount:,.2f}.",
                    ("cnav.surcote",),
                    self.surcote > 0,
                ),
                (
                    "Minimum contributif",
                    "The minimum for this career is €{floor:,.2f}. Within the cap on all "
                    "pensions together, it adds €{top_up:,.2f}.",
                    ("cnav.minimum", "social_security.smic"),
                    self.floor > self.principal,
                ),
                (
                    "Disability",
                    "The quarters worked while disabled add €{disability:,.2f}.",
                    ("cnav.disability",),
                    self.disability > 0,
                ),
                (
                    "Child bonus",
                    "{children:.0f} children add €{child_bonus:,.2f}.",
                    ("cnav.children.bonus",),
                    self.child_bonus > 0,
                ),
                (
                    "Phased retirement",
                    "It cannot be less than the whole provisional pension, revalued: "
                    "€{provisional:,.2f}.",
                    ("cnav.phased", "cnav.revaluation"),
                    self.provisional > 0,
                ),
                ("Base pension", "€{amount:,.2f} a year, gross.", (), True),
            )
        )
