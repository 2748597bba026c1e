"""The `perenne` command. Exit status: 0 done, 1 a check found a breach, 2 bad input."""

import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from perenne.cli import pension, plugins, rules, study
from perenne.core.errors import PerenneError
from perenne.version import VERSION

_MOST_PROBLEMS = 100

app = typer.Typer(
    help="French company retirement plans: what they cost, what they give, and on what law.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (
    study.demo,
    study.init,
    study.study,
    pension.pension,
    plugins.plugins,
):
    app.command()(command)
app.add_typer(rules.app, name="rules")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"perenne {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        app(args=arguments, prog_name="perenne")
    except SystemExit as stop:
        return int(stop.code or 0)
    except PerenneError as error:
        for problem in error.problems[:_MOST_PROBLEMS]:
            print(f"error: {problem}", file=sys.stderr)
        if len(error.problems) > _MOST_PROBLEMS:
            print("error: there are more; mend these first.", file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
