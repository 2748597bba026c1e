"""Loading the law."""

import logging
from collections.abc import Collection, Sequence
from datetime import date
from pathlib import Path

from perenne.core.rules.law import Law
from perenne.loading.choice import LawChoice

_log = logging.getLogger(__name__)


def load_law(
    known_on: date | None = None,
    *,
    with_plugins: Collection[str] = (),
    without: Collection[str] = (),
    rules: Sequence[str | Path] = (),
    allow: Collection[str] | None = None,
    export: str | Path | None = None,
) -> Law:
    """The law as known on a date, by default today.

    `with_plugins` adds proposed or later plugins, with those that they require. `without` drops
    plugins, with those that require them. `rules` are folders of TOML, laid over the rest.
    `allow` names the only plugins that may be loaded at all. `export` is a file written by
    `perenne rules export`, which stands in for the installed rules and mortality tables.
    """
    law = LawChoice(
        known_on,
        with_plugins=with_plugins,
        without=without,
        rules=rules,
        export=export,
        allow=allow,
    ).load()
    _log.info("Loaded the law as known on %s: %s", law.known_on, ", ".join(law.plugins))
    return law
