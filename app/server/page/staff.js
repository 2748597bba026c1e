// The staff of a study: files, which are read as soon as they are dropped, or averages.

import { $, both, language, make, number, text } from "./dom.js";
import { list, needsReadingOption, place } from "./faults.js";
import { addFields, readFields } from "./field.js";
import { CATEGORIES, COMPANY, READING, WOMEN, averagesOf } from "./questions.js";
import { Refusal, call, latestOnly, refusal } from "./server.js";

const company = addFields($("company-fields"), COMPANY);
const reading = addFields($("reading-fields"), READING);
const groups = Object.entries(CATEGORIES).map(([category, words]) => {
  const row = make("div", { class: "fields" });
  $("averages-fields").append(make("fieldset", {}, text("legend", words), row));
  return addFields(row, averagesOf(category));
});
const women = addFields($("averages-fields").appendChild(make("div", { class: "fields" })), WOMEN);
const latest = latestOnly();
let files = [];
const usesFile = () => $("study-form").elements.source.value === "file";

export const staffFields = [...company, ...reading, ...groups.flat(), ...women];

// Put the staff in a request, and give the faults of what was typed.
export async function readStaff(request) {
  if (usesFile()) {
    request.census = await Promise.all(files.map(encoded));
    const none = { field: "census", words: ["Choisissez un fichier, ou saisissez des moyennes.", "Choose a file, or type averages."] };
    return [...readFields([...company, ...reading], request), ...(request.census.length ? [] : [none])];
  }
  const isUsed = ([headcount, ...rest]) =>
    headcount.input.value.trim() !== "0" && [headcount, ...rest].some((field) => !field.isBlank);
  const used = groups.filter(isUsed);
  return readFields([...company, ...(used.length ? used.flat() : groups[0]), ...women], request);
}

// Show the faults that concern the staff as a whole, and give back the others.
export function placeStaffFaults(faults) {
  const isOwn = ({ file, field }) => file || /^(census|body|study\.workforce)/.test(field);
  const own = faults.filter(isOwn).map((fault) => (fault.file ? fault : { ...fault, field: "" }));
  list($("census-error"), usesFile() ? own : []);
  list($("averages-error"), usesFile() ? [] : own);
  if (own.length && usesFile()) $("census").setAttribute("aria-invalid", "true");
  else $("census").removeAttribute("aria-invalid");
  if (own.some(needsReadingOption)) $("reading").open = true;
  return faults.filter((fault) => !isOwn(fault));
}

function encoded(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: reader.result.split(";base64,")[1] ?? "" });
    reader.onerror = () => reject(refusal("census", [
      `${file.name} a changé ou ne peut être lu. Choisissez-le de nouveau.`,
      `${file.name} has changed or cannot be read. Choose it again.`,
    ]));
    reader.readAsDataURL(file);
  });
}

function fileNames() {
  const names = files.map((file) => file.name);
  return names.slice(0, 3).join(", ") + (names.length > 3 ? ` (+${names.length - 3})` : "");
}

function showCensus({ total, categories, warnings }) {
  const figure = (value, digits, options) =>
    text("td", both((lang) => number(value, lang, { maximumFractionDigits: digits, ...options })));
  const headings = [["Catégorie", "Category"], ["Effectif", "Headcount"], ["Âge moyen", "Mean age"], ["Brut moyen", "Mean pay"]];
  $("census-summary").replaceChildren(
    text("p", [`${fileNames()} : effectif de ${number(total.headcount, "fr")}`,
      `${fileNames()}: a staff of ${number(total.headcount, "en")}`], { class: "read" }),
    make("table", {},
      make("thead", {}, make("tr", {}, ...headings.map((words) => text("th", words, { scope: "col" })))),
      make("tbody", {}, ...categories.map((group) => make("tr", {},
        text("td", group.category), figure(group.headcount, 0), figure(group.mean_age, 1),
        figure(group.mean_salary, 0, { style: "currency", currency: "EUR" }))))),
    ...warnings.map((warning) => text("p", forThePage(warning), { class: "warning" })));
}

// A warning may point to a study file's [reading] table, which is the reading options here.
function forThePage(warning) {
  return warning.replace(/(add|ajouter) (\w+) = \S+ (?:under|sous) \[reading\]/, (whole, verb, key) => {
    const [fr, en] = READING.find(({ path }) => path === `study.reading.${key}`)?.label ?? [];
    if (!fr) return whole;
    return verb === "add" ? `fill in “${en}” in the reading options` : `remplir « ${fr} » dans les options de lecture`;
  });
}

// The server words the warnings, so the files are read again.
export const translateCensus = () => $("census-summary").querySelector(".warning") && preview();

let readOn = $("date").value;

function preview() {
  if (!usesFile()) return;
  readOn = $("date").value;
  for (const field of [...company, ...reading]) field.clear();
  placeStaffFaults([]);
  const isChosen = files.length > 0;
  $("census-summary").replaceChildren(isChosen ? text("p", ["Lecture…", "Reading…"]) : "");
  latest(
    async () => {
      if (!isChosen) return null;
      const request = { study: {} };
      const faults = await readStaff(request);
      if (faults.length) throw new Refusal(faults);
      const { date, reading: said } = request.study;
      return (await call("census", { lang: language() }, { census: request.census, on: date, reading: said })).json();
    },
    (census) => census && showCensus(census),
    (faults) => {
      $("census-summary").replaceChildren();
      const named = faults.map((fault) => ({ ...fault, field: fault.field.replace(/^reading/, "study.reading") }));
      placeStaffFaults(place(named, staffFields).map((fault) => (fault.file ? fault : { ...fault, field: "census" })));
    });
}

function showSource() {
  $("from-file").hidden = !usesFile();
  $("from-averages").hidden = usesFile();
}

for (const radio of $("study-form").elements.source) radio.addEventListener("change", showSource);
$("census").addEventListener("change", () => {
  files = [...$("census").files];
  $("census").value = ""; // or choosing the same file again, once mended, would go unnoticed
});
$("from-file").addEventListener("change", preview);
// A date changes at each digit typed, so the files are read again only once it is left.
$("date").addEventListener("blur", () => $("date").value !== readOn && preview());
showSource();

// The whole window takes a drop: one that missed the zone would otherwise leave the page.
addEventListener("dragover", (event) => {
  event.preventDefault();
  $("drop").classList.add("over");
});
addEventListener("dragleave", () => $("drop").classList.remove("over"));
addEventListener("drop", (event) => {
  $("drop").classList.remove("over");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  location.hash = "study";
  $("study-form").elements.source.value = "file";
  showSource();
  $("census").files = event.dataTransfer.files;
  $("census").dispatchEvent(new Event("change", { bubbles: true }));
});
