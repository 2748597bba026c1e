// The page's two views and two languages. The address holds both, so that a link can name them.

import { language, setLanguage } from "./dom.js";
import { onLawChange, refreshLaw } from "./law.js";
import { searchRules } from "./rules.js";
import { translateCensus } from "./staff.js";
import { translateReport } from "./study.js";

const view = () => (location.hash === "#rules" ? "rules" : "study");
const languageButtons = document.querySelectorAll(".languages button");

function showView() {
  for (const part of document.querySelectorAll("[data-view]")) part.hidden = part.dataset.view !== view();
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${view()}` ? "page" : null;
  if (view() === "rules") searchRules();
}

function showLanguage(lang) {
  setLanguage(lang);
  for (const button of languageButtons) button.ariaPressed = String(button.value === lang);
}

for (const button of languageButtons) {
  button.addEventListener("click", () => {
    showLanguage(button.value);
    history.replaceState(null, "", `?lang=${language()}${location.hash}`);
    translateCensus();
    translateReport();
  });
}
addEventListener("hashchange", () => {
  showView();
  document.querySelector(`[data-view=${view()}] h1`).focus();
});
onLawChange(() => {
  refreshLaw();
  if (view() === "rules") searchRules();
});

const wished = new URLSearchParams(location.search).get("lang") ?? navigator.language;
showLanguage(wished.startsWith("fr") ? "fr" : "en");
showView();
refreshLaw();
