"""The `perenne` command. Exit status: 0 done, 1 a check found a breach, 2 bad input."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules
from typing import NoReturn

import click

from perenne.cli import commands
from perenne.core.errors import PerenneError
from perenne.version import VERSION

_MOST_PROBLEMS = 100


class _Commands(click.Group):
    """A command's module is imported only when it runs, so that each starts fast."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [module.name for module in iter_modules(commands.__path__)]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = vars(import_module(f"{commands.__name__}.{cmd_name}"))[cmd_name]
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, message="perenne %(version)s")
def perenne() -> None:
    """French company retirement plans: what they cost, what they give, and on what law."""


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        perenne(args=arguments, prog_name="perenne")
    except SystemExit as stop:
        return int(stop.code or 0)
    except PerenneError as error:
        for problem in error.problems[:_MOST_PROBLEMS]:
            print(f"error: {problem}", file=sys.stderr)
        if len(error.problems) > _MOST_PROBLEMS:
            print("error: there are more; mend these first.", file=sys.stderr)
        return 2
    return 0


def run() -> NoReturn:
    """The program itself. Collecting cycles while importing and on exit costs a fifth of a run."""
    gc.set_threshold(200_000)
    # The matrix products are small: on a busy machine, threads that wait for one another double
    # the time. numpy, which is not imported yet, reads this once.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a terminal may lack é or €
    status = main()
    gc.freeze()
    sys.exit(status)
