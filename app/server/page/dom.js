// Building elements, in two languages. A text is a string, or a pair [French, English] that follows
// the language chosen. It is only ever set as textContent, so nothing from a file becomes markup.

export const $ = (id) => document.getElementById(id);
export const language = () => document.documentElement.lang;
export const both = (write) => [write("fr"), write("en")];

const LOCALES = { fr: "fr-FR", en: "en-GB" };

export function say(element, text) {
  [element.dataset.fr, element.dataset.en] = Array.isArray(text) ? text : [text, text];
  element.textContent = element.dataset[language()];
  return element;
}

export function setLanguage(lang) {
  document.documentElement.lang = lang;
  for (const element of document.querySelectorAll("[data-fr]")) {
    element.textContent = element.dataset[lang];
  }
}

export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, value);
  }
  element.append(...children.filter(Boolean));
  return element;
}

export const text = (tag, words, attributes) => say(make(tag, attributes), words);

export const number = (value, lang, options = {}) =>
  new Intl.NumberFormat(LOCALES[lang], { maximumFractionDigits: 10, ...options }).format(value);

export const day = (iso, lang) =>
  new Date(iso).toLocaleDateString(LOCALES[lang], { timeZone: "UTC" });
