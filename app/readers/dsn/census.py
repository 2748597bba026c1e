"""The staff at the end of the last month declared."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np

from perenne.core.errors import Problem, some
from perenne.core.notices import Notice, merge
from perenne.readers.categories import category
from perenne.readers.cells import without_nir
from perenne.readers.dsn.histories import History, histories
from perenne.readers.dsn.pay import years_pay
from perenne.readers.dsn.records import Contract, Declaration, Person, label, month_of
from perenne.readers.dsn.selection import read_declarations
from perenne.readers.dsn.syntax import Faults
from perenne.readers.reading import ReadingOptions, setting
from perenne.readers.source import Source
from perenne.readers.staff import Staff
from perenne.readers.table import refuse_all

_CATEGORIES = {"03": "dirigeant", "04": "cadre"} | dict.fromkeys(("05", "06", "07"), "non-cadre")
_PENSION_STATUSES = {"01": "cadre", "02": "cadre", "04": "non-cadre"}
_INTERNSHIP, _OFFICER = "29", "80"
# Each column's type, and where it comes from.
_COLUMNS: dict[str, tuple[Any, str]] = {
    "id": (str, "S21.G00.30.019"),
    "birth_date": ("datetime64[D]", "S21.G00.30.006"),
    "sex": (str, "S21.G00.30.005, or the NIR's first digit"),
    "category": (str, "S21.G00.40.002"),
    "pension_status": (str, "S21.G00.40.003"),
    "salary": (float, "S21.G00.51.013 of type 001"),
    "hire_date": ("datetime64[D]", "S21.G00.86.003, or S21.G00.40.001"),
    "working_time": (float, "S21.G00.40.013 over S21.G00.40.012"),
    "apprentice": (float, "S21.G00.40.008"),
    "officer": (float, "S21.G00.40.007"),
}
_DETAILS = {"pay_method": str, "declared_gross": float, "declared_bonuses": float}

_ESTIMATE = (
    "Pay is estimated from the DSN of {month} alone. "
    "It leaves out bonuses and any thirteenth month: give twelve months for the true figure."
)
_FEW = "Pay is estimated from the DSN of {count} months, and misses the bonuses of the others."
_STALE = "The last DSN is that of {month}, over a year before {date}. Pay is not revalued."
_LEFT = "People whose contracts have ended are left out."
_GONE = "People who are no longer declared, though no contract was ended, are left out."
_INTERNS = "Interns are left out, as they are not employees."
_UNPAID = "People with no pay in the months declared are left out."
_ABSENT = "Pay may be lower than usual for people who were on leave."
_VAGUE = "Where the DSN lacks the day or month of birth, the middle of the month or year is taken."
_NO_MATRICULE = "People whose matricule is missing, or shows who they are, are numbered instead."
_SHARED = "Where people share a matricule, their establishment's SIRET is put before it."


def read_dsn(sources: Sequence[Source], on: date, reading: ReadingOptions) -> Staff:
    declarations, notices = read_declarations(sources)
    months = sorted({declaration.month for declaration in declarations})
    closing: dict[str, list[Declaration]] = defaultdict(list)
    for declaration in declarations:
        parts = closing[declaration.siret]
        parts[:] = [*(part for part in parts if part.month == declaration.month), declaration]

    people = histories(declarations)
    rows, places, faults, words = [], [], Faults(), {}
    for (name, remark), history in zip(_ids(people), people, strict=True):
        running = history.running()
        jobs = [job for job in running if job[0].nature != _INTERNSHIP]
        pay = years_pay(history, is_one_month=len(months) == 1)
        reasons = {
            _LEFT: not running,
            _GONE: not any(_is_latest(d, closing[d.siret]) for _, d, _ in running),
            _INTERNS: not jobs,
            _UNPAID: pay.salary <= 0,
        }
        if reason := next((reason for reason, holds in reasons.items() if holds), None):
            notices.append(Notice(reason, people=(name,), is_note=reason in (_LEFT, _INTERNS)))
            continue
        main, declaration, person = max(jobs, key=_importance)
        times = [contract.working_time or np.nan for contract, _, _ in jobs]
        group = _category(main, declaration, reading, faults)
        words[f"status {main.status}"] = group
        starts = [c.start for _, entry in history.entries for c in entry.contracts]
        stated = (entry.seniority_date for _, entry in reversed(history.entries))
        rows.append(
            {
                "id": name,
                "birth_date": person.birth_date,
                "sex": person.sex,
                "category": group,
                "pension_status": _PENSION_STATUSES.get(main.pension_status, ""),
                "salary": pay.salary,
                "hire_date": next(filter(None, stated), min(starts)),
                "working_time": np.minimum(sum(times), 1),
                "apprentice": main.is_apprentice,
                "officer": all(contract.nature == _OFFICER for contract, _, _ in jobs),
                "pay_method": pay.method,
                "declared_gross": pay.gross,
                "declared_bonuses": pay.bonuses,
            }
        )
        places.append((declaration.file, person.line))
        remarks = (remark, _ABSENT * pay.is_lowered, _VAGUE * person.is_birth_vague)
        notices += [Notice(template, people=(name,)) for template in remarks if template]
    refuse_all(faults.problems)

    methods = Counter(str(row["pay_method"]) for row in rows)
    period = " to ".join(dict.fromkeys((label(months[0]), label(months[-1]))))
    return Staff(
        without_nir(some(sources)),
        places,
        {n: np.array([row[n] for row in rows], kind) for n, (kind, _) in _COLUMNS.items()},
        (*_caveats(months, on), *merge(notices)),
        origins={name: rubric for name, (_, rubric) in _COLUMNS.items()},
        categories=dict(sorted(words.items())),
        pay=f"DSN of {period}: " + "; ".join(f"{m} ({n:,})" for m, n in methods.most_common()),
        left_out=len(people) - len(rows),
        details={n: np.array([row[n] for row in rows], kind) for n, kind in _DETAILS.items()},
    )


def _is_latest(declaration: Declaration, closing: list[Declaration]) -> bool:
    """Whether it is of its establishment's last month, or of a fraction that this month lacks."""
    is_lacking = declaration.fraction not in (part.fraction for part in closing)
    return declaration in closing or (is_lacking and len(closing) < closing[0].fractions)


def _importance(job: tuple[Contract, Declaration, Person]) -> tuple[float, float, date]:
    contract, _, person = job
    pay = max((a.euros for a in person.pay if a.contract == contract.number), default=0)
    return contract.working_time or 0, pay, contract.start


def _category(
    contract: Contract, declaration: Declaration, reading: ReadingOptions, faults: Faults
) -> str:
    if said := reading.categories.get(contract.status):
        return category(said, {})
    if contract.nature == _OFFICER:
        return "dirigeant"
    found = _CATEGORIES.get(contract.status) or _PENSION_STATUSES.get(contract.pension_status)
    if not found:
        message = "this contract's status says neither cadre nor non-cadre"
        remedy = f"Correct it, or {setting('categories', {contract.status: 'non-cadre'})}"
        faults.add(Problem(message, remedy, declaration.file, contract.line, "S21.G00.40.002"))
    return found or ""


def _ids(people: list[History]) -> list[tuple[str, str]]:
    """Each person's id, with a warning if it is not their latest matricule as it stands."""
    own = [next((p.matricule for _, p in reversed(h.entries) if p.matricule), "") for h in people]
    # A matricule may pass from a leaver to a newcomer, who then keeps it as it is.
    stays = [bool(history.running()) for history in people]
    holders = Counter(name for name, does in zip(own, stays, strict=True) if does)
    ids, taken = [], Counter[str]()
    for rank, (name, history) in enumerate(zip(own, people, strict=True), start=1):
        remark = ""
        if not name:
            name, remark = f"dsn-{rank}", _NO_MATRICULE
        elif holders[name] > 1:
            name, remark = f"{history.entries[-1][0].siret}-{name}", _SHARED
        taken[name] += stays[rank - 1]
        ids.append((f"{name}-{taken[name]}" if taken[name] > 1 else name, remark))
    return ids


def _caveats(months: list[int], on: date) -> list[Notice]:
    notices = []
    if len(months) == 1:
        notices.append(Notice(_ESTIMATE, {"month": label(months[0])}))
    elif len(months) < 12:
        notices.append(Notice(_FEW, {"count": len(months)}))
    if month_of(on) - months[-1] > 12:
        notices.append(Notice(_STALE, {"month": label(months[-1]), "date": on}))
    return notices
