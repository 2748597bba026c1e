"""An abondement in words, for the chapter on the plan."""

from collections.abc import Iterable, Iterator
from math import inf

from perenne.core.model.abondement import IN_YEARS, PAY, Abondement, Line, Range
from perenne.core.model.amounts import Amount, InPass
from perenne.wording.language import Language


def abondement_terms(terms: Abondement, say: Language) -> Iterator[tuple[str, str]]:
    """Rows of a table: one for each line, then one for all that holds of the whole."""
    for rank, line in enumerate(terms.lines, 1):
        ranges = [_range(name, ends, say) for name, ends in line.when.items()]
        parts = [say("staff.when", ranges=say("staff.and").join(ranges))] if ranges else []
        parts += list(_rates(line, say)) or [say("staff.no_match")]
        parts += [*_limits(line, say), _sources(line.applies_to or terms.applies_to, say)]
        yield say("staff.line", rank=rank), " ".join(parts)
    parts = list(_rates(terms, say))
    sources = [_sources(terms.applies_to, say)] if parts else []
    limits = list(_limits(terms, say)) if parts or terms.lines else []
    if terms.lines:
        parts = [say("staff.first_line"), *[say("staff.otherwise")] * bool(parts), *parts, *sources]
        parts += [say("staff.all_lines"), *limits] if limits else []
    else:
        parts += limits + sources * (terms.applies_to != ("voluntary",))
    for key in ("unilateral", "seed"):
        if given := getattr(terms, key):
            parts.append(say(f"staff.{key}", amount=amount(given, say)))
    if parts:
        parts += _conditions(terms, say)
    yield say.label("abondement"), " ".join(parts) or say("staff.none")


def amount(given: Amount, say: Language, unit: str = "cents") -> str:
    if isinstance(given, InPass):
        return say("staff.share_of_pass" if given.pass_ < 1 else "staff.in_pass", times=given.pass_)
    return say.show(given, unit)


def _rates(terms: Line | Abondement, say: Language) -> Iterator[str]:
    for tier in terms.tiers:
        yield say("staff.tier", match=tier.match, up_to=amount(tier.up_to, say, "euros"))
    if terms.match:
        yield say("staff.beyond" if terms.tiers else "staff.match", match=terms.match)
    if terms.per_day:
        yield say("staff.per_day", amount=amount(terms.per_day, say))


def _limits(terms: Line | Abondement, say: Language) -> Iterator[str]:
    limits = {"floor": terms.floor or None, "cap": terms.cap, "shared_cap": terms.shared_cap}
    for key, given in limits.items():
        if given is not None:
            yield say(f"staff.{key}", amount=amount(given, say))


def _conditions(terms: Abondement, say: Language) -> Iterator[str]:
    if terms.budget is not None:
        yield say("staff.budget", amount=amount(terms.budget, say, "euros"))
    if not terms.indexed:
        yield say("staff.fixed")
    if terms.categories is not None:
        yield say("staff.only", categories=", ".join(terms.categories))
    if terms.seniority_months:
        yield say("staff.seniority", months=terms.seniority_months)


def _sources(sources: Iterable[str], say: Language) -> str:
    names = (say("staff.voluntary") if name == "voluntary" else say.term(name) for name in sources)
    return say("staff.applies_to", sources=", ".join(names))


def _range(name: str, ends: Range, say: Language) -> str:
    def write(end: Amount) -> str:
        if name in PAY or isinstance(end, InPass):
            return amount(end, say, "euros")
        return say("staff.years", years=end) if name in IN_YEARS else say.show(end, "number")

    is_ours = name in (*IN_YEARS, *PAY)
    what = say(f"staff.of_{PAY[0] if name in PAY else name}") if is_ours else name
    has_low, has_high = ends[0] != -inf and not (is_ours and not ends[0]), ends[1] != inf
    key = "range" if has_low and has_high else "range_below" if has_high else "range_from"
    return say(f"staff.{key}", what=what, low=write(ends[0]), high=write(ends[1]))
