// A form in a dialog. It stays open, with all that was entered, until the server accepts it.

import { showDialog } from "../console/dialog.js";
import { h, render } from "../console/dom.js";

/** @import {Child} from "../console/dom.js" */
/** @import {Values} from "../console/types.js" */

/**
 * @param {object} sheet
 * @param {string} sheet.title
 * @param {string} sheet.verb the words on its button
 * @param {Values} sheet.values to begin with
 * @param {(values: Values, change: (values: Values) => void) => Child} sheet.draw
 * @param {(values: Values) => Promise<string | null> | string} sheet.submit gives what is wrong, or null once done
 */
export function showForm({ title, verb, values, draw, submit }) {
  const form = h("form", { id: "sheet-form", novalidate: true, onsubmit });
  const fault = h("p", { class: "form-fault", role: "alert" });
  let sending = false;

  /** @param {Values} next */
  function change(next) {
    values = next;
    render(fault);
    render(form, draw(values, change));
  }

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    if (sending) return;
    sending = true;
    const wrong = await submit(values);
    sending = false;
    if (wrong) render(fault, wrong);
    else form.closest("dialog")?.close();
  }

  change(values);
  const closed = showDialog({
    title,
    kind: "sheet-form",
    body: form,
    buttons: [h("button", { class: "button button-primary", form: form.id }, verb), h("button", { class: "button" }, "Cancel"), fault],
  });
  const first = form.querySelector("select, input, textarea");
  if (first instanceof HTMLElement) first.focus();
  return closed;
}

/** @param {string} name @param {string} label @param {[string, string][]} options */
export function choice(name, label, options) {
  return { name, label, kind: "choice", required: true, options };
}
