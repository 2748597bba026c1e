"""The goal's objectives as linear programmes, and the nearest goal where one is impossible."""

import numpy as np
from attrs import evolve, frozen

from perenne.core.arrays import Floats, ratio
from perenne.core.notices import Notice
from perenne.studies.inputs.goal import Goal
from perenne.studies.sections.design import sentences
from perenne.studies.sections.design.limits import Limits
from perenne.studies.sections.design.linear import LinearModel, rounded
from perenne.studies.sections.design.programme import Question, Solution, solve

# Floors are aimed at from this far above, so that rounding the terms cannot miss them.
MARGIN = 1e-5
_SLACK = 1e-10  # keeps a level that was just reached within reach of the next programme
_MOST_STEPS = 20


@frozen(eq=False)
class Choice:
    levers: Floats
    binding: tuple[Notice, ...]  # the constraint that decides, then the others that bind
    reasons: tuple[Notice, ...]  # why the budget cannot be spent
    missed: list[int]  # the categories whose floor is out of reach


@frozen(eq=False)
class Optimiser:
    model: LinearModel
    limits: Limits

    def choose(self, goal: Goal) -> Choice:
        model = self.model
        asked = model.asking(np.array([goal.floor(c) for c in model.categories], float))
        question, reasons, blocking = self._spending(goal)
        floors, missed = asked + MARGIN, []
        if not self._solve(evolve(question, cost=model.budget, floors=floors)):
            first, last = self.lift(evolve(question, lifted=floors), enough=0.0)
            reached = model.replacement(last.levers)
            missed = np.flatnonzero(reached < asked).tolist()
            floors = np.minimum(floors, reached - _SLACK)
            blocking += first.limits
        best = self._best(goal, evolve(question, floors=floors))
        floored = [
            Notice(sentences.FLOOR, {"floor": float(asked[c]), "category": model.categories[c]})
            for c in best.floors
            if c not in missed
        ]
        if missed and not blocking and question.budget is not None:
            blocking = (self._worst_served(best.levers, missed),)
        binding = {one.sentence: one for one in (*blocking, *floored, *best.limits)}
        said = tuple(binding.values()) or (self._only_the_budget(goal, best.levers),)
        return Choice(rounded(best.levers), said, reasons, missed)

    def frontier(self, budgets: Floats) -> list[Floats]:
        """For each budget, the levers that serve the worst served best."""
        nil = self.model.asking(0.0)
        return [
            rounded(self.lift(Question(lifted=nil, budget=budget))[1].levers)
            for budget in budgets.tolist()
        ]

    def budget_range(self) -> tuple[float, float]:
        most = self._answer(Question(-self.model.budget)).levers
        return float(self.model.budget @ self.limits.lower), float(self.model.budget @ most)

    def lift(self, question: Question, enough: float = np.inf) -> tuple[Solution, Solution]:
        """Raise the least margin; then, without lowering it, the next least; up to `enough`.

        Gives the first solution, which knows what holds the worst served down, and the last.
        """
        first = last = self._answer(question)
        floors = np.full(len(first.worst), np.nan) if question.floors is None else question.floors
        lifted = np.asarray(question.lifted)
        while True:
            least = np.nanmin(self.model.replacement(last.levers) - lifted)
            floors = np.fmax(floors, lifted + min(least, enough) - _SLACK)
            lifted = np.where(last.worst, np.nan, lifted)
            if least >= enough or np.isnan(lifted).all() or not last.worst.any():
                return first, last
            if not (found := self._solve(evolve(question, lifted=lifted, floors=floors))):
                return first, last
            last = found

    def _spending(self, goal: Goal) -> tuple[Question, tuple[Notice, ...], tuple[Notice, ...]]:
        """The budget to hold to; if it is not the goal's, why not, and what stands in the way."""
        if goal.budget is None or goal.objective == "budget":
            return Question(), (), ()
        (least, most), spend_all = self.budget_range(), goal.objective != "replacement"
        nearest = min(max(goal.budget, least), most)
        question = Question(budget=nearest, spend_all=spend_all)
        values = {"budget": goal.budget, "nearest": nearest}
        if goal.budget < least - 0.005:
            lowest = self._answer(Question(self.model.budget))
            return question, (Notice(sentences.BUDGET_TOO_SMALL, values),), lowest.limits
        if goal.budget > most + 0.005 and spend_all:
            highest = self._answer(Question(-self.model.budget))
            return question, (Notice(sentences.BUDGET_TOO_LARGE, values),), highest.limits
        return question, (), ()

    def _best(self, goal: Goal, question: Question) -> Solution:
        model = self.model
        if goal.objective == "replacement":
            first, last = self.lift(evolve(question, lifted=model.asking(0.0)))
            return evolve(first, levers=last.levers)
        cost = model.budget if goal.objective == "budget" else model.commitment
        best = self._answer(evolve(question, cost=cost))
        # A ratio is maximised by Dinkelbach's method: each programme beats the last one's ratio.
        for _ in range(_MOST_STEPS if goal.objective == "income" else 0):
            to_beat = self._income_per_euro(best)
            best = self._answer(evolve(question, cost=to_beat * cost - model.net_income))
            if self._income_per_euro(best) <= to_beat * (1 + 1e-9):
                break
        return best

    def _income_per_euro(self, found: Solution) -> float:
        model = self.model
        return float(ratio(model.net_income @ found.levers, model.commitment @ found.levers))

    def _only_the_budget(self, goal: Goal, levers: Floats) -> Notice:
        model = self.model
        if goal.objective == "budget":
            return Notice(sentences.NOTHING_NEEDED)
        if goal.objective == "replacement":
            return self._worst_served(levers, list(range(len(model.categories))))
        # There is nothing to compare with a form of payment that is barred.
        for why in self.limits.why:
            if why.template in sentences.BARRED:
                return why
        if goal.objective == "income":
            each = 100 * ratio(model.net_income, model.commitment)
            template, mandatory = sentences.BUDGET_INCOME, each[1:].max()
        else:
            each = ratio(model.commitment, model.budget)
            template, mandatory = sentences.BUDGET_COMMITMENT, each[1:].min()
        return Notice(template, {"abondement": float(each[0]), "mandatory": float(mandatory)})

    def _worst_served(self, levers: Floats, among: list[int]) -> Notice:
        replacement = self.model.replacement(levers)
        worst = among[np.nanargmin(replacement[among])]
        values = {
            "category": self.model.categories[worst],
            "replacement": replacement[worst].item(),
        }
        return Notice(sentences.BUDGET_REPLACEMENT, values)

    def _solve(self, question: Question) -> Solution | None:
        return solve(self.model, self.limits, question)

    def _answer(self, question: Question) -> Solution:
        """For a question that is known to have one."""
        if found := self._solve(question):
            return found
        raise ArithmeticError("HiGHS found no design where one is known to exist")
