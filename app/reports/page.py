"""report.html: one file that needs nothing else, and shows no one in particular."""

from collections.abc import Callable
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from perenne.core.model.amounts import Euros
from perenne.reports.blocks import Chapter, Entries
from perenne.reports.chapters import (
    averages,
    basis,
    compliance,
    cost,
    design,
    employees,
    law,
    liabilities,
    pay_rise,
    savings,
    sensitivities,
    staff,
)
from perenne.reports.groups import SMALLEST_GROUP
from perenne.studies.inputs.study import Study
from perenne.studies.run import WITH_MEANS, StudyResult
from perenne.version import VERSION
from perenne.wording.language import Language

# In order. Most are named after the section of the study that they draw.
CHAPTERS: dict[str, Callable[[StudyResult, Language], Chapter]] = {
    "staff": staff.chapter,
    "averages": averages.chapter,
    "cost": cost.chapter,
    "employees": employees.chapter,
    "savings": savings.chapter,
    "compliance": compliance.chapter,
    "design": design.chapter,
    "pay_rise": pay_rise.chapter,
    "sensitivities": sensitivities.chapter,
    "liabilities": liabilities.chapter,
    "basis": basis.chapter,
    "law": law.chapter,
}
_ALWAYS = ("staff", "basis", "law")
_SAFE_WITH_FEW = ("staff", "compliance", "liabilities", "basis", "law")
_CARDS = ("employees", "cost", "design", "compliance")


def render_report(result: StudyResult, lang: str = "fr") -> str:
    say, study = Language(lang), result.study
    is_tiny = _beneficiaries(study) < SMALLEST_GROUP
    is_untold = result.in_means is not None and result.in_means < SMALLEST_GROUP
    chapters = {
        name: CHAPTERS[name](result, say)
        for name in (_SAFE_WITH_FEW if is_tiny else CHAPTERS)
        if name in _ALWAYS or (name in result.sections and not (is_untold and name in WITH_MEANS))
    }
    alerts = [say("page.tiny" if is_tiny else "page.untold")] * (is_tiny or is_untold)
    # The first screen must not look surer than the study is.
    if doubts := [notice for notice in result.law.notices if not notice.is_note]:
        alerts.append(say("page.doubts" if doubts[1:] else "page.doubt", count=len(doubts)))
    facts = {"kind": say.term(study.plan.kind), "date": study.date, "count": len(study.workforce)}
    return render_page(
        result,
        say,
        kicker=say("page.report"),
        subtitle=say("page.subtitle_tiny" if is_tiny else "page.subtitle", **facts),
        alerts=alerts,
        doubts=[Entries(basis.listed(doubts, study, say), "warning")] * bool(doubts),
        cards=[chapters[name].card for name in _CARDS if name in chapters],
        caution=say("page.caution"),
        chapters=list(chapters.values()),
        kind="report",
    )


def _beneficiaries(study: Study) -> int:
    """Those whom the employer pays for, or everyone if it pays for nobody."""
    plan, category = study.plan, study.workforce.category
    added = plan.abondement
    paid_for = added.covers(category) & added.is_offered
    for bracket in (None, *plan.mandatory.brackets):
        paid_for |= plan.mandatory.rates(category, bracket)[0] > 0
    paid_for |= plan.mandatory.flat(category, Euros(1.0, 1.0))[0, :, 0] > 0
    return int(paid_for.sum()) or len(category)


def render_page(result: StudyResult, say: Language, alerts: list[str], **parts: Any) -> str:
    """The frame that the report and the statements share."""
    used, study = result.law, result.study
    if study.averages is not None:
        alerts = [say("page.rebuilt"), *alerts]
    return _template().render(
        say=say,
        title=study.employer.name or say("page.untitled"),
        alerts=alerts,
        colophon=say("page.colophon", version=VERSION, on=used.known_on, mark=used.mark),
        **parts,
    )


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("perenne.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template("page.html")
