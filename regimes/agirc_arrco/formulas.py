"""The steps of Agirc-Arrco that a reform can replace."""

from perenne.core.rules.formulas import Formula
from perenne.regimes.agirc_arrco import points

FORMULAS = (
    Formula(
        "agirc_arrco.points",
        "agirc_arrco.purchase_price",
        "Accord national interprofessionnel du 17 novembre 2017",
        points.for_pay,
        "The points that each year's pay buys",
    ),
)
