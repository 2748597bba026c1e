"""Counting quarters of insurance, up to any month."""

from collections.abc import Collection, Mapping
from functools import cached_property

import numpy as np
from attrs import evolve, field, frozen

from perenne.core.arrays import Floats, Ints, round_down
from perenne.core.dates import Months

NOT_FIXED = 10_000  # a required duration that the law of the day had left open cannot be met


@frozen(eq=False)
class Source:
    """Quarters from one source in each year (people × years).

    They build up over `months`, or count from January when that is not given.
    """

    earned: Floats
    months: Floats | None = None

    def after(self, cells: tuple[Ints, Ints], elapsed: Ints) -> Floats:
        """The whole quarters earned `elapsed` months into the years of `cells`."""
        earned = self.earned[cells]
        if self.months is not None:
            months = self.months[cells]
            earned = earned * np.minimum(elapsed / np.where(months > 0, months, 12), 1)
        return round_down(earned)


@frozen(eq=False)
class Tally:
    """Quarters from several sources. A year never holds more than its elapsed calendar quarters.

    `opening` corrects the count so that it agrees with a career statement.
    """

    years: Ints
    sources: tuple[Source, ...]
    opening: Ints | int = 0

    def plus(self, *sources: Source) -> "Tally":
        return evolve(self, sources=self.sources + sources) if sources else self

    @cached_property
    def yearly(self) -> Ints:
        whole = sum(round_down(source.earned) for source in self.sources)
        return np.minimum(whole, 4).astype(np.int64)

    @cached_property
    def running(self) -> Ints:
        """Quarters before each year, and in a last column after all of them; without `opening`."""
        running = np.zeros((len(self.yearly), len(self.years) + 1), dtype=np.int64)
        np.cumsum(self.yearly, axis=1, out=running[:, 1:])
        return running

    def before(self, month: Months) -> Ints:
        """Quarters up to the end of the last calendar quarter before each person's `month`."""
        year, elapsed = np.divmod(month, 12)
        column = year - self.years[0]
        rows = np.arange(len(month))
        whole_years = np.minimum(np.maximum(column, 0), len(self.years))  # np.clip is slower
        cells = rows, np.minimum(whole_years, len(self.years) - 1)
        earned = sum(source.after(cells, elapsed) for source in self.sources)
        this_year = np.minimum(earned, elapsed // 3).astype(np.int64) * (cells[1] == column)
        past = self.running[rows, whole_years]
        count: Ints = np.maximum(past + this_year + self.opening, 0)
        return count


@frozen(eq=False)
class Quarters:
    """Quarters contributed on pay, and those credited, by kind.

    `other_credited` are those that a career statement shows without their year or kind.
    """

    contributed: Tally
    credited: Mapping[str, Source] = field(factory=dict)
    other_credited: Ints | None = None

    @cached_property
    def validated(self) -> Tally:
        tally = self.contributed.plus(*self.credited.values())
        if self.other_credited is None:
            return tally
        return evolve(tally, opening=tally.opening + self.other_credited)

    @cached_property
    def layers(self) -> dict[str, Tally]:
        """For each kind, the contributed quarters with the credited ones up to that kind."""
        layers, tally = {}, self.contributed
        for kind, source in self.credited.items():
            layers[kind] = tally = tally.plus(source)
        return layers

    def corrected(self, contributed: Ints, credited: Ints) -> "Quarters":
        """With so many more quarters of each sort from the outset."""
        return Quarters(evolve(self.contributed, opening=contributed), self.credited, credited)


def together(schemes: Collection[Quarters]) -> Quarters:
    """The quarters of all schemes: still at most four a year."""
    first, *others = schemes
    tally = first.contributed.plus(*(s for other in others for s in other.contributed.sources))
    credited = {kind: source for scheme in schemes for kind, source in scheme.credited.items()}
    return Quarters(tally, credited) if others else first
