"""Which plugins apply, and in what order."""

from collections.abc import Collection, Mapping
from datetime import date

from perenne.core.errors import LawError, Problem, suggest
from perenne.core.rules.plugin import Plugin, requirements


def select(
    plugins: Mapping[str, Plugin], known_on: date, asked: Collection[str], without: Collection[str]
) -> list[Plugin]:
    """Enacted plugins known on the date and those asked for, less those set aside."""
    for name in without:
        if name not in plugins:
            raise LawError(Problem(f"no plugin {name!r}", suggest(name, plugins)))
    for name in asked:
        if clash := requirements(name, plugins) & set(without):
            message = f"{name} needs {', '.join(sorted(clash))}, which is left out"
            raise LawError(Problem(message, "Drop one of the two options"))
    wanted = set(asked)
    for name, plugin in plugins.items():
        published = plugin.manifest.published or date.min
        enacted = plugin.manifest.status == "enacted" and published <= known_on
        if enacted and name not in without and requirements(name, plugins).isdisjoint(without):
            wanted.add(name)

    ordered: dict[str, Plugin] = {}

    def add(name: str) -> None:
        for other in plugins[name].manifest.requires:
            add(other)
        ordered.setdefault(name, plugins[name])

    for name in sorted(wanted, key=lambda n: (plugins[n].manifest.published or date.min, n)):
        add(name)
    return list(ordered.values())
