"""The flags that one member's commands share, and their faults named as the user typed them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import click
from attrs import evolve

from perenne.core.errors import InputError


@contextmanager
def as_flags() -> Iterator[None]:
    """Within it, a fault in the field `marginal_rate` is one in `--marginal-rate`."""
    flags = {param.name: param.opts[0] for param in click.get_current_context().command.params}
    try:
        yield
    except InputError as error:
        named = (
            problem
            if problem.file
            else evolve(problem, field=flags.get(problem.field, problem.field))
            for problem in error.problems
        )
        raise InputError(*named) from None


def _amounts(_context: click.Context, _flag: click.Parameter, given: Sequence[str]) -> Any:
    found: dict[str, float] = {}
    for text in given:
        name, _, amount = (part.strip() for part in text.partition("="))
        if name in found:
            raise click.BadParameter(f"{name} is given twice. Keep one")
        try:
            found[name] = float(amount)
        except ValueError:
            raise click.BadParameter(f"{text!r} has no amount. Write it as 2025=500") from None
    return found


AMOUNTS_BY_DATE: dict[str, Any] = {"multiple": True, "metavar": "WHEN=EUROS", "callback": _amounts}


def household_options(command: Callable[..., None]) -> Callable[..., None]:
    """What decides the income tax and the levies on pensions."""
    options = (
        click.option("--marginal-rate", type=float, help="Of income tax, as 0.3."),
        click.option("--other-income", type=float, help="Use the scale, on top of this income."),
        click.option("--other-pensions", default=0.0, help="The taxable pensions behind it."),
        click.option("--couple", is_flag=True, help="The household is taxed jointly."),
        click.option("--children", default=0, help="Dependent children."),
        click.option("--csg-band", help="Such as reduced. By default, the highest."),
    )
    for option in reversed(options):
        command = option(command)
    return command
