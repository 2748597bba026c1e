"""Options that several commands share."""

import functools
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

import click
from attrs import fields_dict, frozen

from perenne.core.rules.law import Law
from perenne.loading.law import load_law

Command = Callable[..., None]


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


@frozen
class LawChoice:
    """Which law a command reads."""

    known_on: date | None = None
    with_plugins: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    rules: tuple[Path, ...] = ()

    def load(self) -> Law:
        return load_law(
            self.known_on, with_plugins=self.with_plugins, without=self.without, rules=self.rules
        )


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
    @functools.wraps(command)
    def wrapper(**options: Any) -> None:
        choice = LawChoice(**{name: options.pop(name) for name in fields_dict(LawChoice)})
        command(choice, **options)

    return wrapper
