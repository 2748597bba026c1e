"""From the blocks of a file to its declarations."""

import re
from collections.abc import Callable
from datetime import date, timedelta

from perenne.core.errors import Problem
from perenne.core.files.text import unaccented
from perenne.readers.cells import holds_nir, plain
from perenne.readers.dsn.records import Amount, Contract, Declaration, Person, first_of, month_of
from perenne.readers.dsn.syntax import REMEDY, Block, Faults, blocks
from perenne.readers.source import MemoryFile

GROSS, AS_IF_PRESENT, BASE = "001", "003", "010"
# Types of S21.G00.52 that are paid now and then, and counted in gross pay.
_ONE_OFF = {
    *("026", "027", "028"),  # bonuses
    *("025", "029", "030"),  # RTT and CET days paid out
    *("011", "012", "020", "023"),  # end of a CDD or a mission, untaken leave, unworked notice
}
_IN_TRAINING = ("61", "64", "65", "81")  # S21.G00.40.008: professionnalisation and apprenticeship
_SEXES = {"1": "M", "2": "F"}
_UNREAD = date(1900, 1, 1)  # stands for a date whose fault is noted, so is never used


class Parser:
    """Each block belongs to the last declaration, person and contract that were opened."""

    def __init__(self, file: MemoryFile, faults: Faults) -> None:
        self.declarations: list[Declaration] = []
        self.is_closed = self._is_test = False
        self._person: Person | None = None
        readers: dict[str, Callable[[Block, Person], None]] = {
            "S21.G00.31": self._former_identity,
            "S21.G00.40": self._contract,
            "S21.G00.51": self._pay,
            "S21.G00.52": self._bonus,
            "S21.G00.60": self._absence,
            "S21.G00.62": self._end,
            "S21.G00.65": self._absence,
            "S21.G00.86": self._seniority,
        }
        frame = {"S10.G00.00", "S20.G00.05", "S21.G00.06", "S21.G00.11", "S21.G00.30", "S90.G00.90"}
        for block in blocks(file, frame | readers.keys(), faults):
            self.is_closed = block.code == "S90.G00.90"
            if block.code in frame:
                self._open(block)
            elif self._person:
                readers[block.code](block, self._person)
            elif not self.declarations or self.declarations[-1].is_monthly:
                block.fault(None, "belongs to nobody: no block S21.G00.30 comes before it")
        if not self.declarations:
            faults.add(Problem("holds no declaration (S20.G00.05)", REMEDY, file.name, 1))
        for declaration in self.declarations:
            for person in declaration.people:
                for fault in _lacks(person):
                    faults.add(Problem(fault, REMEDY, file.name, person.line))

    def _open(self, block: Block) -> None:
        self._person = None
        if block.code == "S10.G00.00":
            self._is_test = block.text(5) == "01"
        elif block.code == "S20.G00.05":
            self.declarations.append(self._declaration(block))
        elif self.declarations and self.declarations[-1].is_monthly:
            declaration = self.declarations[-1]
            if block.code == "S21.G00.06":
                declaration.siren = block.matching(1, r"\d{9}", "a SIREN", required=True) or ""
            elif block.code == "S21.G00.11":
                nic = block.matching(1, r"\d{5}", "an establishment's NIC", required=True)
                declaration.nic = declaration.nic or nic or ""
            elif block.code == "S21.G00.30":
                self._person = _person(block)
                declaration.people.append(self._person)
        elif not self.declarations and block.code == "S21.G00.30":
            block.fault(None, "comes before any declaration (S20.G00.05)")

    def _declaration(self, block: Block) -> Declaration:
        is_monthly = block.matching(1, r"\d\d", "a declaration's nature", required=True) == "01"
        fraction, order = re.fullmatch(r"([1-9])([1-9])", block.text(3)), block.text(4)
        return Declaration(
            block.file,
            block.line,
            is_monthly,
            self._is_test,
            is_replacement=block.text(2) in ("03", "04", "05"),
            month=month_of(block.day(5, required=is_monthly) or _UNREAD),
            fraction=int(fraction[1]) if fraction else 1,
            fractions=int(fraction[2]) if fraction else 1,
            rank=(block.day(7) or _UNREAD, int(order) if re.fullmatch(r"\d{1,20}", order) else 0),
        )

    @property
    def _month(self) -> int:
        return self.declarations[-1].month

    def _former_identity(self, block: Block, person: Person) -> None:
        if block.text(8):
            person.keys.append(block.text(8)[:13].upper())

    def _contract(self, block: Block, person: Person) -> None:
        reference, own = block.amount(12), block.amount(13)
        time = own / reference if own and reference and min(own, reference) > 0 else None
        person.contracts.append(
            Contract(
                number=block.text(9),
                start=block.day(1, required=True) or _UNREAD,
                status=block.matching(2, r"\d\d", "a status code") or "",
                pension_status=block.text(3),
                nature=block.text(7),
                working_time=time or (1.0 if block.text(14) == "10" else None),
                line=block.line,
                is_apprentice=block.text(8) in _IN_TRAINING,
            )
        )

    def _pay(self, block: Block, person: Person) -> None:
        kind = block.matching(11, r"\d{3}", "a type of pay", required=True)
        if kind in (GROSS, AS_IF_PRESENT, BASE):
            end = block.day(2) or block.day(1)
            month = min(month_of(end), self._month) if end else self._month
            euros = block.amount(13, required=True) or 0.0
            person.pay.append(Amount(_number(block.text(10), person), kind, month, euros))

    def _bonus(self, block: Block, person: Person) -> None:
        if (kind := block.text(1)) in _ONE_OFF:
            euros = block.amount(2, required=True) or 0.0
            person.bonuses.append(Amount(_number(block.text(6), person), kind, self._month, euros))

    def _absence(self, block: Block, person: Person) -> None:
        """A suspension, or a sick leave, which may also give the day of return."""
        back = block.day(10) if block.code == "S21.G00.60" else None
        last_day = back - timedelta(1) if back else block.day(3)
        if person.contracts and (last_day is None or month_of(last_day) >= self._month):
            person.contracts[-1].is_absent = True

    def _end(self, block: Block, person: Person) -> None:
        if not person.contracts:
            block.fault(None, "ends no contract: no block S21.G00.40 comes before it")
        elif block.text(2) == "099":
            person.contracts[-1].is_reopened = True
        else:
            person.contracts[-1].end = block.day(1, required=True)

    def _seniority(self, block: Block, person: Person) -> None:
        """That in the company, counted at the end of the month."""
        days_in_unit = {"01": 1, "02": 31, "03": 366}.get(block.text(2))
        if block.text(1) != "07" or not days_in_unit:
            return
        count = round(block.amount(3) or 0)
        if not 0 <= count * days_in_unit < 100 * 366:
            block.fault(3, "is not a length of service")
        elif count and days_in_unit == 1:
            person.seniority_date = first_of(self._month + 1) - timedelta(count)
        elif count:
            person.seniority_date = first_of(self._month + 1 - count * (days_in_unit // 30))


def _number(given: str, person: Person) -> str:
    """A contract's number, which some software omits for people who have only one."""
    return given or (person.contracts[0].number if person.contracts else "")


def _person(block: Block) -> Person:
    nir = (block.matching(1, r"\d{6}[\dABab]\d{6}(\d\d)?", "a NIR") or "")[:13].upper()
    keys = [key for key in (nir, block.text(20)) if key]
    if not (block.text(1) or keys or block.text(19)):
        block.fault(1, "is missing, and no other number identifies the person")
    sex = _SEXES.get(block.text(5).removeprefix("0") or "".join(keys)[:1])
    if sex is None:
        block.fault(5, "does not give the sex (01 or 02), nor does a NIR")
    born = block.matching(6, r"\d{4}(19|20)\d\d", "a birth date as DDMMYYYY", required=True)
    # 99 stands for a day or a month that nobody knows.
    exact = born and re.sub(r"^99", "15", re.sub(r"^..99", "0107", born))
    birth_date = (block.calendar_day(6, exact) if exact else None) or _UNREAD
    return Person(keys, _matricule(block, keys), sex or "", birth_date, exact != born, block.line)


def _matricule(block: Block, keys: list[str]) -> str:
    """Nothing, if the employer made it from the NIR or the name."""
    matricule = block.text(19)[:60]
    bare, words = plain(matricule), re.findall("[a-z]{2,}", unaccented(matricule))
    names = re.findall("[a-z]{2,}", unaccented(" ".join(map(block.text, (2, 3, 4)))))
    is_name = any(name in words or (len(name) > 3 and name in bare) for name in names)
    is_nir = holds_nir(matricule) or any(len(key) > 10 and key.lower() in bare for key in keys)
    return "" if is_name or is_nir else matricule


def _lacks(person: Person) -> list[str]:
    if not person.contracts:
        return ["this person has no contract (S21.G00.40)"]
    is_due = any(not (c.is_absent or c.end or c.nature == "29") for c in person.contracts)
    if is_due and not any(amount.kind == GROSS for amount in person.pay):
        return ["this person has no gross pay (S21.G00.51 of type 001)"]
    return []
