"""Points schemes that the rules alone declare, each as `points_schemes.NAME`."""

from attrs import frozen

from perenne.core.rules.reader import LawReader
from perenne.regimes.points.scheme import DECLARED, PointsScheme
from perenne.regimes.points.slips import warn_of_slips


@frozen
class PointsSchemes:
    name: str = DECLARED
    title: str = "Points schemes declared in the rules"

    def declared(self, law: LawReader) -> list[PointsScheme]:
        rules = map(law.source.rule, law.names(DECLARED))
        schemes = [PointsScheme.of(rule, law.aside()) for rule in rules if rule.values]
        for scheme in schemes:
            warn_of_slips(scheme, law)
        return schemes
