// The Train Register Book: a ruled page, with a blank line to fill in.

import { h, render } from "../dom.js";
import { capital, timeOfDay } from "../format.js";
import { wordsFor } from "../forms.js";

/** @import {Blank, Desk, Panel, RegisterEntry} from "../types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountRegister(container, desk) {
  const { setting } = desk;
  const blanks = setting.actions.write_register ?? [];
  let writing = false;
  let written = 0;

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    // An entry cannot be struck out, so a double click must not make two.
    if (writing) return;
    const form = /** @type {HTMLFormElement} */ (event.currentTarget);
    writing = true;
    try {
      if (await desk.act("write_register", Object.fromEntries(new FormData(form)))) form.reset();
    } finally {
      writing = false;
    }
  }

  /** @param {RegisterEntry} entry */
  function line(entry) {
    const values = blanks.map((blank) => wordsFor(blank, entry[/** @type {keyof RegisterEntry} */ (blank.name)]));
    return h("tr", null, [timeOfDay(setting, entry.at), ...values].map((words) => h("td", null, capital(words))));
  }

  return {
    update({ tokens }) {
      if (!tokens?.location) {
        render(container, h("p", { class: "book-away" }, "Each place keeps its own book. You can write in one while you stand there."));
        return;
      }
      const place = setting.line.locations[tokens.location].name;
      render(
        container,
        h(
          "div",
          { class: "book", key: tokens.location },
          h(
            "div",
            { class: "book-page", tabindex: 0, role: "group", "aria-label": `${place} register` },
            h(
              "table",
              null,
              h("caption", null, place),
              h("thead", null, h("tr", null, ["Time", ...blanks.map(({ label }) => label)].map((label) => h("th", { scope: "col" }, label)))),
              h("tbody", null, tokens.register.map(line)),
            ),
          ),
          h(
            "form",
            { class: "book-line", "aria-label": "New register entry", onsubmit },
            blanks.map(choice),
            h("button", { class: "tool", "data-do": "write_register" }, "Write the entry"),
          ),
        ),
      );
      if (written !== tokens.register.length) container.querySelector(".book-page")?.scrollTo(0, 1e6);
      written = tokens.register.length;
    },
  };
}

/** @param {Blank} blank */
function choice({ name, label, options }) {
  return h(
    "select",
    { name, required: true, "aria-label": label },
    h("option", { value: "" }, `${label}…`),
    options.map(([value, words]) => h("option", { value }, capital(words))),
  );
}
