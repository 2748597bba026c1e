"""The ruleset format: what one TOML file says, before it is laid over the others."""

import re
from collections.abc import Iterator
from datetime import date
from types import MappingProxyType
from typing import Any

from attrs import evolve, frozen

from perenne.core.errors import InputError, Problem, require, suggest
from perenne.core.files.structure import structure
from perenne.core.files.toml_file import TomlFile
from perenne.core.files.toml_lines import KeyPath
from perenne.core.rules.bands import Band, Bands
from perenne.core.rules.folder import EXAMPLES
from perenne.core.rules.rule import Content, Index, Rule
from perenne.core.rules.units import UNITS, Terms


@frozen
class Entry:
    """One item of a rule's `values`."""

    from_: date
    value: Any
    reference: str
    published: date | None = None
    until: date | None = None
    unconfirmed: bool = False
    note: str = ""

    def __attrs_post_init__(self) -> None:
        require(self.reference.strip(), "reference", "is empty", "Cite the text that sets it")
        in_order = self.until is None or self.until >= self.from_
        require(in_order, "until", "is before `from`", "Correct one of the two dates")


@frozen
class Heading:
    """A rule's table. With a title and a unit it declares the rule; without, it adds values."""

    values: tuple[Any, ...]
    title: str = ""
    title_en: str = ""
    unit: str = ""
    by: tuple[str, ...] = ()
    grows_with: Index | None = None
    checked: date | None = None
    at_most: str | tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        if self.unit and self.unit not in UNITS:
            remedy = suggest(self.unit, UNITS)
            raise InputError(Problem(f"{self.unit!r} is not a unit", remedy, field="unit"))


@frozen
class Draft:
    """What one file says of one rule."""

    file: TomlFile
    path: KeyPath
    heading: Heading

    @property
    def name(self) -> str:
        return ".".join(map(str, self.path))

    @property
    def at_most(self) -> tuple[str, ...]:
        names = self.heading.at_most
        return (names,) if isinstance(names, str) else names

    def problem(self, message: str, remedy: str, *keys: str | int) -> Problem:
        return self.file.problem((*self.path, *keys), message, remedy)

    def declaration(self) -> Rule | None:
        h = self.heading
        if not (h.title and h.unit):
            return None
        return Rule(self.name, h.title, UNITS[h.unit], h.title_en, h.by, h.grows_with, h.checked)

    def entries(
        self, rule: Rule, problems: list[Problem], is_bundled: bool = False
    ) -> Iterator[tuple[int, Entry]]:
        """Each entry with its index, its value read in the rule's unit; None if it cannot be."""
        for index, raw in enumerate(self.heading.values):
            at = (*self.path, "values", index)
            if isinstance(raw, dict) and "value" in raw:
                try:
                    raw = raw | {
                        "value": self._content(raw["value"], rule, rule.by, (*at, "value"))
                    }
                    if isinstance(raw["value"], Terms) and not is_bundled:
                        raw["value"].checked(self.file, (*at, "value"))
                except InputError as error:
                    problems += error.problems
                    raw = raw | {"value": None}
            try:
                entry = structure(raw, Entry, self.file, at)
            except InputError as error:
                problems += error.problems
            else:
                yield index, entry

    def _content(self, raw: Any, rule: Rule, by: tuple[str, ...], at: KeyPath) -> Content:
        if not by and rule.unit.record:
            return Terms(raw, rule.unit.record)
        if not by:
            try:
                return rule.unit.read(raw)
            except InputError as error:
                (fault,) = error.problems
                raise InputError(self.file.problem(at, fault.message, fault.remedy)) from None
        if raw and isinstance(raw, dict):
            names = {key: self._content(raw[key], rule, by[1:], (*at, key)) for key in raw}
            return MappingProxyType(names)
        if not (raw and isinstance(raw, list)):
            remedy = f"Copy the shape that `perenne rules new` gives for {rule.name}"
            raise InputError(self.file.problem(at, f"must be a table by {by[0]}", remedy))
        bands, problems = [], list[Problem]()
        for index, band in enumerate(structure(raw, tuple[Band, ...], self.file, at)):
            try:
                inner = self._content(band.value, rule, by[1:], (*at, index, "value"))
            except InputError as error:
                problems += error.problems
            else:
                band = evolve(band, value=inner)
            bands.append(band)
            if any(isinstance(b, date) != by[0].endswith("date") for b in band.bounds.values()):
                remedy = "Bound dates by dates (1964-01-01), and other keys by numbers"
                problems.append(self.file.problem((*at, index), f"is not a {by[0]}", remedy))
        table = Bands(tuple(bands))
        for index, flaw in table.faults():
            remedy = "List bands in rising order, each starting where the last one ends"
            problems.append(self.file.problem((*at, index), f"{flaw} the band before", remedy))
        if problems:
            raise InputError(*problems)
        return table


def drafts(file: TomlFile, problems: list[Problem]) -> Iterator[Draft]:
    """The rules of a file. Faults go to `problems`, so that all are reported together."""

    def walk(table: dict[str, Any], path: KeyPath) -> Iterator[Draft]:
        if isinstance(table.get("values"), dict) and _is_entry(table["values"]):
            problems.append(_misheaded(file, path, "values"))
            return
        if path and _is_entry(table):
            problems.append(_misheaded(file, path))
            return
        if path and not all(isinstance(v, dict) or _lacks_values(k, v) for k, v in table.items()):
            try:
                yield _well_named(Draft(file, path, structure(table, Heading, file, path)))
            except InputError as error:
                problems.extend(error.problems)
                # The values of an amendment can still be checked.
                if isinstance(table.get("values"), list) and not table.keys() & {"title", "unit"}:
                    yield Draft(file, path, Heading(tuple(table["values"])))
            return
        for key, item in table.items():
            if isinstance(item, dict):
                yield from walk(item, (*path, key))
            elif _lacks_values(key, item):
                problems.append(_misheaded(file, (*path, key)))
            elif key == "example":
                remedy = f"Give the file a name that ends in {EXAMPLES}"
                problems.append(file.problem((key,), "is in a file of rules", remedy))
            else:
                remedy = "Put it under a rule's heading, such as [social_security.pass]"
                problems.append(file.problem((key,), "belongs to no rule", remedy))

    return walk(file.data, ())


def _well_named(draft: Draft) -> Draft:
    """A branch's terms are found by their name, so under any other they would never count."""
    family = UNITS[draft.heading.unit].family if draft.heading.unit else ""
    if family and not re.fullmatch(rf"{re.escape(family)}\.[1-9]\d{{0,3}}", draft.name):
        remedy = f"Name it {family}.IDCC, with no leading zero, as in [{family}.16]"
        raise InputError(draft.problem("is not the name of a branch's rule", remedy))
    if family and draft.heading.by:
        raise InputError(draft.problem("does not go with this unit", "Remove this line", "by"))
    return draft


def _is_entry(table: object) -> bool:
    return isinstance(table, dict) and table.keys() >= {"from", "value"} and "values" not in table


def _lacks_values(key: str, item: object) -> bool:
    """Entries under [[the.rule]], not under [[the.rule.values]]."""
    return key != "values" and isinstance(item, list) and any(map(_is_entry, item))


def _misheaded(file: TomlFile, rule: KeyPath, *keys: str) -> Problem:
    name = ".".join(map(str, rule[:-1] if rule[-1:] in (("value",), ("valeurs",)) else rule))
    remedy = f"Write [[{name}.values]], with double brackets"
    return file.problem((*rule, *keys), "is not the heading of a value", remedy)
