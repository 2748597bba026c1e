"""Which declarations count: monthly ones, as last replaced, over the last twelve months."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePath

from perenne.core.errors import InputError, Problem, some
from perenne.core.notices import Notice
from perenne.readers.dsn.declarations import Parser
from perenne.readers.dsn.files import Finder
from perenne.readers.dsn.records import Declaration, label
from perenne.readers.dsn.syntax import Faults
from perenne.readers.source import Source
from perenne.readers.table import refuse_all

_OTHERS = "Files that are not DSN are not read: {count}."
_CUT = "{file} has no closing block (S90). If it was cut short, people are missing."
_EVENTS = "DSN that report an event rather than a month are not used: {count}."
_REPLACED = "DSN that another repeats or replaces are not used: {count}."
_OLD = "DSN from before {month} are not used: {count}."
_TESTS = "DSN marked as tests are used: {count}."
_FRACTION = "The DSN of {siret} lacks a fraction for {months}, so people may be missing."
_GAPS = "The DSN of {siret} is missing for {months}. Pay is averaged over the other months."


def read_declarations(sources: Sequence[Source]) -> tuple[list[Declaration], list[Notice]]:
    """In order of month, then of establishment, whatever the order of the files."""
    finder, faults, found, notices = Finder(), Faults(), [], []
    for source in sources:
        for file in finder.find(source):
            parser = Parser(file, faults)
            found += parser.declarations
            if not parser.is_closed:
                notices.append(Notice(_CUT, {"file": PurePath(file.name).name}))
    refuse_all(faults.problems)
    monthly = [declaration for declaration in found if declaration.is_monthly]
    if not monthly:
        remedy = "Give monthly declarations (S20.G00.05.001 is 01); name a table by its own path"
        raise InputError(Problem("holds no monthly DSN", remedy, some(sources)))

    versions = defaultdict(list)
    for declaration in monthly:
        versions[declaration.month, declaration.siret, declaration.fraction].append(declaration)
    final = [_final(versions[key]) for key in sorted(versions)]
    first = final[-1].month - 11
    kept = [declaration for declaration in final if declaration.month >= first]
    counts = {
        _OTHERS: finder.others,
        _EVENTS: len(found) - len(monthly),
        _REPLACED: len(monthly) - len(final),
        _TESTS: sum(declaration.is_test for declaration in kept),
    }
    notices += [
        Notice(template, {"count": count}, is_note=template in (_EVENTS, _REPLACED))
        for template, count in counts.items()
        if count
    ]
    if len(kept) < len(final):
        values = {"month": label(first), "count": len(final) - len(kept)}
        notices.append(Notice(_OLD, values, is_note=True))
    return kept, notices + _gaps(kept)


def _final(versions: list[Declaration]) -> Declaration:
    def rank(declaration: Declaration) -> tuple[object, ...]:
        order = declaration.rank if declaration.is_replacement or declaration.is_test else ()
        return not declaration.is_test, declaration.is_replacement, order

    *others, last = sorted(versions, key=rank)
    for other in others:
        # Within a file, the later of two replacements is the one further down.
        is_ordered = last.is_replacement and other.file == last.file
        if rank(other) == rank(last) and other.people != last.people and not is_ordered:
            message = (
                f"declares {label(last.month)} for the same establishment as line {other.line} "
                f"of {other.file}, differently, and neither replaces the other"
            )
            raise InputError(Problem(message, "Keep the right one", last.file, last.line))
    return last


def _gaps(declarations: list[Declaration]) -> list[Notice]:
    months: dict[str, dict[int, list[Declaration]]] = defaultdict(lambda: defaultdict(list))
    for declaration in declarations:
        months[declaration.siret][declaration.month].append(declaration)
    notices = []
    for siret, own in months.items():
        partial = [month for month, parts in own.items() if len(parts) < parts[0].fractions]
        missing = [m for m in range(min(own), declarations[-1].month + 1) if m not in own]
        for template, listed in ((_FRACTION, partial), (_GAPS, missing)):
            if listed:
                values = {"siret": siret, "months": ", ".join(map(label, listed))}
                notices.append(Notice(template, values))
    return notices
