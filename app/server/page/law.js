// The known-on date and the plugins, which the study and the rules share.

import { $, both, day, make, say, text } from "./dom.js";
import { list, place } from "./faults.js";
import { addFields, readFields } from "./field.js";
import { Refusal, call, latestOnly } from "./server.js";

export const lawFields = addFields($("known-on"), [{
  path: "known_on",
  kind: "date",
  label: ["Tel que connu le", "As known on"],
  hint: ["Vide : aujourd’hui, ou la date fixée sur ce serveur.", "Blank: today, or the date set on this server."],
}]);

const wishes = new Map(); // the plugins that were ticked or unticked
const boxes = new Map();
const latest = latestOnly();

export function lawQuery() {
  const wished = (wish) => [...wishes.keys()].filter((name) => wishes.get(name) === wish);
  const query = { with: wished(true), without: wished(false) };
  const faults = readFields(lawFields, query);
  if (faults.length) throw new Refusal(faults);
  return query;
}

function addBox({ name, title, status }) {
  const box = make("input", { type: "checkbox", value: name });
  box.addEventListener("change", () => (wishes.has(name) ? wishes.delete(name) : wishes.set(name, box.checked)));
  const proposed = status === "proposed" && text("span", ["projet", "proposed"], { class: "mark" });
  const about = make("span", {}, `${name} `, proposed, text("small", title, { lang: "en" }));
  $("plugin-list").append(make("label", { class: "check" }, box, about));
  boxes.set(name, box);
}

function show({ plugins }) {
  for (const plugin of plugins) {
    if (!boxes.has(plugin.name)) addBox(plugin);
    boxes.get(plugin.name).checked = plugin.applied;
  }
  const knownOn = lawFields[0].input.value;
  const names = plugins.filter((plugin) => plugin.applied).map((plugin) => plugin.name).join(", ");
  say($("law-summary"), both((lang) => `· ${knownOn && `${day(knownOn, lang)} · `}${names}`));
}

export function refreshLaw() {
  lawFields[0].clear();
  list($("plugins-error"), []);
  return latest(
    async () => (await call("plugins", lawQuery())).json(),
    show,
    (faults) => {
      $("law").open = true;
      list($("plugins-error"), place(faults, lawFields));
    });
}

// A date input changes at each digit of its year, and each date is another law to load.
export function onLawChange(act) {
  let timer;
  $("law").addEventListener("change", () => {
    clearTimeout(timer);
    timer = setTimeout(act, 300);
  });
}
