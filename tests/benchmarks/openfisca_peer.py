"""The same two files through OpenFisca-France-Pension, run in its own environment."""

import json
import sys

import numpy as np
import pandas as pd
from openfisca_core.simulation_builder import SimulationBuilder
from openfisca_france_pension import CountryTaxBenefitSystem

people = pd.read_csv(sys.argv[1], index_col="id")
careers = pd.read_csv(sys.argv[2]).pivot(index="id", columns="year", values="salary")
careers = careers.reindex(people.index).fillna(0)

simulation = SimulationBuilder().build_default_simulation(CountryTaxBenefitSystem(), len(people))
simulation.max_spiral_loops = 100
start = people["retirement_date"].to_numpy("datetime64[D]")
fixed = {
    "date_de_naissance": people["birth_date"].to_numpy("datetime64[D]"),
    "sexe": (people["sex"] == "F").to_numpy(),
    "nombre_enfants": people["children"].to_numpy(),
    **{f"{scheme}_liquidation_date": start for scheme in ("regime_general_cnav", "arrco", "agirc")},
}
for name, values in fixed.items():
    simulation.set_input(name, "2018", values)
# Nil opening balances spare it from looking back to 1947.
for points in ("arrco_points", "agirc_points"):
    simulation.set_input(points, str(careers.columns.min() - 1), np.zeros(len(people)))
category = np.where(people["category"] == "cadre", "prive_cadre", "prive_non_cadre")
for year, pay in careers.items():
    simulation.set_input("regime_general_cnav_salaire_de_base", str(year), pay.to_numpy())
    simulation.set_input("categorie_salarie", str(year), category)
    simulation.set_input("statut_du_cotisant", str(year), np.where(pay > 0, "emploi", "inactif"))

wanted = {
    "base_pension": "regime_general_cnav_pension",
    "arrco_pension": "arrco_pension",
    "agirc_pension": "agirc_pension",
}
result = pd.DataFrame({key: simulation.calculate(name, "2018") for key, name in wanted.items()})
json.dump({"people": result.to_dict("records")}, sys.stdout)
