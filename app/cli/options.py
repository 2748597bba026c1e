"""Options that several commands share."""

import functools
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

import click

from perenne.loading.choice import LawChoice as LawChoice

Command = Callable[..., None]

_LAW_OPTIONS = ("known_on", "with_plugins", "without", "rules", "export")


def _iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a date. Write it as 2026-12-31.") from None


DATE = click.types.FuncParamType(_iso_date)
DATE.name = "date"


def format_option(*more: str) -> Callable[[Command], Command]:
    formats = click.Choice(["text", "json", *more])
    return click.option("--format", "output", type=formats, default="text", help="How to print.")


def reads_law(command: Command) -> Command:
    """Give a command the options of `LawChoice`, gathered into its first parameter."""

    @click.option("--known-on", type=DATE, help="The law as known then; by default today.")
    @click.option(
        "--with",
        "with_plugins",
        multiple=True,
        metavar="NAME",
        help="Add a plugin, and those it needs.",
    )
    @click.option(
        "--without", multiple=True, metavar="NAME", help="Drop a plugin, and those that need it."
    )
    @click.option(
        "--rules", type=Path, multiple=True, metavar="DIR", help="Lay a folder of TOML on top."
    )
    @click.option(
        "--law", "export", type=Path, metavar="FILE", help="An exported law, not the installed one."
    )
    @functools.wraps(command)
    def wrapper(**options: Any) -> None:
        choice = LawChoice(**{name: options.pop(name) for name in _LAW_OPTIONS})
        command(choice, **options)

    return wrapper


def compares_laws(command: Command) -> Command:
    """Give a command two laws as its first parameters: before a change, and after it.

    The usual options describe the change. Before it stands the law without them.
    """

    @reads_law
    @click.option("--before-known-on", type=DATE, help="Compare with the law as known then.")
    @click.option(
        "--before-with",
        "before_with_plugins",
        multiple=True,
        metavar="NAME",
        help="Compare with a law that has this plugin.",
    )
    @click.option("--before-without", multiple=True, metavar="NAME", help="Or that lacks this one.")
    @click.option(
        "--before-rules", type=Path, multiple=True, metavar="DIR", help="Or that has this folder."
    )
    @click.option(
        "--before-law", "before_export", type=Path, metavar="FILE", help="Or with an exported law."
    )
    @functools.wraps(command)
    def wrapper(after: LawChoice, **options: Any) -> None:
        own = {name: options.pop(f"before_{name}") for name in _LAW_OPTIONS}
        if not (own["known_on"] or own["export"]):
            own |= {"known_on": after.known_on, "export": after.export}
        command(LawChoice(**own), after, **options)

    return wrapper
