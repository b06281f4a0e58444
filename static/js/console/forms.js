// Controls for the blanks of an action or a phrase. The caller keeps the values, and renders again
// on each change. Nothing is chosen to begin with, and every choice is offered, right or wrong.

import { h } from "./dom.js";
import { capital } from "./format.js";

/** @import {Blank, Value, Values} from "./types.js" */

const MOST_CHIPS = 8;

/**
 * Blanks that are typed in. A browser's own time control may show a 12-hour clock, so it is not used.
 * @type {Record<string, Record<string, string | number>>}
 */
const TYPED = {
  km: { type: "number", inputmode: "decimal", min: 0, step: "any" },
  time: { type: "text", inputmode: "numeric", maxlength: 5, placeholder: "hh:mm" },
  number: { type: "number", inputmode: "numeric", min: 0, step: 1 },
  text: { type: "text", maxlength: 500 },
};

/**
 * @param {string} form a name that no other form on the page has
 * @param {Blank[]} blanks @param {Values} values @param {(values: Values) => void} onChange
 */
export function fields(form, blanks, values, onChange) {
  return blanks.map((blank) =>
    field(form, blank, values[blank.name] ?? null, (value) => onChange({ ...values, [blank.name]: value })),
  );
}

/** @param {string} form @param {Blank} blank @param {Value} value @param {(value: Value) => void} onChange */
export function field(form, blank, value, onChange) {
  const id = `${form}-${blank.name}`;
  const attrs = { class: "blank", key: id, "data-blank": blank.name };
  if (blank.kind === "several") {
    return h("div", { ...attrs, role: "group", "aria-labelledby": id }, h("span", { class: "blank-label", id }, blank.label), ticks(blank, value, onChange));
  }
  if (!TYPED[blank.kind] && blank.options.length <= MOST_CHIPS) {
    return h(
      "div",
      { ...attrs, role: "radiogroup", "aria-labelledby": id },
      h("span", { class: "blank-label", id }, blank.label),
      chips(id, blank, value, onChange),
    );
  }
  return h(
    "div",
    attrs,
    h("label", { class: "blank-label", for: id }, blank.label),
    (TYPED[blank.kind] ? box : list)(id, blank, value, onChange),
  );
}

/** Required blanks that are still empty. @param {Blank[]} blanks @param {Values} values */
export function missing(blanks, values) {
  return blanks.filter((blank) => blank.required && isEmpty(values[blank.name]));
}

/** The values to send, without the empty ones. @param {Blank[]} blanks @param {Values} values @returns {Values} */
export function filled(blanks, values) {
  const given = blanks.filter((blank) => !isEmpty(values[blank.name]));
  return Object.fromEntries(given.map(({ name, kind }) => [name, asSent(kind, values[name])]));
}

/** @param {string} kind @param {Value} value */
function asSent(kind, value) {
  if (kind === "km" || kind === "number") return Number(value);
  // A phone's number pad has no colon, so 930 is 09:30.
  if (kind === "time") return String(value).trim().replace(/^(\d\d?)[:. ]?(\d\d)$/, "$1:$2").padStart(5, "0");
  return value;
}

/** How a blank's value is said. @param {Blank} blank @param {Value} value @returns {string} */
export function wordsFor(blank, value) {
  if (Array.isArray(value)) return value.map((one) => wordsFor(blank, one)).join(", ");
  return blank.options.find(([option]) => option === value)?.[1] ?? String(value ?? "");
}

/** @param {Value | undefined} value */
function isEmpty(value) {
  return value === null || value === undefined || value === "" || (Array.isArray(value) && !value.length);
}

/** @param {string} name @param {Blank} blank @param {Value} value @param {(value: Value) => void} onChange */
function chips(name, blank, value, onChange) {
  /** @param {string | null} option @param {string} words */
  const chip = (option, words) =>
    h(
      "label",
      { class: option === null ? "chip chip-none" : "chip", key: option },
      h("input", { type: "radio", name, value: option ?? "", checked: option === value, onchange: () => onChange(option) }),
      h("span", null, capital(words)),
    );
  return h(
    "div",
    { class: "chips" },
    blank.options.map(([option, words]) => chip(option, words)),
    !blank.required && chip(null, "Leave out"),
  );
}

/** Any number of the choices, kept in the order that they are offered. @param {Blank} blank @param {Value} value @param {(value: Value) => void} onChange */
function ticks(blank, value, onChange) {
  const chosen = Array.isArray(value) ? value : [];
  /** @param {string} ticked */
  const toggle = (ticked) => onChange(blank.options.map(([option]) => option).filter((option) => chosen.includes(option) !== (option === ticked)));
  return h(
    "div",
    { class: "chips chips-several" },
    blank.options.map(([option, words]) =>
      h(
        "label",
        { class: "chip", key: option },
        h("input", { type: "checkbox", value: option, checked: chosen.includes(option), onchange: () => toggle(option) }),
        h("span", null, capital(words)),
      ),
    ),
  );
}

/** @param {string} id @param {Blank} blank @param {Value} value @param {(value: Value) => void} onChange */
function list(id, blank, value, onChange) {
  return h(
    "select",
    { id, value: value ?? "", onchange: (/** @type {Event} */ event) => onChange(entered(event)) },
    h("option", { value: "" }, blank.required ? "Choose…" : "Leave out"),
    blank.options.map(([option, words]) => h("option", { value: option }, capital(words))),
  );
}

/** @param {string} id @param {Blank} blank @param {Value} value @param {(value: Value) => void} onChange */
function box(id, blank, value, onChange) {
  return h("input", {
    id,
    ...TYPED[blank.kind],
    autocomplete: "off",
    value: String(value ?? ""),
    oninput: (/** @type {Event} */ event) => onChange(entered(event)),
  });
}

/** @param {Event} event */
function entered(event) {
  return /** @type {HTMLInputElement} */ (event.target).value || null;
}
