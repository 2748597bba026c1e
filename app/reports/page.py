"""report.html: one file that needs nothing else."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from perenne.reports.groups import by_category
from perenne.studies.run import StudyResult


def render_report(result: StudyResult, lang: str = "fr") -> str:
    environment = Environment(
        loader=PackageLoader("perenne.reports"), autoescape=True, undefined=StrictUndefined
    )
    environment.filters["euros"] = "€{:,.0f}".format
    environment.filters["percent"] = "{:.1%}".format
    sections = result.sections
    return environment.get_template("report.html").render(
        study=result.study,
        law=result.law,
        cost=result.cost.to_data() if "cost" in sections else None,
        groups=by_category(sections["employees"].table) if "employees" in sections else None,
    )
