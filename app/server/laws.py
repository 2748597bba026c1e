"""The law of each request: the server's own choice, with the request's date and plugins."""

from datetime import date
from functools import lru_cache

from attrs import evolve

from perenne.core.errors import InputError, Problem, require, suggest
from perenne.core.rules.law import Law
from perenne.loading.choice import LawChoice
from perenne.loading.discovery import find_plugins
from perenne.server.requests import LawQuery

KEPT = 16


class Laws:
    """Laws are immutable, so requests share the last few that were loaded."""

    def __init__(self, base: LawChoice) -> None:
        self._names = tuple(base.stack().found)
        # A package that is installed later is never imported on a request's behalf.
        installed = find_plugins(base.allow, skip=base.without)
        self._base = base if base.export else evolve(base, allow=tuple(installed))
        self.load = lru_cache(KEPT)(LawChoice.load)
        self.of(LawQuery())  # a faulty law stops the server from starting

    def of(self, query: LawQuery) -> Law:
        return self.load(self.choice(query))

    def choice(self, query: LawQuery) -> LawChoice:
        base = self._base
        asked = {"known_on": query.known_on, "with": query.with_, "without": query.without}
        for key, value in asked.items():
            message = "cannot change the exported law that this server replays"
            require(not (value and base.export), key, message, "Leave it out")
        for key, names in (("with", query.with_), ("without", query.without)):
            if unknown := [name for name in names if name not in self._names]:
                remedy = suggest(unknown[0], self._names)
                raise InputError(Problem(f"there is no plugin {unknown[0]!r}", remedy, field=key))
        return evolve(
            base,
            # Today is named, or yesterday's law would be served after midnight.
            known_on=query.known_on or base.known_on or (None if base.export else date.today()),
            with_plugins=sorted({*base.with_plugins, *query.with_}),
            without=sorted({*base.without, *query.without}),
        )
