// Calling the server. Whatever goes wrong is thrown as a Refusal with a list of faults.

import { $ } from "./dom.js";
import { Field } from "./field.js";

export class Refusal extends Error {
  constructor(faults) {
    super();
    this.faults = faults;
  }
}

export const refusal = (field, words) => new Refusal([{ field, words }]);

export function faultsOf(error) {
  if (error instanceof Refusal) return error.faults;
  throw error;
}

const tokenField = new Field({
  path: "token",
  kind: "password",
  label: ["Jeton d’accès", "Access token"],
  hint: ["Ce serveur en demande un. Il reste dans cet onglet.", "This server asks for one. It stays in this tab."],
});
$("token-field").append(tokenField.element);

let token = "";
let asking = null;

function askToken() {
  asking ??= new Promise((resolve) => {
    $("access").hidden = false;
    tokenField.clear();
    if (token) tokenField.complain(["Ce jeton est refusé.", "This token is refused."]);
    tokenField.focus();
    $("access").onsubmit = (event) => {
      event.preventDefault();
      token = tokenField.input.value.trim().replace(/[^!-~]/g, "?") || "?";
      $("access").hidden = true;
      asking = null;
      resolve();
    };
  });
  return asking;
}

export async function call(path, query, body) {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values].flat().filter(Boolean).map((value) => [name, value]));
  const headers = { "Content-Type": "application/json" };
  if (token) headers.Authorization = `Bearer ${token}`;
  let answer;
  try {
    answer = await fetch(`v1/${path}?${new URLSearchParams(pairs)}`, {
      method: body ? "POST" : "GET",
      headers,
      body: body && JSON.stringify(body),
    });
  } catch {
    throw refusal("", [
      "Le serveur ne répond pas, ou l’envoi est trop gros. Réessayez.",
      "The server does not answer, or the upload is too large. Try again.",
    ]);
  }
  if (answer.ok) return answer;
  if (answer.status === 401) {
    await askToken();
    return call(path, query, body);
  }
  const problem = await answer.json().catch(() => ({}));
  throw new Refusal(problem.errors ?? [{ field: "", words: `HTTP ${answer.status}` }]);
}

// Of several calls under way, only the last one's outcome counts.
export function latestOnly() {
  let last = 0;
  return async (work, done, failed) => {
    const own = ++last;
    try {
      const result = await work();
      if (own === last) done(result);
    } catch (error) {
      if (own === last) failed(faultsOf(error));
    }
  };
}
