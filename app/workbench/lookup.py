"""Finding rules by their words, and reading one with its history."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date
from difflib import get_close_matches
from typing import Annotated, Any, Literal

from attrs import frozen

from perenne.core.errors import LawError, Problem, require
from perenne.core.rules.law import Law
from perenne.core.rules.reading import Reading
from perenne.core.rules.rule import Rule
from perenne.core.shapes import Hidden, IfAny, Key, Shaped, Shown, parts
from perenne.loading.choice import LawChoice

_HEADING = parts(
    "name as rule", "title", "title_en", "unit.name as unit", "by", "grows_with", "checked"
)


@frozen
class RuleRow(Shaped):
    """A rule in a list. One that has no value on the date has only its heading."""

    rule: Annotated[Rule, _HEADING]
    value: Any = None
    entry: Annotated[dict[str, Any] | None, Key(inline=True, optional=True, shape="RuleEntry")] = (
        None
    )
    status: IfAny[Literal["known", "held", "projected"] | None] = None

    @classmethod
    def of(cls, rule: Rule, on: date) -> "RuleRow":
        if (index := rule.index_on(on)) is None:
            return cls(rule)
        entry = rule.entry(rule.values[index])
        return cls(rule, entry["value"], entry, Reading.of(rule, index, on).status)


@frozen
class RuleList(Shaped):
    """`suggestions` are searches close to one that found nothing."""

    rules: Hidden[tuple[Rule, ...]]
    on: date
    suggestions: tuple[str, ...] = ()

    @property
    def _rules(self) -> Shown[list[RuleRow]]:
        return [RuleRow.of(rule, self.on) for rule in self.rules]


@frozen
class RuleValue(Shaped):
    """A rule on a date. Without a `reading` it has no value then."""

    rule: Annotated[Rule, _HEADING]
    on: date
    reading: Annotated[
        Reading | None,
        parts("value.reference", "value.plugin"),
        parts("value.start as from", "status", "value.unconfirmed", optional=True),
    ] = None
    content: Hidden[Any] = None

    @property
    def value(self) -> Shown[Any]:
        """An age is a number here, and "62y9m" in a ruleset."""
        return self.content if isinstance(self.content, float) else self.rule.plain(self.content)

    @property
    def history(self) -> Annotated[list[dict[str, Any]], Key(shape="RuleEntry")]:
        return [self.rule.entry(value) for value in self.rule.values]


def list_rules(law: Law, search: str = "", on: date | None = None) -> RuleList:
    """The rules whose name, titles or references hold every word, whatever the accents."""
    wanted = _words(search)
    texts = {name: _words(f"{name} {r.title} {r.title_en}") for name, r in law.rules.items()}
    cited = {
        name: texts[name] + _words(" ".join(value.reference for value in rule.values))
        for name, rule in law.rules.items()
    }
    found = _matching(wanted, texts) or _matching(wanted, cited)
    suggestions = []
    if not found:
        known = {word for words in texts.values() for word in words}
        nearest = [
            (get_close_matches(word, known, n=1, cutoff=0.7) or [word])[0] for word in wanted
        ]
        suggestions = [" ".join(nearest)] if _matching(nearest, texts) else []
    return RuleList(tuple(map(law.rule, found)), on or law.known_on, tuple(suggestions))


def _matching(wanted: list[str], texts: dict[str, list[str]]) -> list[str]:
    stems = [word.removesuffix("s") if len(word) > 4 else word for word in wanted]
    return [
        name
        for name, words in texts.items()
        if all(any(word.startswith(stem) for word in words) for stem in stems)
    ]


def _words(text: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def find_rule(law: Law, name: str) -> Rule:
    """The rule of that name, or an error that offers those that may be meant."""
    if name in law.rules:
        return law.rules[name]
    listed = list_rules(law, name)
    if listed.suggestions:
        listed = list_rules(law, listed.suggestions[0])
    close = get_close_matches(name, law.rules, n=3, cutoff=0.8)
    named = sorted((rule.name for rule in listed.rules), key=lambda n: name not in n.split("."))
    meant = " or ".join(close or named[:5])
    remedy = "Search with `perenne rules list WORDS`"
    remedy = f"Did you mean {meant}? {remedy}" if meant else remedy
    raise LawError(Problem("unknown rule", remedy, field=name))


def get_rule(
    law: Law | LawChoice,
    name: str,
    on: date | None = None,
    born: date | None = None,
    keys: Sequence[Any] = (),
) -> RuleValue:
    """A rule's value on a date, by default the law's known-on date, and its history.

    `keys` walk down its tables, and `born` is the key of a table by birth date. Given a choice
    of law, only that rule is loaded.
    """
    if isinstance(law, LawChoice):
        stack = law.stack()
        rule, known_on = stack.rule(name) or find_rule(stack.law(), name), stack.known_on
    else:
        rule, known_on = find_rule(law, name), law.known_on
    if on is None and rule.index_on(known_on) is None:
        return RuleValue(rule, known_on)
    on = on or known_on
    if (index := rule.index_on(on)) is None:
        raise rule.not_on(on, known_on)
    content = rule.select(index, rule_keys(rule, keys, born))
    return RuleValue(rule, on, Reading.of(rule, index, on), content)


def rule_keys(rule: Rule, keys: Iterable[Any], born: date | None) -> list[Any]:
    found = list(map(_typed, keys))
    if born:
        message = f"{rule.name} does not depend on birth"
        require("birth_date" in rule.by, "born", message, "Leave it out")
        found.insert(rule.by.index("birth_date"), born)
    by = ", ".join(rule.by) or "nothing"
    require(len(found) <= len(rule.by), "keys", f"{rule.name} depends on {by}", "Give fewer keys")
    for key, name in zip(found, rule.by, strict=False):
        fits = isinstance(key, date) == name.endswith("date")
        require(fits, "keys", f"{key} is not a {name}", f"Give keys in this order: {by}")
    return found


def _typed(key: Any) -> Any:
    """A key typed on the command line is a text, though it may stand for a number or a date."""
    if isinstance(key, str):
        with suppress(ValueError):
            return float(key)
        with suppress(ValueError):
            return date.fromisoformat(key)
    return key
