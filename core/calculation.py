"""A named computation that a rule example can call without any Python."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import TYPE_CHECKING, Any

from attrs import frozen

if TYPE_CHECKING:
    from perenne.core.rules.reader import LawReader


@frozen
class Calculation:
    """`inputs` is the attrs class of an example's inputs; `run` gives its figures by name."""

    name: str
    title: str
    inputs: type
    run: "Callable[[Any, date, LawReader], Mapping[str, Any]]"
