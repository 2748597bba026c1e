"""How much one request may ask for. Each limit is checked before the work that it guards."""

from contextlib import AbstractContextManager

from attrs import frozen

from perenne.core.errors import Problem
from perenne.readers.limits import TooLargeError, lowered
from perenne.studies.inputs.study import Study

SETTINGS_BYTES = 2**18
UPLOAD_SECONDS = 120
_OFFER = 20  # each fund and asset is simulated, and each grid is a study of its own
_STARTS_PER_PERSON = 20  # how much more a ladder of start dates weighs than one pension
_UNZIPPED_PER_BYTE = 8
_CELLS_PER_PERSON = 250


@frozen
class Limits:
    workers: int = 2  # requests computed at once
    queue: int = 16  # requests that may wait for a worker
    body_bytes: int = 32 * 2**20
    people: int = 20_000
    scenarios: int = 10_000

    def while_reading(self) -> AbstractContextManager[None]:
        """A small upload can unpack to a huge one, so the readers' own limits are lowered."""
        return lowered(
            {
                "people": self.people,
                "bytes once unzipped": _UNZIPPED_PER_BYTE * self.body_bytes,
                "cells in a sheet": max(_CELLS_PER_PERSON * self.people, 10**6),
            }
        )

    def check_study(self, study: Study) -> None:
        check(len(study.workforce), self.people, "people", "study.workforce")
        check(len(study.plan.funds), _OFFER, "funds", "study.funds")
        check(len(study.plan.grids), _OFFER, "grids", "study.grids")
        check(len(study.assumptions.assets), _OFFER, "assets", "study.assumptions.assets")

    def check_scenarios(self, study: Study) -> None:
        check(
            study.assumptions.scenarios, self.scenarios, "scenarios", "study.assumptions.scenarios"
        )

    def check_starts(self, people: int) -> None:
        check(people, max(self.people // _STARTS_PER_PERSON, 1), "people", "starts")


def check(count: int, most: int, unit: str, field: str) -> None:
    if count > most:
        message = f"is over this server's limit of {most:,} {unit}"
        raise TooLargeError(Problem(message, "Ask for less, or use the command line", field=field))
