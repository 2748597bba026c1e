"""The words that French employers use for a category."""

import re
from collections.abc import Iterable, Mapping

from perenne.core.model.plan import Plan
from perenne.readers.cells import plain

_SUPERVISORS = "technicien technicienne agentdemaitrise agentsdemaitrise agentmaitrise maitrise am"
_WORDS = {
    "non-cadre": "noncadre nc ouvrier ouvriere employe employee apprenti apprentie worker "
    f"nonexecutive {_SUPERVISORS}",
    "cadre": "cadre ic ingenieur ingenieure ingenieurcadre ingenieuretcadre ingenieursetcadre "
    "cadresuperieur cadressuperieur cadreautonome cadreintegre cadreauforfait executive",
    "dirigeant": "dirigeant dirigeante cadredirigeant cadresdirigeant cadredirigeante",
}
_CATEGORY_OF = {word: name for name, words in _WORDS.items() for word in words.split()}
# Whether these are insured as cadres depends on the collective agreement, or on the person.
_UNCLEAR = re.compile(r"etam.*|etdam|tam|assimile.*|mandataire.*|art(icle)?(36|4bis)|\d+")


def category(text: str, said: Mapping[str, str]) -> str:
    """What the user `said` it is, or one of the usual three, or else the company's own name."""
    word = plain(text := as_said(text, said))
    return _CATEGORY_OF.get(word) or _CATEGORY_OF.get(word.removesuffix("s"), text)


def as_said(text: str, said: Mapping[str, str]) -> str:
    word = plain(text)
    found = (ours.strip() for theirs, ours in reversed(list(said.items())) if plain(theirs) == word)
    return next(found, text)


def stem(text: str) -> str:
    return plain(text).removesuffix("s")


def own_categories(plan: Plan) -> dict[str, str]:
    """Words such as "maitrise", by `stem`, that the plan makes categories of their own."""
    names = sorted({name for names in plan.categories.values() for name in names})
    usual = set(map(stem, _WORDS))
    return {stem(n): n for n in names if category(n, {}) in _WORDS and stem(n) not in usual}


def implied(texts: Iterable[str]) -> dict[str, str]:
    """C is a cadre beside NC; elsewhere it may be a grade."""
    return {"C": "cadre"} if "nc" in map(plain, texts) else {}


def is_supervisor(word: str) -> bool:
    """These are non-cadres, unless an agreement assimilates them to cadres."""
    return plain(word).removesuffix("s") in _SUPERVISORS.split()


def is_apprentice(word: str) -> bool:
    return plain(word).startswith(("apprenti", "alternan", "contratpro", "professionnalisation"))


def is_unclear(name: str) -> bool:
    return _UNCLEAR.fullmatch(plain(name)) is not None
