"""The columns of a census and of a file of people, with the headings that employers give them."""

from collections.abc import Collection

from attrs import evolve

from perenne.core.model.origin import Origin
from perenne.readers.columns import Column
from perenne.readers.headings import Headings


def _pay(name: str, qualifiers: str, high: float = 1e8) -> Column:
    """Headings such as "Rémunération brute mensuelle", in any order of words."""
    nouns = (
        "salaire, salaire brut, brut, rémunération, rémunération brute, "
        "salary, gross salary, pay, gross pay, gross, wage"
    )
    headings = ", ".join(f"{n} {word}" for n in nouns.split(", ") for word in qualifiers.split(","))
    return Column(name, "number", headings, low=1, high=high, instead_of="salary")


ID = Column(
    "id",
    "text",
    "matricule, matricule salarié, n° matricule, no matricule, numéro matricule, mat, "
    "code salarié, n° salarié, numéro salarié, id salarié, identifiant, identifiant salarié, "
    "employee id, employee number, employee no, staff id, staff number",
    required=True,
)
CATEGORY = Column(
    "category",
    "category",
    "catégorie, statut, statut professionnel, catégorie professionnelle, statut catégoriel, "
    "catégorie socio-professionnelle, CSP, collège, status, job category, employee category",
    required=True,
)
_WHO = (
    ID,
    Column(
        "birth_date",
        "date",
        "date de naissance, date naiss, naissance, né le, née le, DDN, born, DOB, birthday",
        required=True,
    ),
    Column("sex", "sex", "sexe, genre, gender, H/F, F/H, M/F", required=True),
    Column("title", "sex", "civilité, civ, titre, salutation", instead_of="sex"),
    CATEGORY,
    Column("is_cadre", "text", "cadre, statut cadre, cadre/non cadre", instead_of="category"),
)
_SALARY = Column("salary", "number", low=1)
_OTHER_PAY = (
    _pay("annual_salary", "annuel,annuelle,par an,annual,yearly"),
    _pay("monthly_salary", "mensuel,mensuelle,par mois,monthly"),
    _pay("annual_base_salary", "base annuel,base annuelle,annual base"),
    _pay("monthly_base_salary", "base mensuel,base mensuelle,monthly base"),
    _pay("gross_pay", ""),
    _pay("base_pay", "base"),
    evolve(
        _pay("hourly_pay", "horaire", high=999),
        headings="salaire horaire, salaire horaire brut, taux horaire, hourly rate",
    ),
)
WORKING_TIME = Column(
    "working_time",
    "time",
    "ETP, FTE, taux d'activité, niveau d'activité, quotité, quotité de travail, "
    "temps de travail, taux d'emploi",
)
# A year of a careers file can have these too.
CONTRIBUTION_TERMS = (
    Column("agirc_arrco_rate", "number", "taux Agirc-Arrco, taux Agirc-Arrco T1", high=1),
    Column("agirc_arrco_rate_2", "number", "taux Agirc-Arrco T2", high=1),
    Column("full_time_contributions", "answer", "surcotisation"),
)
_PAY_TERMS = (
    Column("payments", "number", "nombre de mensualités, mensualités", low=12, high=18),
    Column("monthly_hours", "number", "heures mensuelles, horaire mensuel", high=300),
    Column("weekly_hours", "number", "heures hebdomadaires, horaire hebdomadaire", high=70),
    WORKING_TIME,
    Column("part_time", "text", "temps partiel", instead_of="working_time"),
    Column("contract_hours", "text", "heures contrat, heure contrat"),
)
_FACTS = (
    Column("pension_status", "category"),
    Column(
        "hire_date",
        "date",
        "date d'entrée, date d'embauche, entrée, embauche, date entrée société, hired",
    ),
    Column(
        "contract_start",
        "date",
        "date de début de contrat, début de contrat, start date, entry date",
        instead_of="hire_date",
    ),
    Column("career_start_age", "number", low=14, high=70),
    Column(
        "part_time_since",
        "date",
        "temps partiel depuis, début du temps partiel, date de passage à temps partiel",
    ),
    Column("average_working_time", "time", "taux d'activité moyen, quotité moyenne, ETP moyen"),
    Column("employee_idcc", "whole", low=1, high=9999),
    Column(
        "branch_entry_date",
        "date",
        "date d'entrée dans la branche, date d'entrée dans la profession",
    ),
    Column("guaranteed_pay", "number", "rémunération annuelle garantie", low=1),
    Column("apprentice", "answer", "apprenti, apprentie, alternant, alternance"),
    Column("retirement_date", "date", "date de retraite, date de départ en retraite"),
    Column("children", "whole", "enfants, nombre d'enfants, nb enfants", high=30),
    Column("child_quarters", "whole", high=240),
    Column("dependent_children", "whole", "enfants à charge", high=30),
    Column("couple", "answer"),
    Column("unfit", "answer"),
    Column("carer", "answer"),
    Column("disabled", "answer"),
    Column("disabled_since", "date"),
    Column("incapacity_rate", "number", "taux d'incapacité permanente", high=1),
    Column("incapacity_exposed", "answer"),
    Column("phased_start", "date", "début de retraite progressive, date de retraite progressive"),
    Column("phased_working_time", "time", "quotité de retraite progressive"),
    Column("csg_band", "text"),
    Column("first_pension_date", "date"),
    *CONTRIBUTION_TERMS,
    # From a career statement.
    Column("quarters", "whole", "trimestres", high=260),
    Column("contributed_quarters", "whole", high=260),
    Column("points", "number"),
    Column("reference_salary", "number"),
    Column("statement_date", "date"),
)
# What only `perenne pension` works out.
_AROUND_RETIREMENT = (
    Column("phased_coefficient", "number", high=1),
    Column("complementary_start", "date"),
    Column("constant_attendance", "answer", "tierce personne"),
    Column("retired_pay", "number"),
    Column("retired_until", "date"),
)
_SURVIVOR = (
    Column("death_date", "date", "date de décès"),
    *(Column(f"survivor_{name}", "date") for name in ("start", "birth_date")),
    *(Column(f"survivor_{n}", "answer") for n in ("married", "remarried", "in_couple", "invalid")),
    *(Column(f"survivor_{n}", "number") for n in ("own_pensions", "earnings", "other_income")),
    *(Column(f"survivor_{n}", "whole", high=30) for n in ("children", "dependent_children")),
    Column("survivor_partner_income", "number"),
    Column("survivor_share", "number", high=1),
)
_STAFF_LIST = (
    Column(
        "nir",
        "text",
        "n° sécurité sociale, numéro de sécurité sociale, n° SS, NSS, n° INSEE",
        instead_of="id",
    ),
    Column("name", "text", "nom, nom prénom, nom et prénom, last name", instead_of="id"),
    Column("birth_year", "whole", "année de naissance", False, 1900, 2150, "birth_date"),
    Column("age", "number", "âge ans, âge années", high=120, instead_of="birth_date"),
    Column("seniority_date", "date", "date d'ancienneté"),
    Column(
        "seniority",
        "text",
        "ancienneté, ancienneté années, ancienneté ans, years of service",
        instead_of="seniority_date",
    ),
    Column(
        "exit_date",
        "date",
        "date de sortie, sortie, date de départ, leaving date, termination date",
    ),
    Column(
        "contract_end",
        "date",
        "date de fin, date de fin de contrat, fin de contrat, end date",
        instead_of="exit_date",
    ),
)

_BALANCES = tuple(Column(origin.balance_column, "number") for origin in Origin)
# A "grille" alone is as likely to be one of pay.
_GRID = Column("grid", "text", "grille de gestion, grille de gestion pilotée")
# A "dispense" alone is most often from the health plan.
_MEMBERSHIP = (
    Column("opt_out", "text", "dispense retraite, dispense PER, motif de dispense retraite"),
    Column("officer", "answer", "mandataire social, mandataire sans contrat de travail"),
)

_OWN_PAYMENTS = (
    Column("payment_voluntary", "number", "versement volontaire, versements volontaires"),
    Column("payment_interessement", "number", "intéressement versé au PER, intéressement placé"),
    Column("payment_participation", "number", "participation versée au PER, participation placée"),
    Column("payment_ppv", "number", "PPV versée au PER, PPV placée"),
    Column("payment_rest_days", "number", "jours versés au PER, jours CET versés", high=366),
    Column("pee_abondement", "number", "abondement PEE"),
)

_EMPLOYEE = (*_WHO, evolve(_SALARY, required=True), *_OTHER_PAY, *_PAY_TERMS, *_FACTS)
CENSUS_COLUMNS = (*_EMPLOYEE, *_STAFF_LIST, *_BALANCES, *_OWN_PAYMENTS, *_MEMBERSHIP, _GRID)
# In a staff list a "date de départ" is that of a leaver; here it is that of the pension.
PEOPLE_COLUMNS = tuple(
    evolve(c, headings=f"{c.headings}, date de départ") if c.name == "retirement_date" else c
    for c in (*_WHO, _SALARY, *_OTHER_PAY, *_PAY_TERMS, *_FACTS, *_AROUND_RETIREMENT, *_SURVIVOR)
)
PAY_COLUMNS = tuple(column.name for column in (_SALARY, *_OTHER_PAY))
# Known columns that only serve to work out another, and so are no figure of the workforce.
SPENT = {
    *("nir", "name", "age", "birth_year", "is_cadre", "seniority", "part_time", "payments"),
    *("contract_end", "exit_date", "contract_hours", *PAY_COLUMNS),
}
OF_THE_PLAN = "_"  # ends the name of a column that is read for the plan, besides any usual meaning


def census_columns(named: Collection[str]) -> tuple[Column, ...]:
    """Those of any census, and those that a plan names."""
    usual, more = Headings(CENSUS_COLUMNS, None), []
    for name in named:
        known = usual.column(name)
        is_kept = known and known.name == name and name not in SPENT
        # Under another heading, age and seniority would seem to stay put for a whole career.
        if not (is_kept or (known and known.name in ("age", "seniority", "name", "nir"))):
            more.append(Column(name + OF_THE_PLAN, "figure", low=-1e8))
    return (*CENSUS_COLUMNS, *more)
