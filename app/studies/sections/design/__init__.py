"""The best abondement and mandatory rates for the employer's goal.

`appraisal` projects any `Terms` in full. `linear` draws a linear model from it, `programme` hands
that to HiGHS, and `choice` puts the goal's questions to it.
"""

from perenne.studies.projection import Projection
from perenne.studies.sections.design.result import Design

__all__ = ["Design", "compute"]


def compute(projection: Projection) -> Design | None:
    if not projection.study.goal.allows_design:
        return None
    if not projection.in_means.any():
        projection.law.warn("No design is sought, as nobody's pay stands for their career.")
        return None
    from perenne.studies.sections.design.advice import advise  # scipy is slow to load

    return advise(projection)
