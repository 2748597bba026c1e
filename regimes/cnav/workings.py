"""The figures met on the way to a base pension, and how to tell them."""

from attrs import asdict, frozen

from perenne.core.arrays import Floats, Ints
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Standing, Step, Story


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
        story = Story(figures, self.scheme_quarters > 0)
        story.tell(
            "Start date",
            "The pension starts on {start}. The legal age is {years} years and {months} months.",
            ("cnav.age.legal",),
        )
        story.tell(
            "Early start",
            "It may start before that age, at the full rate, for a long career or on "
            "grounds of health.",
            ("cnav.long_career", "cnav.age.unfit", "cnav.disability", "cnav.incapacity"),
            when=~standing.has_legal_age,
        )
        story.tell(
            "Quarters",
            "{quarters} quarters are counted, {child_quarters} of them for children. "
            "The full rate needs {required}.",
            ("cnav.quarters.required", "cnav.quarters.hours", "cnav.children.quarters"),
        )
        story.tell(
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
            formula=("cnav.average_salary", "cnav.best_years", "cnav.old_maternity_pay"),
            outcome="The average salary is €{salary:,.2f}.",
        )
        story.tell(
            "Rate",
            "The full rate of {full_rate:.0%} applies.",
            ("cnav.full_rate", "cnav.age.full_rate", "cnav.age.carer"),
            when=self.decote_quarters == 0,
            formula="cnav.rate",
            outcome="The rate is {rate:.3%}.",
        )
        story.tell(
            "Décote",
            "{missing} quarters are missing, and the full-rate age is {to_age} quarters "
            "away. The smaller count cuts the rate from {full_rate:.0%} to {rate:.3%}.",
            ("cnav.decote", "cnav.full_rate", "cnav.age.full_rate", "cnav.age.carer"),
            when=self.decote_quarters > 0,
            formula="cnav.rate",
            outcome="With {decote_quarters} quarters short, the rate is {rate:.3%}.",
        )
        story.tell(
            "Late start",
            "Waiting past the full-rate age adds {late_quarters} quarters in this scheme.",
            ("cnav.quarters.late_start",),
            when=self.late_quarters > 0,
        )
        story.tell(
            "Pension earned",
            "€{salary:,.2f} × {rate:.3%} × {prorated}/{proration} quarters = "
            "€{earned:,.2f} a year.",
            ("cnav.quarters.proration",),
        )
        story.tell(
            "Maximum",
            "That is cut to the maximum, €{principal:,.2f}.",
            ("cnav.maximum", "social_security.pass"),
            when=self.principal < self.earned,
        )
        story.tell(
            "Surcote",
            "{surcote_quarters} extra quarters worked past the legal age, and {parental_quarters} "
            "as a parent just before it, add {surcote:.2%}: €{surcote_amount:,.2f}.",
            ("cnav.surcote",),
            when=self.surcote > 0,
            formula=("cnav.surcote", "cnav.early_surcote"),
            outcome="The surcote adds {surcote:.2%}: €{surcote_amount:,.2f}.",
        )
        story.tell(
            "Minimum contributif",
            "The minimum for this career is €{floor:,.2f}. Within the cap on all "
            "pensions together, it adds €{top_up:,.2f}.",
            ("cnav.minimum", "social_security.smic"),
            when=self.floor > self.principal,
            formula=("cnav.minimum", "cnav.minimum_quarters", "cnav.minimum_rise"),
            outcome="The minimum is €{floor:,.2f}, and adds €{top_up:,.2f}.",
        )
        story.tell(
            "Disability",
            "The quarters worked while disabled add €{disability:,.2f}.",
            ("cnav.disability",),
            when=self.disability > 0,
        )
        story.tell(
            "Child bonus",
            "{children:.0f} children add €{child_bonus:,.2f}.",
            ("cnav.children.bonus",),
            when=self.child_bonus > 0,
        )
        story.tell(
            "Phased retirement",
            "It cannot be less than the whole provisional pension, revalued: €{provisional:,.2f}.",
            ("cnav.phased", "cnav.revaluation"),
            when=self.provisional > 0,
        )
        story.tell("Base pension", "€{amount:,.2f} a year, gross.")
        return story.steps
