"""All that a design can say. Reports translate these templates."""

# Which constraint decides.
BUDGET_COMMITMENT = (
    "Only the budget binds: a euro of it commits the employer to {abondement:,.2f} euros as "
    "abondement, and to {mandatory:,.2f} at best as mandatory contribution."
)
BUDGET_INCOME = (
    "Only the budget binds: 100 euros of commitment buy {abondement:,.2f} euros of net income a "
    "year as abondement, and {mandatory:,.2f} at best as mandatory contribution."
)
BUDGET_REPLACEMENT = (
    "The budget binds: it brings the worst-served category, {category}, to {replacement:.1%}."
)
NOTHING_NEEDED = "No constraint binds: the target is met without the employer's money."
FLOOR = "The replacement rate of {floor:.1%} asked for {category} binds."
LEGAL_CAP = "The legal cap on abondement, {amount:,.2f} euros, binds."
MAX_ABONDEMENT = "The highest abondement that the goal allows, {amount:,.2f} euros, binds."
MAX_RATE = "The highest rate that the goal allows, {rate:.2%} for {category}, binds."
MIN_RATE = "The lowest rate that the goal allows, {rate:.2%} for {category}, binds."
ENVELOPE = (
    "The social envelope binds for {category}: beside the abondement, a higher rate would count "
    "as pay."
)
NO_ABONDEMENT = "The kind of plan binds: a {kind} may not receive abondement."
NO_MANDATORY = "The kind of plan binds: a {kind} may not receive mandatory contributions."
NOT_EXEMPT = (
    "No mandatory rate is advised: under the plan's other terms it would count as pay from "
    "{since}. {cause} ({reference}). Mend that, and seek the design again."
)
BARRED = (NOT_EXEMPT, NO_ABONDEMENT, NO_MANDATORY)

# Why a goal is impossible, and the nearest that is not.
RATE_IMPOSSIBLE = (
    "A rate of {rate:.2%} for {category} is more than the kind of plan or the social envelope "
    "allows; the nearest is {nearest:.2%}."
)
BUDGET_TOO_LARGE = (
    "A budget of {budget:,.0f} euros cannot be spent within the limits; the nearest is "
    "{nearest:,.0f}."
)
BUDGET_TOO_SMALL = (
    "A budget of {budget:,.0f} euros does not pay for the lowest rates asked; the nearest is "
    "{nearest:,.0f}."
)
FLOOR_IMPOSSIBLE = (
    "A replacement rate of {floor:.1%} is out of reach for {category}, given the rest of the "
    "goal; this design reaches {nearest:.2%}."
)
BUDGET_NEEDED = "A budget of {budget:,.0f} euros would reach every rate asked."

# What to know before adopting a design.
UNSPENT = "{amount:,.0f} euros of the budget are left: the limits let them improve nothing."
MUST_SAVE = (
    "To draw the whole abondement, even at a match of {match:.0%}, an employee must pay in "
    "{amount:,.2f} euros a year: more than the study assumes for {count:,} of the staff."
)
CUT_LATER = (
    "From {since}, the legal cap is under this abondement for {count:,} of the staff. The figures "
    "count what they may get; the plan will have to be amended."
)
CONFIDENCE = (
    "The design's replacement rates are those reached in {confidence:.0%} of scenarios, not the "
    "median."
)
TAKE_UP = (
    "The design takes everyone to save, though the study's take-up is lower. Those who do not "
    "save draw no abondement, and fall short of these replacement rates."
)
UNPAID_BRACKET = (
    "The rates do not apply in the bracket above {above:g} PASS, where the plan has no employer's "
    "rate."
)
OTHER_BASE = "The rates apply to the census's {column}, as in the plan, and not to all of pay."
NOW_INDEXED = (
    "The design's abondement rises with the PASS every year, whereas the plan's euros are fixed."
)
NOW_COVERED = (
    "The design brings {categories} into the mandatory part. Its replacement rates count the "
    "employee's contribution that they would then owe."
)
ABOVE_SOCIAL_ENVELOPE = (
    "Mandatory payments pass the social envelope for {count:,} of the staff. The cost counts the "
    "charges on the excess, but the choice of the design did not weigh them."
)
ABOVE_TAX_ENVELOPE = (
    "Mandatory payments pass the tax envelope for {count:,} of the staff, who are taxed on the "
    "excess as pay."
)
UNDER_BRANCH = (
    "This design is under the minimum of the employer's branch, by {amount:,.0f} euros a year: "
    "set goal.min_rate."
)
OBJECTIVE_CATEGORIES = (
    "Rates differ by category, which is lawful only if the categories rest on objective criteria."
)
