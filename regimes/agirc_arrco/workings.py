"""The figures met on the way to a complementary pension, and how to tell them."""

from attrs import asdict, frozen

from perenne.core.arrays import Floats, Ints, Mask, Texts
from perenne.core.pensions.regime import Step, Story


@frozen(eq=False)
class Workings:
    points: Floats
    arrco_points: Floats
    agirc_points: Floats  # before conversion
    for_time_off: Floats  # included in `points`
    conversion: Floats
    service_value: Floats
    whole: Floats  # before any reduction
    coefficient: Floats
    reduced: Floats
    raised_bonus: Floats  # for children raised, whether or not it is the one paid
    child_bonus: Floats
    amount: Floats
    is_alone: Mask  # taken before the base pension
    at_retirement: Floats
    payment: Texts
    temporary: Floats
    temporary_months: Ints

    def steps(self) -> tuple[Step, ...]:
        story = Story(asdict(self, recurse=False), self.points > 0)
        story.tell(
            "Points",
            "Each year's pay × the contractual rate / that year's price of a point gives "
            "{arrco_points:,.2f} points.",
            ("agirc_arrco.contractual_rate", "agirc_arrco.purchase_price"),
            formula="agirc_arrco.points",
            outcome="Pay has bought {arrco_points:,.2f} points.",
        )
        story.tell(
            "Agirc points",
            "{agirc_points:,.2f} points earned as a cadre in the former Agirc count for "
            "{conversion:.6f} each, making {points:,.2f} in all.",
            ("agirc.conversion", "agirc.contractual_rate", "agirc.guaranteed_points"),
            when=self.agirc_points > 0,
        )
        story.tell(
            "Time off",
            "Of these, {for_time_off:,.2f} are granted for unemployment, sickness, "
            "maternity or invalidity.",
            ("agirc_arrco.time_off", "social_security.maternity_leave"),
            when=self.for_time_off > 0,
        )
        story.tell(
            "Value",
            "At €{service_value:.4f} a point, they are worth €{whole:,.2f} a year.",
            ("agirc_arrco.service_value", "agirc.service_value"),
        )
        story.tell(
            "Reduction",
            "For starting before the full-rate age, {coefficient:.2%} is kept, for life: "
            "€{reduced:,.2f}.",
            ("agirc_arrco.reduction", "agirc.tranche_c_keeps_reduction"),
            when=self.reduced < self.whole - 0.005,
        )
        story.tell(
            "Child bonus",
            "Children add €{child_bonus:,.2f}.",
            ("agirc_arrco.child_bonus", "agirc.child_bonus"),
            when=self.child_bonus > 0,
        )
        story.tell("Complementary pension", "€{amount:,.2f} a year, gross. Payment: {payment}.")
        story.tell(
            "Taken alone",
            "That is its amount on complementary_start. By the start of the base pension "
            "it is €{at_retirement:,.2f}.",
            ("agirc_arrco.service_value",),
            when=self.is_alone,
        )
        story.tell(
            "Temporary coefficient",
            "For the first {temporary_months} months only, that is multiplied by {temporary:.2f}.",
            ("agirc_arrco.temporary",),
            when=self.temporary != 1,
        )
        return story.steps
