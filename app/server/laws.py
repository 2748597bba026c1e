"""The law of each request: the server's own choice, with the request's date and plugins."""

from datetime import date
from functools import lru_cache

from attrs import evolve

from perenne.core.errors import require, suggest
from perenne.core.rules.law import Law
from perenne.loading.choice import LawChoice
from perenne.server.requests import LawQuery

KEPT = 16


class Laws:
    """Laws are immutable, so requests share the last few that were loaded."""

    def __init__(self, base: LawChoice) -> None:
        self._names = tuple(base.stack().found)
        # A package that is installed later is never imported on a request's behalf.
        self._base = base if base.allow or base.export else evolve(base, allow=self._names)
        self.load = lru_cache(KEPT)(LawChoice.load)
        self.of(LawQuery())  # a faulty law stops the server from starting

    def of(self, query: LawQuery) -> Law:
        return self.load(self.choice(query))

    def choice(self, query: LawQuery) -> LawChoice:
        base = self._base
        for key, names in (("with", query.with_), ("without", query.without)):
            for name in names:
                if name not in self._names:
                    require(False, key, f"there is no plugin {name!r}", suggest(name, self._names))
        return evolve(
            base,
            # Today is named, or yesterday's law would be served after midnight.
            known_on=query.known_on or base.known_on or (None if base.export else date.today()),
            with_plugins=sorted({*base.with_plugins, *query.with_}),
            without=sorted({*base.without, *query.without}),
        )
