from collections.abc import Mapping
from typing import Literal

from perenne import Pension
from perenne.core.arrays import cents
from perenne.core.pensions.claim import Claim
from perenne.core.pensions.regime import Step


class Bakers:
    name = "bakers"
    title = "Bakers' supplement"
    tier: Literal["complementary"] = "complementary"

    def pension(self, claim: Claim, awarded: Mapping[str, Pension]) -> Pension:
        careers = claim.record.careers  # matrices of people × calendar years
        years = (careers.work.months * careers.share_before(claim.start)).sum(axis=1) / 12
        amount = cents(years * claim.law.number("bakers.yearly_amount", claim.on))
        sentence = "{years:.1f} years of work bring {amount:,.2f} a year."
        step = Step("Pension", sentence, ("bakers",), {"years": years, "amount": amount})
        return Pension(amount, {"bakers_years": years.round(2)}, (step,))
