// A phrase's blanks, laid out as the paper form that they would be written on.

import { h } from "../dom.js";
import { fields } from "../forms.js";

/** @import {Child} from "../dom.js" */
/** @import {Blank, Phrase, Values} from "../types.js" */

/** Phrases that a system has a pane for writing, and that pane's title. The radio has no slip for them. @type {Map<string, string>} */
export const writtenElsewhere = new Map();

/**
 * @param {string} form @param {Phrase} phrase @param {Values} values
 * @param {(values: Values) => void} onChange @param {Child} aside beside the title
 */
export function slip(form, phrase, values, onChange, aside) {
  return h(
    "div",
    { class: phrase.needs_read_back ? "slip slip-authority" : "slip", key: form },
    h("div", { class: "slip-head" }, h("h3", null, phrase.title), aside),
    fields(form, phrase.blanks.toSorted((a, b) => Number(b.required) - Number(a.required)), values, onChange),
  );
}

/** @param {Blank[]} blanks */
export function stillBlank(blanks) {
  const labels = blanks.map((blank) => blank.label).join(", ");
  return h("p", { class: "still-blank", role: "alert" }, labels && `Still blank: ${labels}.`);
}

/** A submit listener that ignores a second press while the first is on its way. @param {() => Promise<unknown>} send */
export function once(send) {
  let sending = false;
  return async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (sending) return;
    sending = true;
    await send();
    sending = false;
  };
}
