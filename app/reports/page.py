"""report.html: one file that needs nothing else, and shows no one in particular."""

from functools import cache
from importlib import import_module
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from perenne.reports.blocks import Chapter
from perenne.reports.groups import SMALLEST_GROUP
from perenne.reports.language import Language
from perenne.studies.run import StudyResult
from perenne.studies.study import Study
from perenne.version import VERSION

# Modules of chapters/, in order. Most are named after the section of the study that they draw.
CHAPTERS = (
    *("staff", "averages", "cost", "employees", "savings", "compliance", "design", "pay_rise"),
    *("sensitivities", "liabilities", "basis", "law"),
)
_ALWAYS = ("staff", "basis", "law")
_SAFE_WITH_FEW = ("staff", "compliance", "liabilities", "basis", "law")
_CARDS = ("cost", "employees", "design", "compliance")


def render_report(result: StudyResult, lang: str = "fr") -> str:
    say, study = Language(lang), result.study
    is_tiny = _beneficiaries(study) < SMALLEST_GROUP
    chapters: dict[str, Chapter] = {
        name: import_module(f"{__package__}.chapters.{name}").chapter(result, say)
        for name in (_SAFE_WITH_FEW if is_tiny else CHAPTERS)
        if name in result.sections or name in _ALWAYS
    }
    facts = {"kind": say.term(study.plan.kind), "date": study.date, "count": len(study.workforce)}
    return render_page(
        result,
        say,
        kicker=say("page.report"),
        subtitle=say("page.subtitle_tiny" if is_tiny else "page.subtitle", **facts),
        alerts=[say("page.tiny")] * is_tiny,
        cards=[chapters[name].card for name in _CARDS if name in chapters],
        caution=say("page.caution"),
        chapters=list(chapters.values()),
        kind="report",
    )


def _beneficiaries(study: Study) -> int:
    """Those whom the employer pays for, or everyone if it pays for nobody."""
    plan, category = study.plan, study.workforce.category
    added = plan.abondement
    paid_for = added.covers(category) & bool(added.match or added.unilateral or added.tiers)
    for bracket in (None, *plan.mandatory.brackets):
        paid_for |= plan.mandatory.rates(category, bracket)[0] > 0
    return int(paid_for.sum()) or len(category)


def render_page(result: StudyResult, say: Language, alerts: list[str], **parts: Any) -> str:
    """The frame that the report and the statements share."""
    law, study = result.law, result.study
    if study.averages is not None:
        alerts = [say("page.rebuilt"), *alerts]
    return _template().render(
        say=say,
        title=study.employer.name or say("page.untitled"),
        alerts=alerts,
        colophon=say("page.colophon", version=VERSION, on=law.known_on, mark=law.fingerprint),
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
