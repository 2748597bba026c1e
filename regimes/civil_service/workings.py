"""The figures met on the way to a civil pension, and how to tell them."""

from attrs import asdict, frozen

from perenne.core.arrays import Floats, Ints, Mask
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Step, Story
from perenne.regimes.civil_service.rights import Rights


@frozen(eq=False)
class Workings:
    rights: Rights
    reference_pay: Floats
    rate: Floats  # before décote and surcote
    decote: Floats
    surcote_quarters: Ints
    surcote: Floats
    earned: Floats
    floor: Floats
    child_bonus: Floats
    amount: Floats

    def steps(self, claim: Claim, holders: Mask) -> tuple[Step, ...]:
        rights = self.rights
        figures = asdict(self, recurse=False) | asdict(rights, recurse=False)
        figures |= {
            "start": claim.on,
            "years": rights.opening_age // 12,
            "months": rights.opening_age % 12,
            "child_quarters": claim.child_quarters,
            "factor": 1 - self.decote + self.surcote,
            "children": claim.children,
        }
        story = Story(figures, holders, "civil_service.")
        story.tell(
            "Start date",
            "The pension starts on {start}. For {category} service it opens at {years} "
            "years and {months} months.",
            ("age.opening", "age.classified_service", "vesting"),
        )
        story.tell(
            "Reference pay",
            "The last full-time index pay, without bonuses, is €{reference_pay:,.2f}.",
            ("reference_months", "index_point", "revaluation"),
        )
        story.tell(
            "Rate",
            "{service} quarters of service and {bonification} for children, out of "
            "{required} required, give {rate:.3%}.",
            ("quarters.required", "full_rate", "maximum_rate", "children.bonification"),
        )
        story.tell(
            "Duration",
            "All schemes together count {duration:.2f} quarters, {child_quarters} of them "
            "for children.",
            ("children.credit",),
        )
        story.tell(
            "Décote",
            "{decote_quarters} quarters short of the duration, or of the age that ends the "
            "décote if that is nearer, take off {decote:.2%}.",
            ("decote", "age.decote_end"),
            when=self.decote > 0,
        )
        story.tell(
            "Surcote",
            "{surcote_quarters} extra quarters worked add {surcote:.2%}.",
            ("surcote", "age.surcote"),
            when=self.surcote > 0,
        )
        story.tell(
            "Pension earned",
            "€{reference_pay:,.2f} × {rate:.3%} × {factor:.4f} = €{earned:,.2f} a year.",
        )
        story.tell(
            "Minimum garanti",
            "That is raised to the minimum for this service, €{floor:,.2f}.",
            ("minimum",),
            when=self.floor > self.earned,
        )
        story.tell(
            "Child bonus",
            "{children:.0f} children add €{child_bonus:,.2f}.",
            ("children.bonus", "children.cap_spares_surcote"),
            when=self.child_bonus > 0,
        )
        story.tell("Civil pension", "€{amount:,.2f} a year, gross.")
        return story.steps
