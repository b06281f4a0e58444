import { h } from "./dom.js";

/** @import {Child} from "./dom.js" */

let opened = 0;

/**
 * Show a modal sheet. It resolves to the `value` of the button that closed it, or "" for Escape.
 * @param {{eyebrow?: string, title: string, kind?: string, body: Child, buttons: Child}} sheet
 * @returns {Promise<string>}
 */
export function showDialog({ eyebrow, title, kind = "", body, buttons }) {
  const id = `dialog-${++opened}`;
  const dialog = h(
    "dialog",
    { class: `sheet ${kind}`, "aria-labelledby": id },
    h("header", null, eyebrow && h("p", { class: "eyebrow" }, eyebrow), h("h2", { id }, title)),
    h("div", { class: "sheet-body", tabindex: 0 }, body),
    h("form", { method: "dialog", class: "actions" }, buttons),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}

/** The button that a sheet opens on. @param {string} label */
export function mainButton(label) {
  return h("button", { class: "button button-primary", autofocus: true }, label);
}
