"""From lines such as S21.G00.30.006,'15031985' to blocks of rubrics."""

import re
from collections.abc import Collection, Iterator
from datetime import date

from attrs import define, field

from perenne.core.errors import Problem
from perenne.core.files.text import decode
from perenne.readers.source import MemoryFile
from perenne.readers.table import MOST_PROBLEMS, refuse_all

_LINE = re.compile(r"^[ \t\ufeff]*(?:(S\d\d\.G\d\d\.\d\d)\.(\d{3}),'(.*)'[ \t]*|(.*))$", re.M)
REMEDY = "Export the DSN again from the payroll software"


@define
class Faults:
    """Gathers problems, and gives up on a file that is wrong as a whole."""

    problems: list[Problem] = field(factory=list)

    def add(self, problem: Problem) -> None:
        self.problems.append(problem)
        if len(self.problems) >= MOST_PROBLEMS:
            refuse_all(self.problems)


@define
class Block:
    """Reading a rubric that is wrong notes the fault, and gives None."""

    code: str
    file: str
    line: int
    faults: Faults
    rubrics: dict[int, tuple[str, int]] = field(factory=dict, repr=False)  # value and line

    def text(self, rubric: int) -> str:
        return self.rubrics[rubric][0] if rubric in self.rubrics else ""

    def fault(self, rubric: int | None, message: str) -> None:
        line = self.rubrics[rubric][1] if rubric in self.rubrics else self.line
        place = f"{self.code}.{rubric:03}" if rubric else self.code
        self.faults.add(Problem(message, REMEDY, self.file, line, place))

    def matching(self, rubric: int, pattern: str, what: str, required: bool = False) -> str | None:
        text = self.text(rubric)
        if re.fullmatch(pattern, text, re.ASCII):
            return text
        if text or required:
            self.fault(rubric, f"is not {what}" if text else f"is missing: it should be {what}")
        return None

    def amount(self, rubric: int, required: bool = False) -> float | None:
        text = self.matching(rubric, r"[-+]?\d{1,9}([.,]\d{1,6})?", "a number", required)
        return None if text is None else float(text.replace(",", "."))

    def day(self, rubric: int, required: bool = False) -> date | None:
        text = self.matching(rubric, r"\d{4}(19|20|21)\d\d", "a date as DDMMYYYY", required)
        return None if text is None else self.calendar_day(rubric, text)

    def calendar_day(self, rubric: int, text: str) -> date | None:
        try:
            return date(int(text[4:]), int(text[2:4]), int(text[:2]))
        except ValueError:
            self.fault(rubric, "is not a day of the calendar")
            return None


def blocks(file: MemoryFile, wanted: Collection[str], faults: Faults) -> Iterator[Block]:
    """A block has no end mark: the next starts when the code changes or rubrics stop rising."""
    block, last_code, last_rubric = None, "", ""
    for line, found in enumerate(_LINE.finditer(decode(file.data, file.name)), start=1):
        code, rubric, value, rest = found.groups()
        if code is None:
            if rest.strip():
                message = "is not a line of a DSN, such as S21.G00.30.006,'15031985'"
                faults.add(Problem(message, REMEDY, file.name, line))
            continue
        if code != last_code or rubric <= last_rubric:
            if block:
                yield block
            block = Block(code, file.name, line, faults) if code in wanted else None
        last_code, last_rubric = code, rubric
        if block:
            block.rubrics[int(rubric)] = value.strip(), line
    if block:
        yield block
