"""Following each person from month to month and from one establishment to another."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from attrs import evolve, frozen

from perenne.readers.dsn.records import Contract, Declaration, Month, Person, first_of


@frozen(eq=False)
class History:
    """Each time that one person is declared, earliest first."""

    entries: list[tuple[Declaration, Person]]

    @property
    def months(self) -> list[Month]:
        return sorted({declaration.month for declaration, _ in self.entries})

    def of(self, month: Month) -> list[Person]:
        return [person for declaration, person in self.entries if declaration.month == month]

    def running(self) -> list[tuple[Contract, Declaration, Person]]:
        """The contracts of the person's last month that go on after it."""
        last = self.entries[-1][0].month
        ends: dict[tuple[str, str, date], date | None] = {}
        running = []
        for declaration, person in self.entries:
            for contract in person.contracts:
                key = declaration.nic, contract.number, contract.start
                # A leaver may be declared again for a late payment, without the end repeated.
                ends[key] = None if contract.is_reopened else contract.end or ends.get(key)
                end = ends[key]
                if declaration.month == last and (end is None or end >= first_of(last + 1)):
                    running.append((evolve(contract, end=end), declaration, person))
        return running


def histories(declarations: Sequence[Declaration]) -> list[History]:
    """Within a company, entries that share a NIR, present or former, are one person.

    So are those of an establishment that share a matricule and a birth date.
    """
    parents: dict[object, object] = {}

    def root(key: object) -> object:
        while (parent := parents.setdefault(key, key)) != key:
            key = parent
        return key

    entries = []
    for declaration in declarations:
        for person in declaration.people:
            keys: list[object] = [(declaration.siren, key) for key in person.keys]
            if person.matricule or not keys:
                keys.append((declaration.siret, person.matricule or id(person), person.birth_date))
            for key in keys[1:]:
                parents[root(key)] = root(keys[0])
            entries.append((keys[0], declaration, person))
    people = defaultdict(list)
    for key, declaration, person in entries:
        people[root(key)].append((declaration, person))
    return [History(found) for found in people.values()]
