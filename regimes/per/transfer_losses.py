"""The tax advantages of an older product that do not follow its savings into a PER."""

from collections.abc import Iterator
from datetime import date

from attrs import evolve

from perenne.core.arrays import cents
from perenne.core.errors import require
from perenne.core.model.account import Account, Loss, Pocket, Transfer
from perenne.core.model.exits import Exit
from perenne.core.model.origin import Origin
from perenne.core.rules.reader import LawReader
from perenne.regimes.per import elections, exit_tax, historic_levies
from perenne.regimes.per.exits import OLDER, small_annuity

_FLAT = (
    "A transfer loses this product's option for a flat levy on a capital, such as a small annuity "
    "bought out. A PER has none."
)
_FLAT_PRICE = (
    "Bought out as it stands, it would bear {kept:,.2f} euros of tax and levies, against "
    "{moved:,.2f} from a PER."
)
_HISTORIC = "This transfer loses the historic levies on the gains of sums paid before {date}."
_HISTORIC_PRICE = "The gains dated would bear {euros:,.2f} euros more of levies."


def losses(savings: Account, terms: Transfer, on: date, law: LawReader) -> Iterator[Loss]:
    """`savings` are under the origins that they will have, before any fee."""
    is_historic = terms.product in law.value(historic_levies.PRODUCTS, on)
    require(
        is_historic or not terms.dated_gains, "dated_gains", "count only for a PERCO", "Remove them"
    )
    if terms.product in law.value(elections.FLAT_PRODUCTS, on):
        yield from _flat_levy(savings, terms, on, law)
    if is_historic:
        yield from _historic_levies(savings, terms, on, law)


def _case(origin: Origin, pocket: Pocket, terms: Transfer) -> Exit:
    return Exit(
        origin,
        "buy-out",
        pocket.paid / 100,
        pocket.gains / 100,
        marginal_rate=terms.marginal_rate,
        other_income=terms.other_income,
        other_pensions=terms.other_pensions,
        couple=terms.couple,
        children=terms.children,
        csg_band=terms.csg_band,
        election="best",
    )


def _flat_levy(savings: Account, terms: Transfer, on: date, law: LawReader) -> Iterator[Loss]:
    reference = law.source.reading(elections.FLAT_PRODUCTS, on).value.reference
    loss, is_known = Loss("flat-levy", reference), terms.product in law.value(OLDER, on)
    if is_known and (terms.annuity or 0) > small_annuity(terms.product, on, law)[1]:
        return  # the contract could only pay an annuity
    law.warn(_FLAT)
    if is_known and (terms.marginal_rate, terms.other_income) == (None, None):
        law.warn("To price what is lost, give the marginal rate or the household's other income.")
    elif is_known:
        # Every origin that such a contract can take bears the same income tax, on one scale.
        whole = _case(Origin.MANDATORY, sum(savings.pockets.values(), Pocket()), terms)
        kept = elections.capital(evolve(whole, product=terms.product), on, law)
        tax = elections.capital(whole, on, law).income_tax or 0.0
        parts = (_case(origin, pocket, terms) for origin, pocket in savings.pockets.items())
        levies = sum(exit_tax.capital(part, on, law).social_levies or 0.0 for part in parts)
        loss = loss.priced(kept.income_tax or 0.0, tax, kept.social_levies or 0.0, levies)
        due = (kept.income_tax or 0.0) + (kept.social_levies or 0.0)
        law.warn(_FLAT_PRICE, kept=due, moved=tax + levies)
    yield loss


def _historic_levies(savings: Account, terms: Transfer, on: date, law: LawReader) -> Iterator[Loss]:
    before = law.value("per.older.historic.paid_before", on)
    if terms.first_payment >= before:
        fault = f"count only for sums paid before {before}"
        require(not terms.dated_gains, "dated_gains", fault, "Remove them, or check first_payment")
        return
    if on < law.value(historic_levies.DEADLINE, on):
        if terms.into is None:
            law.warn("The historic levies are kept only in a collective PER: say which it is.")
        if terms.into is None or terms.into in law.value("per.older.historic.kept_in", on):
            return
    law.warn(_HISTORIC, date=before)
    loss = Loss("historic-levies", law.source.reading(historic_levies.DEADLINE, on).value.reference)
    if terms.dated_gains:
        whole = _case(Origin.EMPLOYEE_SAVINGS, savings[Origin.EMPLOYEE_SAVINGS], terms)
        kept = evolve(whole, product=terms.product, dated_gains=terms.dated_gains)
        levies = (exit_tax.capital(case, on, law).social_levies or 0.0 for case in (kept, whole))
        loss = loss.priced(0.0, 0.0, *levies)
        law.warn(_HISTORIC_PRICE, euros=float(cents(loss.euros or 0.0)))
    else:
        law.warn("To price what is lost, date the gains.")
    yield loss
