// A rule's value as people read it: a figure with its unit, or a table of them.

import { both, day, make, number, text } from "./dom.js";

const UNITS = {
  EUR: ["€", "€"], "EUR/year": ["€ par an", "€ a year"], "EUR/quarter": ["€ par trimestre", "€ a quarter"],
  "EUR/month": ["€ par mois", "€ a month"], "EUR/hour": ["€ de l’heure", "€ an hour"],
  "EUR/point": ["€ le point", "€ a point"], PASS: ["PASS", "PASS"], points: ["points", "points"],
  age: ["ans", "years"], years: ["ans", "years"], quarters: ["trimestres", "quarters"],
  months: ["mois", "months"], days: ["jours", "days"], hours: ["heures", "hours"],
};
const KEYS = {
  age: "âge", amount: "montant", band: "tranche", base: "assiette", birth_date: "date de naissance",
  birth_month: "mois de naissance", children: "enfants", consent: "accord", credit_class: "classe de crédit",
  csg_band: "taux de CSG", envelope_year: "année", form: "sortie", headcount: "effectif", household: "foyer",
  income_per_part: "revenu par part", kind: "nature", level: "niveau", limit: "limite", monthly_amount: "montant mensuel",
  pay_in_pass: "salaire en PASS", pay_in_smic: "salaire en SMIC", period: "période", product: "produit",
  profile: "profil", quarters: "trimestres", rank: "rang", salary_year: "année du salaire", service: "ancienneté",
  size: "taille", standing: "nature", status: "statut", use: "usage", volatility: "volatilité",
};
const BOUNDS = { at: "", from: "≥ ", above: "> ", to: "≤ ", below: "< " };
const ISO = /^\d{4}-\d\d-\d\d$/;

function figure(value, unit, lang) {
  const choose = (french, english) => (lang === "fr" ? french : english);
  if (typeof value === "boolean") return value ? choose("oui", "yes") : choose("non", "no");
  if (Array.isArray(value)) return value.join(", ") || choose("aucun", "none");
  if (typeof value === "string") {
    if (unit === "age") return value.replace(/(\d+)y(\d+)m/, choose("$1 ans $2 mois", "$1 years $2 months"));
    return ISO.test(value) ? day(value, lang) : value;
  }
  if (unit === "rate" || unit === "growth") return number(value, lang, { style: "percent" });
  return [number(value, lang), UNITS[unit] && choose(...UNITS[unit])].filter(Boolean).join("\u00a0");
}

function bounds(band, lang) {
  const edge = (value) => (ISO.test(value) ? day(value, lang) : number(value, lang, { useGrouping: value > 9999 }));
  if ("from" in band && "to" in band) return `${edge(band.from)} – ${edge(band.to)}`;
  return Object.keys(BOUNDS).filter((key) => key in band).map((key) => BOUNDS[key] + edge(band[key])).join(", ");
}

const isTable = (value) => typeof (Array.isArray(value) ? value[0] : value) === "object";

function rows(table, unit) {
  const entries = Array.isArray(table)
    ? table.map((band) => [both((lang) => bounds(band, lang)), band.value])
    : Object.entries(table);
  return make("ul", {}, ...entries.map(([key, value]) => make("li", {},
    text("span", key, { class: "soft" }), " ",
    isTable(value) ? rows(value, unit) : text("strong", both((lang) => figure(value, unit, lang))))));
}

export function valueOf(value, { unit, by }) {
  if (value === null) return text("span", ["Sans valeur à cette date", "No value on this date"], { class: "soft" });
  if (!isTable(value)) return text("strong", both((lang) => figure(value, unit, lang)));
  const [french, english] = [by.map((key) => KEYS[key] ?? key), by].map((keys) => keys.join(", ").replaceAll("_", " "));
  const fold = make("details", {}, text("summary", [`Barème par ${french}`, `Table by ${english}`]));
  fold.addEventListener("toggle", () => fold.append(rows(value, unit)), { once: true });
  return fold;
}
