// One labelled control, which reads its own value and shows its own errors.

import { both, make, number, text } from "./dom.js";

const UNITS = { euros: "€", percent: "%", years: ["ans", "yrs"], whole: "", number: "" };
const TYPES = { date: "date", password: "password", check: "checkbox", search: "search" };

// What is wrong with what was typed, in both languages.
export class Mistake extends Error {
  constructor(...words) {
    super();
    this.words = words;
  }
}

export class Field {
  // `path` is the field's place in the request. `min` and `max` are in the unit that is typed.
  constructor(spec) {
    Object.assign(this, spec);
    const id = this.path.replace(/^study\./, "").replaceAll(".", "-");
    const described = [this.hint && `${id}-hint`, `${id}-error`].filter(Boolean).join(" ");
    this.input = this.control({ id, "aria-describedby": described });
    this.error = make("div", { id: `${id}-error`, class: "error", role: "alert" });
    const unit = UNITS[this.kind] && text("span", UNITS[this.kind], { class: "unit", "aria-hidden": true });
    const label = make("label", { for: id }, text("span", this.label),
      unit && text("span", both((lang) => ` (${unit.dataset[lang]})`), { class: "unseen" }));
    if (this.kind === "check") {
      label.className = "check";
      label.prepend(this.input);
    }
    this.element = make("div", { class: this.wide ? "field wide" : "field" }, label,
      this.kind !== "check" && make("div", { class: "control" }, this.input, unit),
      this.error, this.hint && text("p", this.hint, { id: `${id}-hint`, class: "hint" }));
    this.input.addEventListener("input", () => this.clear());
  }

  control(attributes) {
    if (this.options) {
      const options = this.options.map(([value, ...words]) =>
        text("option", words.length > 1 ? words : words[0], { value: value ?? "" }));
      return make("select", attributes, ...options);
    }
    if (this.kind === "pairs") return make("textarea", { ...attributes, rows: 2, spellcheck: false });
    return make("input", {
      ...attributes,
      type: TYPES[this.kind] ?? "text",
      value: this.initial,
      placeholder: this.blank,
      autocomplete: "off",
      inputmode: this.kind in UNITS ? "decimal" : undefined,
      max: this.kind === "date" ? "9999-12-31" : undefined,
    });
  }

  get isBlank() {
    return !this.input.value.trim();
  }

  // Undefined for a blank, so that the server's default applies.
  read() {
    const typed = this.input.value.trim();
    if (this.options) return this.options[this.input.selectedIndex][0];
    if (this.kind === "check") return this.input.checked || undefined;
    if (!this.input.validity.valid) throw new Mistake("Complétez la date.", "Complete the date.");
    if (!typed && this.required) throw new Mistake("À renseigner.", "Fill this in.");
    if (!typed) return undefined;
    if (this.kind === "pairs") return pairs(typed);
    if (!(this.kind in UNITS)) return typed;
    const value = this.figure(typed);
    return this.kind === "percent" ? Number((value / 100).toPrecision(12)) : value;
  }

  figure(typed) {
    let digits = typed.replace(/\s/g, "").replace(UNITS[this.kind] || /$/, "");
    if (this.kind !== "percent" && /^[1-9]\d{0,2}([.,]\d{3})+$/.test(digits)) {
      throw new Mistake("Séparez les milliers par une espace, ou pas du tout.", "Write thousands with a space, or with nothing.");
    }
    digits = digits.replace(",", ".");
    if (!/^-?(\d+\.?\d*|\.\d+)$/.test(digits)) throw new Mistake("Saisissez un nombre.", "Type a number.");
    const value = Number(digits);
    if (this.kind === "whole" && !Number.isInteger(value)) {
      throw new Mistake("Saisissez un nombre entier.", "Type a whole number.");
    }
    const { min = 0, max = this.kind === "percent" ? 100 : 1e12 } = this;
    if (value < min || value > max) {
      throw new Mistake(
        `Saisissez une valeur de ${number(min, "fr")} à ${number(max, "fr")}.`,
        `Type a value from ${number(min, "en")} to ${number(max, "en")}.`);
    }
    return value;
  }

  complain(words) {
    this.input.setAttribute("aria-invalid", "true");
    this.error.append(text("p", words));
    const fold = this.input.closest("details");
    if (fold) fold.open = true;
  }

  clear() {
    this.input.removeAttribute("aria-invalid");
    this.error.replaceChildren();
  }

  focus() {
    this.input.focus();
  }
}

function pairs(typed) {
  return Object.fromEntries(typed.split("\n").filter((line) => line.trim()).map((line) => {
    const found = line.match(/^([^=]+)=(.*)$/);
    if (!found) throw new Mistake("Chaque ligne doit contenir un signe =.", "Each line needs an = sign.");
    return [found[1].trim(), found[2].trim()];
  }));
}

export function addFields(parent, specs) {
  const fields = specs.map((spec) => new Field(spec));
  parent.append(...fields.map((field) => field.element));
  return fields;
}

// Put each field's value at its path in `into`, and give the faults of those that have none.
export function readFields(fields, into) {
  const faults = [];
  for (const field of fields) {
    try {
      const value = field.read();
      if (value === undefined) continue;
      const keys = field.path.split(".");
      const last = keys.pop();
      keys.reduce((table, key) => (table[key] ??= {}), into)[last] = value;
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      faults.push({ field: field.path, words: error.words });
    }
  }
  return faults;
}
