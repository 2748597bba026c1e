from datetime import date

import numpy as np
import pytest
from attrs import evolve, fields

from perenne.core.model.mandatory import Mandatory
from perenne.studies import reuse
from perenne.studies.inputs.assumptions import Assumptions
from perenne.studies.projection import Projection
from tests.companies import random_staff, study_of

ASSUMED = {
    "wage_growth": 0.04, "ceiling_growth": 0.04, "inflation": 0.03, "retirement_age": 66,
    "career_start_age": 30, "past_pay": "wage-growth", "pay_profile": "flat",
    "means_of": "everyone",
    "part_time": "lifelong", "discount_rate": 0.05, "turnover": 0.2, "last_year": "whole",
    "mortality": {"F": "TGF05", "M": "TGF05"}, "voluntary_rate": 0.09, "take_up": 0.1, "seed": 5,
    "headcount_growth": 0.1, "hire_age": 50, "hire_pay": 90_000.0, "market": "tdte", "scenarios": 3,
}  # fmt: skip


@pytest.fixture(scope="module")
def base(law):
    plan = {"mandatory": {"employer_rate": 0.02}, "abondement": {"match": 1, "cap": 4000}}
    staff = random_staff(1, each=2, working_time=[0.3, 1, 1, 1, 1, 1])
    study = study_of(staff, plan=plan, format=2)
    return Projection(study, law.reader(study.assumptions.growth))


def variants(study):
    for key, value in ASSUMED.items():
        yield evolve(study, assumptions=evolve(study.assumptions, **{key: value}))
    annuity = evolve(study.plan.annuity, loading=0.1)
    for terms in (
        {"mandatory": Mandatory(0.04)},
        {"annuity": annuity},
        {"default_grid": "equilibre-pme"},
    ):
        yield evolve(study, plan=evolve(study.plan, **terms))
    yield evolve(study, date=date(2027, 1, 1))
    yield evolve(study, workforce=random_staff(2))
    yield evolve(study, employer=evolve(study.employer, headcount=3, agirc_arrco_rate=0.09))


def parts(it):
    paid = (it.contributions.total_paid_in, it.contributions.forfait_social)
    pensions = (it.pensions["base_pension"], it.pension_income.complementary)
    return it.start, it.out_of_means, it.annuity_price, it.payroll.voluntary, *paid, *pensions


def test_a_what_if_equals_a_projection_made_afresh(base, law):
    for study in variants(base.study):
        fresh = Projection(study, law.reader(study.assumptions.growth))
        for shared, own in zip(parts(base.what_if(study)), parts(fresh), strict=True):
            np.testing.assert_array_equal(shared, own)


def test_it_shares_what_has_not_changed(base):
    study = base.study
    other = base.what_if(evolve(study, plan=evolve(study.plan, entry_fee=0.03)))
    assert other.claims is base.claims
    assert other.payroll is base.payroll
    assert other.contributions is not base.contributions
    other = base.what_if(evolve(study, assumptions=evolve(study.assumptions, discount_rate=0.05)))
    assert other.contributions is base.contributions


def test_every_key_that_is_spared_exists(base):
    keys = {f.name for f in fields(type(base.study))} | {"plan.annuity"}
    assert keys | {f"assumptions.{f.name}" for f in fields(Assumptions)} >= reuse.AFTER_CAREERS
