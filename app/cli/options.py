"""Options that several commands share."""

import functools
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

import click

from perenne.loading.choice import LawChoice as LawChoice

Command = Callable[..., None]


def _iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a date. Write it as 2026-12-31.") from None


DATE = click.types.FuncParamType(_iso_date)
DATE.name = "date"
# For each field of `LawChoice`: its flag, its type, its placeholder and its help.
_LAW_OPTIONS = {
    "known_on": ("known-on", DATE, "DATE", "The law as known then; by default today."),
    "with_plugins": ("with", str, "NAME", "Add a plugin, and those it needs."),
    "without": ("without", str, "NAME", "Drop a plugin, and those that need it."),
    "rules": ("rules", Path, "DIR", "Lay a folder of TOML on top."),
    "export": ("law", Path, "FILE", "An exported law, not the installed one."),
}


def format_option(*more: str) -> Callable[[Command], Command]:
    formats = click.Choice(["text", "json", *more])
    return click.option("--format", "output", type=formats, default="text", help="How to print.")


def options(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Several as one, in the order of the help."""
    return lambda command: functools.reduce(lambda it, add: add(it), decorators[::-1], command)


study_options = options(
    click.argument("file", metavar="STUDY", type=Path),
    click.option("--census", type=Path, multiple=True, metavar="FILE", help="Use this staff list."),
)
people_options = options(
    click.argument("people", type=Path),
    click.option("--careers", type=Path, metavar="FILE", help="A table of id, year and salary."),
    click.option("--on", type=DATE, help="When present salaries are read; by default --known-on."),
    click.option("--wage-growth", default=0.0, metavar="RATE", help="Of future pay and ceilings."),
    click.option("--inflation", default=0.0, metavar="RATE", help="Of future prices and pensions."),
)


def _law_options(prefix: str = "") -> Callable[[Command], Command]:
    return options(
        *(
            click.option(
                f"--{prefix}{flag}",
                prefix.replace("-", "_") + name,
                type=kind,
                metavar=shown,
                multiple=shown in ("NAME", "DIR"),
                help=f"As --{flag}, for the law before." if prefix else meaning,
            )
            for name, (flag, kind, shown, meaning) in _LAW_OPTIONS.items()
        )
    )


def reads_law(command: Command) -> Command:
    """Give a command the options of `LawChoice`, gathered into its first parameter."""

    @_law_options()
    @functools.wraps(command)
    def wrapper(**given: Any) -> None:
        choice = LawChoice(**{name: given.pop(name) for name in _LAW_OPTIONS})
        command(choice, **given)

    return wrapper


def compares_laws(command: Command) -> Command:
    """Give a command two laws as its first parameters: before a change, and after it.

    The usual options describe the change. Before it stands the law without them.
    """

    @reads_law
    @_law_options("before-")
    @functools.wraps(command)
    def wrapper(after: LawChoice, **given: Any) -> None:
        own = {name: given.pop(f"before_{name}") for name in _LAW_OPTIONS}
        if not (own["known_on"] or own["export"]):
            own |= {"known_on": after.known_on, "export": after.export}
        command(LawChoice(**own), after, **given)

    return wrapper
