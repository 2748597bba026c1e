"""The summary risk indicator (SRI) of the PRIIPs regulation."""

from datetime import date
from typing import TYPE_CHECKING

from perenne.core.hooks import hookimpl

if TYPE_CHECKING:
    from perenne.core.model.grid import Fund, RiskIndicator
    from perenne.core.rules.reader import LawReader


class Sri:
    name = "sri"
    needs = "`sri`, or `credit_class` with `market_class` or `vev`"

    def classify(self, fund: "Fund", on: date, law: "LawReader") -> int | None:
        if fund.sri is not None:
            return fund.sri
        market = fund.market_class
        if market is None and fund.vev is not None:
            market = law.value("per.sri.market_classes", on, fund.vev)
            if fund.monthly_prices:
                highest = law.value("per.sri.market_classes", on).bands[-1].value
                market = min(market + law.value("per.sri.monthly_penalty", on), highest)
        if market is None or fund.credit_class is None:
            return None
        return int(max(market, law.value("per.sri.credit_floor", on, fund.credit_class)))


@hookimpl
def perenne_risk_indicators() -> "list[RiskIndicator]":
    return [Sri()]
