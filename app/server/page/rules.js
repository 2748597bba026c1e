// The rules on a date, each with its reference and, on demand, its history.

import { $, both, day, make, say, text } from "./dom.js";
import { list, place } from "./faults.js";
import { addFields, readFields } from "./field.js";
import { lawQuery } from "./law.js";
import { Refusal, call, faultsOf, latestOnly } from "./server.js";
import { valueOf } from "./values.js";

const fields = addFields($("rules-fields"), [
  { path: "search", kind: "search", label: ["Mots recherchés", "Words to find"],
    hint: ["Par exemple : plafond, âge légal, forfait social", "For example: ceiling, legal age, forfait social"] },
  { path: "on", kind: "date", label: ["En vigueur le", "In force on"] },
]);
const latest = latestOnly();
const mark = (...words) => text("span", words, { class: "mark" });

function cells(entry, rule, isHeld) {
  return [
    make("td", {}, valueOf(entry.value, rule), " ",
      entry.unconfirmed && mark("non confirmée", "unconfirmed"),
      isHeld && mark("dernière valeur connue", "last known value")),
    make("td", {}, entry.from && text("span", both((lang) => day(entry.from, lang))),
      entry.until && text("small", [`au ${day(entry.until, "fr")}`, `to ${day(entry.until, "en")}`])),
    make("td", {}, entry.reference, entry.plugin && text("small", [entry.plugin, entry.note].filter(Boolean).join(" · "))),
  ];
}

function rowOf(rule, query) {
  const button = text("button", [rule.title, rule.title_en || rule.title], { type: "button", "aria-expanded": false });
  const isHeld = rule.status === "held" && rule.grows_with; // an amount that is due to be revised
  const row = make("tr", {}, make("th", { scope: "row" }, button, text("code", rule.rule)), ...cells(rule, rule, isHeld));
  let past = null;
  button.addEventListener("click", async () => {
    button.ariaExpanded = String(button.ariaExpanded !== "true");
    try {
      past ??= historyOf(rule, query);
      const rows = await past;
      if (button.ariaExpanded === "true") row.after(...rows);
      else for (const earlier of rows) earlier.remove();
    } catch (error) {
      past = null;
      button.ariaExpanded = "false";
      list($("rules-error"), faultsOf(error));
    }
  });
  return row;
}

async function historyOf(rule, query) {
  const { history } = await (await call(`rules/${encodeURIComponent(rule.rule)}`, query)).json();
  return history.reverse().map((entry, rank) => make("tr", { class: "past" },
    text("td", rank ? "" : ["Historique", "History"], { class: "soft" }), ...cells(entry, rule)));
}

function show([{ on, rules, suggestions }, query]) {
  const [meant] = suggestions;
  say($("rules-status"), rules.length
    ? [`Règles au ${day(on, "fr")} : ${rules.length}`, `Rules on ${day(on, "en")}: ${rules.length}`]
    : [`Aucune règle ne correspond.${meant ? ` Essayez « ${meant} ».` : ""}`, `No rule matches.${meant ? ` Try “${meant}”.` : ""}`]);
  $("rules-table").hidden = !rules.length;
  rules.sort((one, other) => (one.value === null) - (other.value === null));
  $("rules-rows").replaceChildren(...rules.map((rule) => rowOf(rule, query)));
}

export function searchRules() {
  for (const field of fields) field.clear();
  list($("rules-error"), []);
  return latest(
    async () => {
      const [law, search] = [lawQuery(), {}];
      const faults = readFields(fields, search);
      if (faults.length) throw new Refusal(faults);
      return [await (await call("rules", { ...law, ...search })).json(), law];
    },
    show,
    (faults) => {
      say($("rules-status"), "");
      $("rules-table").hidden = true;
      list($("rules-error"), place(faults, fields));
    });
}

$("rules-form").addEventListener("submit", (event) => {
  event.preventDefault();
  searchRules();
});
$("on").addEventListener("change", searchRules);
