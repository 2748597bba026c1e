"""Faults in a command's input, named as the user typed them."""

from collections.abc import Iterator
from contextlib import contextmanager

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
