"""Options that several commands share.

Commands import what they compute with inside their bodies, so that each starts fast.
"""

import functools
import inspect
from collections.abc import Callable
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer
from attrs import frozen

from perenne.core.rules.law import Law
from perenne.loading.law import load_law


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the result.")]


def _iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date. Write it as 2026-12-31.") from None


def date_option(flag: str, help: str, panel: str | None = None) -> Any:
    return typer.Option(flag, parser=_iso_date, metavar="DATE", help=help, rich_help_panel=panel)


def _law_option(flag: str, metavar: str, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help, rich_help_panel="Law")


@frozen
class LawChoice:
    """Which law a command reads. The fields are its command-line options."""

    known_on: Annotated[
        date | None, date_option("--known-on", "The law as known then; by default today.", "Law")
    ] = None
    with_plugins: Annotated[
        list[str] | None, _law_option("--with", "NAME", "Add a plugin and those that it requires.")
    ] = None
    without: Annotated[
        list[str] | None, _law_option("--without", "NAME", "Drop a plugin and those that need it.")
    ] = None
    rules: Annotated[
        list[Path] | None, _law_option("--rules", "DIR", "Lay a folder of TOML over the rest.")
    ] = None

    def load(self) -> Law:
        return load_law(
            self.known_on,
            with_plugins=self.with_plugins or (),
            without=self.without or (),
            rules=self.rules or (),
        )


def reads_law(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of `LawChoice`, gathered into its first parameter."""
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in LawChoice.__annotations__.items()
    ]

    @functools.wraps(command)
    def wrapper(**options: Any) -> None:
        command(LawChoice(**{p.name: options.pop(p.name) for p in shared}), **options)

    parameters = [*list(inspect.signature(command).parameters.values())[1:], *shared]
    vars(wrapper)["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {p.name: p.annotation for p in parameters}
    return wrapper
