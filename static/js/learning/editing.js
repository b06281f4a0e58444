// Shows only the fields that the chosen kind of question needs, and the chosen picture.

import { find, h } from "../console/dom.js";

/** @type {Record<string, string[]>} */
const parts = JSON.parse(find(document, "#parts").textContent ?? "");
/** @type {Record<string, string>} */
const drawings = JSON.parse(find(document, "#drawings").textContent ?? "");

const form = find(document, "#question");
const kind = /** @type {HTMLSelectElement} */ (find(form, "[name=kind]"));
const picture = /** @type {HTMLSelectElement} */ (find(form, "[name=picture]"));
const preview = h("img", { class: "drawing", alt: "The chosen picture" });
picture.after(preview);

function show() {
  for (const part of Object.values(parts).flat()) {
    find(form, `.field:has([name=${part}])`).hidden = !parts[kind.value].includes(part);
  }
  preview.hidden = !picture.value;
  if (picture.value) preview.src = drawings[picture.value];
}

form.addEventListener("change", show);
show();
