"""Slips in a scheme's declaration that would otherwise change its pensions in silence."""

from difflib import get_close_matches
from functools import lru_cache

from perenne.core.pensions.affiliation import BASE_SCHEME
from perenne.core.pensions.regime import BaseRegime
from perenne.core.rules.reader import LawReader
from perenne.regimes.points.scheme import PointsScheme

_OPTIONAL = (
    *("follows", "opening_age", "base", "points.decimals", "points.rounded_up", "age_factor"),
    *("reduction.by_age", "reduction.by_missing_quarters", "child_bonus", "health_levy"),
    *("surcote.age", "surcote.worked", "surcote.waited", "lump_sum.below", "lump_sum.factor"),
    *("survivor.rate", "survivor.age", "survivor.unreduced"),
)
_UNKNOWN = "The rules of {scheme} name {word}, which is not known and does nothing."


def warn_of_slips(scheme: PointsScheme, law: LawReader) -> None:
    regimes = law.source.named("perenne_regimes").values()
    bases = [regime for regime in regimes if isinstance(regime, BaseRegime)]
    statuses = {status for base in bases for status in base.statuses}
    statuses |= {name.partition(".")[2] for name in law.names(BASE_SCHEME)}
    unknown = [status for status in scheme.statuses if status not in statuses]
    if scheme.follows not in ("", *(base.name for base in bases)):
        unknown.append(scheme.follows)
    prefix = f"{scheme.name}."
    terms = [name.removeprefix(prefix) for name in law.source.rules if name.startswith(prefix)]
    unknown += [prefix + term for term in _misspelt(tuple(terms))]
    for word in unknown:
        law.warn(_UNKNOWN, scheme=scheme.name, word=word)


@lru_cache(64)  # every computation asks again
def _misspelt(terms: tuple[str, ...]) -> tuple[str, ...]:
    """A scheme may keep rules for other uses, so only a near miss is taken for a slip."""
    absent = [term for term in _OPTIONAL if term not in terms]
    others = (term for term in terms if term not in _OPTIONAL)
    return tuple(term for term in others if get_close_matches(term, absent, cutoff=0.8))
