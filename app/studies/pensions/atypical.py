"""Those whose last pay says nothing of their career, and whose replacement rate thus misleads."""

import numpy as np

from perenne.core.arrays import Floats, Mask, Texts
from perenne.core.dates import Months
from perenne.core.pensions.rebuild import PayPath, full_time_smic
from perenne.core.rules.reader import LawReader
from perenne.studies.inputs.defaults import bundled
from perenne.studies.inputs.study import Study

LEFT_OUT = (
    "Apprentices, and those who end on far shorter hours than they worked, are in the cost but in "
    'no mean replacement rate. To count them, set assumptions.means_of = "everyone".'
)


def atypical(study: Study, path: PayPath, start: Months, law: LawReader) -> Texts:
    """Each person's reason, or an empty text. `start` is the month of their retirement."""
    people, bounds = study.workforce, bundled("plausible")["typical"]
    # People rebuilt from averages are no more typical one than another.
    if study.assumptions.means_of == "everyone" or study.averages:
        return np.full(len(people), "")
    first, end = path.first_month(people, law)[:, None], start[:, None]
    career, last = (path.time_worked(people, since, end)[:, 0] for since in (first, end - 12))
    least_pay = bounds["least_pay"] * full_time_smic(study.date, law) * path.working_time(people)
    reasons = {
        "apprentice": people.numbers("apprentice", otherwise=0) != 0,
        "low-pay": people.salary < least_pay,
        "late-part-time": last < bounds["least_final_time"] * career,
    }
    reason = np.select(list(reasons.values()), list(reasons), "")
    law.warn(
        "Pay well under the full-time SMIC says nothing of a career, so these people are in the "
        "cost but in no mean replacement rate: give their working_time, or mark them apprentice.",
        people.ids[reason == "low-pay"],
    )
    law.note(LEFT_OUT, people.ids[(reason != "") & (reason != "low-pay")])
    return reason


def in_means(reasons: Texts) -> Mask:
    return np.asarray(reasons == "")


def mean_of(values: Floats, who: Mask) -> Floats:
    """Over the first axis; NaN if nobody counts."""
    return np.asarray(values[who].mean(axis=0) if who.any() else np.full(values.shape[1:], np.nan))
