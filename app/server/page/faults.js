// The server's faults, in the page's words and beside their fields.

import { both, text } from "./dom.js";

const MOST_SHOWN = 8;

// A remedy may point to a study file, whose [reading] table is the reading options here.
const SETTING = /add (\w+) = (.*?) under \[reading\] in the study file \(perenne census: [^)]*\).*/;
const OPTIONS = {
  pay: "Period of pay", payments: "Months paid a year", full_time_pay: "Part-timers’ pay", decimal: "Decimal mark",
  sheet: "Sheet", century_ends: "Century ends in", categories: "Categories", columns: "Columns",
};

// The server writes English. These are its commonest faults; any other is shown as it comes.
const FRENCH = [
  [/^no column ([^(]*?)( \(not understood: .*)?$/, "colonne introuvable : $1. Renommez-la, ou indiquez-la dans les options de lecture"],
  [/^has no rows under its header$/, "aucune ligne sous l’en-tête. Ajoutez-en au moins une"],
  [/^is empty$/, "cellule vide. Remplissez-la, ou retirez la ligne"],
  [/^(.*) is not a (?:day of the calendar|date)$/, "$1 n’est pas une date. Écrivez-la comme 31/12/1980"],
  [/^(.*) is not a sex$/, "$1 n’est pas un sexe. Écrivez F ou M"],
  [/^(.*) is not a number$/, "$1 n’est pas un nombre. Écrivez-le comme 31500,50"],
  [/^(.*) is too far from today$/, "$1 est trop loin d’aujourd’hui. Vérifiez l’année"],
  [/^is not between (\S+) and (\S+)$/, (_, ...ends) => `doit aller de ${spaced(ends[0])} à ${spaced(ends[1])}. Vérifiez l’unité`],
  [/^gives an age outside (\d+) to (\d+) on \S+ for (.*)$/, "l’âge de $3 n’est pas entre $1 et $2 ans. Vérifiez l’année"],
  [/^(.*) is also on line (\d+) of (.*)$/, "$1 figure aussi à la ligne $2 de $3. Gardez une ligne par personne"],
  [/^(.*) could be cadre or non-cadre .*$/, "$1 : cadre ou non-cadre ? Précisez-le sous « Catégories », dans les options de lecture"],
  [/^could be monthly or annual$/, "salaire mensuel ou annuel ? Choisissez la période dans les options de lecture"],
  [/^(.*) could have decimals or thousands$/, "$1 : décimales ou milliers ? Choisissez le signe décimal dans les options de lecture"],
  [/^(.*) does not give its century$/, "$1 ne donne pas son siècle. Indiquez la fin du siècle dans les options de lecture"],
  [/^has several such sheets: (.*)$/, "plusieurs feuilles conviennent : $1. Choisissez-en une dans les options de lecture"],
  [/^has more cells than the header$/, "plus de cellules que l’en-tête. Mettez entre guillemets celles qui contiennent le séparateur"],
  [/^is not a (text file|zip or a workbook|workbook).*$/, "fichier illisible. Enregistrez-le de nouveau, sans mot de passe"],
  [/^holds no declaration.*$/, "aucune déclaration. Exportez de nouveau la DSN depuis le logiciel de paie"],
  [/^is over (?:the|this server's) limit of (\S+) (people|scenarios|bytes).*$/,
    (_, most, unit) => `dépasse la limite du serveur : ${spaced(most)} ${{ people: "personnes", scenarios: "scénarios", bytes: "octets" }[unit]}`],
  [/^cannot be met without a budget$/, "cet objectif demande un budget"],
  [/^has no target to reach$/, "cet objectif demande un taux de remplacement visé"],
  [/^(\S+) needs (.*), which is left out$/, "$1 a besoin de $2, qui est décoché"],
  [/^the server is busy$/, "le serveur est occupé. Réessayez dans un instant"],
];

const spaced = (figure) => figure.replaceAll(",", "\u202f");
const capital = (words) => words[0].toUpperCase() + words.slice(1);

function sentence({ message, remedy }, lang) {
  const known = lang === "fr" && FRENCH.find(([pattern]) => pattern.test(message));
  if (known) return `${message.replace(...known)}.`;
  const here = remedy.replace(SETTING, (_, key) => `fill in “${OPTIONS[key]}” in the reading options`);
  return here ? `${message}. ${here}.` : `${message}.`;
}

// With `placed`, the words say where the fault is, as they are not beside a field of its own.
export function wordsOf(fault, placed) {
  return fault.words ?? both((lang) => {
    const line = fault.line && `${lang === "fr" ? "ligne" : "line"} ${fault.line}`;
    const place = placed && [fault.file, line, fault.field].filter(Boolean).join(", ");
    return place ? `${place}${lang === "fr" ? "\u00a0" : ""}: ${sentence(fault, lang)}` : capital(sentence(fault, lang));
  });
}

export const needsReadingOption = (fault) => SETTING.test(fault.remedy ?? "");

export function list(box, faults) {
  const more = faults.length - MOST_SHOWN;
  box.replaceChildren(...faults.slice(0, MOST_SHOWN).map((fault) => text("p", wordsOf(fault, true))));
  if (more > 0) box.append(text("p", [`Et ${more} de plus.`, `And ${more} more.`]));
}

// Show each fault beside its field, and give back those that have none.
export function place(faults, fields) {
  return faults.filter((fault) => {
    const field = !fault.file && fields.find(({ path }) => `${fault.field}.`.startsWith(`${path}.`));
    if (field) field.complain(wordsOf(fault, false));
    return !field;
  });
}
