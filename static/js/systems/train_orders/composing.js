// The controller's pad: compose a Train Authority, and dictate it.

import { h, render } from "../../console/dom.js";
import { fields, missing } from "../../console/forms.js";
import { partyBlanks, UNSAID } from "../../console/radio/composer.js";
import { once, stillBlank } from "../../console/radio/slip.js";
import { blankDraft, draftLike, drawPad, PHRASE, valuesOf } from "./pad.js";

/** @import {Desk, Panel, Values} from "../../console/types.js" */
/** @import {Draft, OrderDesk, OrdersView} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountComposing(container, { setting, act }) {
  const parties = partyBlanks(setting);
  /** @type {OrderDesk | undefined} */
  let orders;
  /** @type {Draft | null} Until it is written on, the form follows the date. */
  let draft = null;
  /** @type {Draft | null} Kept, so that one which is refused need not be written again. */
  let lastDictated = null;
  /** @type {Values} */
  let named = {};
  let tried = false;

  /** @param {Draft | null} next */
  function write(next) {
    draft = next;
    draw();
  }

  const onsubmit = once(async () => {
    tried = true;
    const [to, caller] = [named.to, named.caller].map((seat) => (seat === UNSAID ? null : seat));
    const form = draft ?? blankDraft(orders?.date ?? "");
    if (!missing(parties, named).length && (await act("say", { to, caller, phrase: PHRASE, values: valuesOf(setting, form) }))) {
      [lastDictated, draft, named, tried] = [form, null, {}, false];
    }
    draw();
  });

  function draw() {
    if (!orders) return;
    const { date, next_number: next, register } = orders;
    const locos = Object.values(register.movements).map(({ id, loco, machines }) => `${id} ${loco ? `loco ${loco}` : machines.join(", ")}`);
    const last = register.issues.at(-1);
    const again = lastDictated && String(last?.number) !== lastDictated.address.number ? lastDictated : last && draftLike(last, date);
    render(
      container,
      h(
        "form",
        { class: "paper ta-form", "aria-label": "Compose a Train Authority", novalidate: true, onsubmit },
        h("header", null, h("h3", null, "Train Authority"), h("span", { class: "paper-code" }, `Next number ${next}`)),
        h("p", { class: "ta-to" }, locos.join(" · ")),
        drawPad(setting, "compose", draft ?? blankDraft(date), write),
        h("div", { class: "parties" }, fields("dictate", parties, named, (values) => ((named = values), draw()))),
        h(
          "div",
          { class: "form-actions" },
          stillBlank(tried ? missing(parties, named) : []),
          draft && h("button", { type: "button", key: "tear", class: "link-button", onclick: () => write(null) }, "Tear it up"),
          !draft && again && h("button", { type: "button", key: "again", class: "link-button", onclick: () => write(again) }, "Start from the last one"),
          h("button", { class: "button button-small button-primary", "data-do": "say", "data-target": PHRASE }, "Dictate"),
        ),
      ),
    );
  }

  return {
    /** @param {OrdersView} view */
    update(view) {
      orders = view.order_desk;
      draw();
    },
  };
}
