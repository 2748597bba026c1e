"""Studies written as a user would write them: a census and a plan, in files."""

import perenne
from perenne.studies.projection import Projection

STAFF = """\
id,birth_date,sex,category,salary,hire_date,retirement_date,main_pay,payment_voluntary,\
payment_interessement,payment_participation,payment_rest_days,pee_abondement
A,1991-01-01,F,non-cadre,30000,2019-01-01,,27000,600,1000,400,5,0
B,1968-01-01,M,cadre,110000,1999-01-01,,99000,3000,2000,1500,10,1000
D,1990-01-01,F,cadre,52000,2026-01-01,,50000,100,0,0,0,0
E,1962-07-01,M,non-cadre,36000,1985-01-01,2027-07-01,33000,1500,2500,0,0,0
"""
HEAD = 'format = 2\ndate = 2026-01-01\ncensus = "staff.csv"\nemployer.headcount = 300\n'


def written(write, terms, staff=STAFF, assumptions=""):
    """The study file. `terms` start on its line 5."""
    write("staff.csv", staff)
    return write("study.toml", f"{HEAD}{terms}\n[assumptions]\nscenarios = 50\n{assumptions}")


def projected(file, law):
    study = perenne.read_study(file)
    return Projection(study, law.reader(study.assumptions.growth))
