"""A study: a workforce, a plan and assumptions, on a date."""

import datetime
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from attrs import field, frozen

from perenne.core.actuarial.markets import Scenarios
from perenne.core.actuarial.mortality import MortalityTable
from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.dates import add_years, require_plausible
from perenne.core.errors import InputError, require, suggest
from perenne.core.files.toml_file import TomlFile, undotted
from perenne.core.model.by_category import OTHERS, each
from perenne.core.model.contributions import Payroll
from perenne.core.model.employer import Employer
from perenne.core.model.grid import choice_of_grids, grids_named
from perenne.core.model.income import AGREED_RATES
from perenne.core.model.liabilities import Promises
from perenne.core.model.plan import Plan
from perenne.core.model.workforce import STATUS_OF_CATEGORY, WORKING_AGES, Workforce
from perenne.core.notices import Notice
from perenne.core.typecheck import checked
from perenne.studies.inputs.assumptions import Assumptions, Sources
from perenne.studies.inputs.averages import Averages
from perenne.studies.inputs.defaults import LATEST_FORMAT, UNSAID, Format, bundled, of_format
from perenne.studies.inputs.goal import Goal
from perenne.studies.inputs.slips import with_slips
from perenne.studies.inputs.staff_terms import require_columns


@checked
@frozen(eq=False)
class Study:
    """A company and its plan on a date. What is left out takes the latest format's defaults.

    `read_study` fills in the fields after `goal`. Of those, only `promises` is for giving by hand.
    """

    date: datetime.date
    workforce: Workforce
    plan: Plan = field(factory=Plan)
    assumptions: Assumptions = UNSAID
    employer: Employer = field(factory=Employer)
    goal: Goal = field(factory=Goal)
    defaulted: Mapping[str, str] | Sources = field(factory=Sources)  # follows `assumptions`
    notices: tuple[Notice, ...] = ()  # from reading the files, and of likely slips
    inputs: tuple[Path, ...] = ()  # the files read, which no output may replace
    own_table: MortalityTable | None = None  # prices annuities, if the plan names a file
    promises: Promises | None = None  # what the employer owes besides the plan
    averages: Averages | None = None  # what the workforce was rebuilt from, if it is not real
    own_scenarios: Scenarios | None = None  # if the market assumed is a file
    format: Format = LATEST_FORMAT
    _of_hires: bool = field(default=False, kw_only=True, repr=False)

    def __attrs_post_init__(self) -> None:
        if self.assumptions is UNSAID:
            object.__setattr__(self, "assumptions", Assumptions().under(self.format))
        if isinstance(self.defaulted, Sources):
            object.__setattr__(self, "defaulted", self.assumptions.sources)
        require_plausible(self.date, "date")
        people = self.workforce
        people.refuse(np.isnan(people.salary), "salary", "is missing", "Give gross pay for a year")
        age, (youngest, oldest) = people.age_in_months(self.date) // 12, WORKING_AGES
        fault = f"gives an age outside {youngest} to {oldest} on {self.date}"
        people.refuse((age < youngest) | (age > oldest), "birth_date", fault, "Check the year")
        categories = set(np.unique(people.category).tolist())
        self.assumptions.require_for(categories)
        known = {*STATUS_OF_CATEGORY, *categories}
        named = {f"plan.{key}": names for key, names in self.plan.categories.items()}
        for key in AGREED_RATES:
            if isinstance(rates := getattr(self.employer, key), Mapping):
                named[f"employer.{key}"] = rates.keys() - {OTHERS}
        for key, names in named.items():
            for name in sorted(names):
                message = f"nobody has the category {name!r}"
                require(name in known, key, message, suggest(name, known))
        if not self.is_made_up:
            require_columns(self.plan, people)
        choices = choice_of_grids(self.plan.grids)
        people.refuse(self.grids == "", "grid", "is not one of the plan's", choices)
        assets = self.assumptions.assets
        for name in self.assets:
            message = f"a fund holds {name!r}, which is not an asset"
            remedy = f"{suggest(name, assets)}, or add [assumptions.assets.{name}]"
            if self.own_scenarios:
                remedy = f"Add a column for it to {self.own_scenarios.file}"
            require(name in assets, "funds", message, remedy)
        terms = self.plan, self.assumptions, self.goal
        notices = with_slips(self.notices, *terms, people, categories, self.is_made_up)
        object.__setattr__(self, "notices", tuple(notices))

    @property
    def is_made_up(self) -> bool:
        """Whether its people stand for others, and so have none of a census's columns."""
        return self._of_hires or self.averages is not None

    @property
    def saving_rates(self) -> Floats:
        """The share of pay that each employee pays in: their own, or else a saver's."""
        people, assumed = self.workforce, self.assumptions
        own = people.numbers("payment_voluntary") / people.salary
        rate = each(assumed.voluntary_rate, people)
        return np.where(
            np.isnan(own), rate + each(assumed.voluntary_amount, people) / people.salary, own
        )

    @property
    def has_own_saving(self) -> Mask:
        """Those whose voluntary payment the census gives."""
        return ~np.isnan(self.workforce.numbers("payment_voluntary"))

    @property
    def staff(self) -> Workforce:
        """The workforce, with the facts that the employer gives for all."""
        return self.employer.staff(self.workforce)

    @property
    def grids(self) -> Texts:
        """The grid that each employee follows: that of the census, or else the default."""
        if "grid" not in self.workforce.facts:
            return np.full(len(self.workforce), self.plan.default_grid)
        said = self.workforce.texts("grid")
        return np.where(said == "", self.plan.default_grid, grids_named(said, self.plan.grids))

    @property
    def funds(self) -> list[str]:
        """Those of the default grid, and of any other that someone follows."""
        own = np.unique(self.grids).tolist() if "grid" in self.workforce.facts else []
        grids = [self.plan.grid, *(self.plan.grids[name] for name in own)]
        return sorted({fund for grid in grids for fund in grid.funds})

    @property
    def assets(self) -> list[str]:
        return sorted({asset for name in self.funds for asset in self.plan.funds[name].mix})

    def placed(self, error: InputError) -> InputError:
        """A fault in one of its keys that only the law could show, with its line in the file."""
        if not (self.inputs and self.inputs[0].suffix == ".toml" and self.inputs[0].is_file()):
            return error
        file, (fault,) = TomlFile.read(self.inputs[0]), error.problems
        return InputError(file.problem(undotted(fault.field), fault.message, fault.remedy))

    def payroll(self, pay: Floats) -> Payroll:
        """The coming plan years, given everyone's pay in each: people × years."""
        years, people = range(pay.shape[1]), self.staff
        if self.is_made_up:
            people = people.with_facts(
                career_start_age=each(self.assumptions.career_start_age, people)
            )
        return Payroll(
            workforce=people,
            headcount=self.employer.size(self.workforce),
            dates=np.array([add_years(self.date, n) for n in years], "datetime64[D]"),
            pay=pay,
            voluntary=pay * self.saving_rates[:, None],
            index=np.power(1 + self.assumptions.ceiling_growth, np.array(years)),
            employer=self.employer.settled(self.workforce),
            unclaimed_share=of_format(bundled("plan")["bonuses"], self.format)["invested"],
            is_made_up=self.is_made_up,
        )
