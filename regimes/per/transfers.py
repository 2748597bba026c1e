"""Moving savings into a PER (Code monétaire et financier L224-6 and L224-40)."""

from datetime import date

from perenne.core.arrays import round_down
from perenne.core.dates import add_years
from perenne.core.errors import require
from perenne.core.model.account import Account, Pocket, Transfer, Transferred
from perenne.core.model.origin import Origin
from perenne.core.model.plan import Compartment
from perenne.core.model.plan_law import KINDS, require_listed
from perenne.core.rules.reader import LawReader
from perenne.regimes.income.pension_levies import BANDS
from perenne.regimes.per.exit_tax import given
from perenne.regimes.per.transfer_losses import losses


def transfer(account: Account, terms: Transfer, on: date, law: LawReader) -> Transferred:
    require(terms.first_payment <= on, "first_payment", f"is after {on}", "Check both dates")
    for name, rule, key in ((terms.into, KINDS, "into"), (terms.csg_band, BANDS, "csg_band")):
        if name is not None:
            require_listed(name, rule, key, law.source)
    if terms.product == "assurance-vie":
        return _from_life_policy(account, terms, on, law)
    if not law.source.ever_lists(KINDS, terms.product):
        require_listed(terms.product, "per.transfer.destination", "product", law.source)
    if refusal := _refusal(account, terms, on, law):
        return Transferred(refusal=refusal)
    destination = law.value("per.transfer.destination", on).get(terms.product)
    family = "per" if destination is None else "legacy"
    free_from = add_years(terms.first_payment, law.value("per.transfer.free_after", on, family))
    is_free = on >= free_from or (terms.matured and family == "per")
    fee_cap = 0.0 if is_free else law.value("per.transfer.fee_cap", on, family)
    fee_rate = _within("fee", terms.fee, fee_cap, law)
    largest = law.value("per.transfer.largest_reduction", on)
    cut_rate = _within("reduction", terms.reduction, largest, law)

    whole, arrived, fees, cuts = Account(), Account(), 0, 0
    for origin, pocket in account.pockets.items():
        # Rounded down, so that neither ever passes its cap.
        cut = int(round_down(pocket.value * cut_rate))
        fee = int(round_down((pocket.value - cut) * fee_rate))
        target = origin if destination is None else Origin(destination)
        is_voluntary = origin.compartment == Compartment.VOLUNTARY
        if terms.product == "article-83" and terms.separable and is_voluntary:
            target = Origin.VOLUNTARY_DEDUCTED
        whole = whole.receive(Account({target: pocket}))
        arrived = arrived.receive(Account({target: Pocket(pocket.paid, pocket.gains - cut - fee)}))
        fees, cuts = fees + fee, cuts + cut
    lost = () if destination is None else tuple(losses(whole, terms, on, law))
    return Transferred(arrived, fees, cuts, lost=lost)


def _within(charge: str, asked: float, cap: float, law: LawReader) -> float:
    if asked > cap:
        template = "The transfer's {charge} of {asked:.2%} was cut to its legal cap, {cap:.2%}."
        law.warn(template, charge=charge, asked=asked, cap=cap)
    return min(asked, cap)


def _refusal(account: Account, terms: Transfer, on: date, law: LawReader) -> str:
    product = terms.product
    locked = product in law.value("per.transfer.locked", on)
    if product == "PERU":  # each part follows its own rules
        locked = locked and account.balance(Compartment.MANDATORY) > 0
    wait = law.value("per.transfer.while_employed", on).get(product)
    if not (locked or wait):
        return ""
    remedy = "Say whether the holder is still in the company"
    require(terms.employed is not None, "employed", f"decides a transfer from {product}", remedy)
    if not terms.employed:
        return ""
    if locked:
        return f"These {product} savings cannot be moved while membership is compulsory."
    if terms.last_transfer and on < (next_one := add_years(terms.last_transfer, wait)):
        return f"An employee may leave a {product} once in {wait} years: next on {next_one}."
    return ""


def _from_life_policy(account: Account, terms: Transfer, on: date, law: LawReader) -> Transferred:
    """A surrender followed by a new voluntary payment: the policy's gains become payments."""
    rule, exempt = "per.transfer.life_insurance", 0
    law.warn("A life policy is surrendered, not transferred: the tax on that is not worked out.")
    if law.applies(f"{rule}.years", on):
        left = given(terms.years_to_legal_age, "years_to_legal_age", "it: it decides the allowance")
        is_old = on > add_years(terms.first_payment, law.value(f"{rule}.years", on))
        if is_old and left > law.value(f"{rule}.years_to_retirement", on):
            allowance = law.value(f"{rule}.allowance", on, "couple" if terms.couple else "single")
            gains = sum(pocket.gains for pocket in account.pockets.values())
            exempt = max(min(gains, round(allowance * 100)), 0)
    arrived = Account().pay_in(Origin.VOLUNTARY_DEDUCTED, account.value)
    return Transferred(arrived, exempt_gains=exempt)
