// A call made from the pane that holds what it is about, so that nothing is copied between tabs.

import { h } from "../../console/dom.js";
import { fields, filled, missing } from "../../console/forms.js";
import { once, stillBlank } from "../../console/radio/slip.js";
import { callSign } from "../../console/words.js";

/** @import {Desk, Values} from "../../console/types.js" */
/** @typedef {{label: string, values: Values}} Source */
/** @typedef {{key: string, values: Values, tried: boolean}} Draft */

/** Make it once, when a pane is mounted. One call at a time is open. @param {Desk} desk @param {() => void} redraw */
export function makeCalls({ setting, act }, redraw) {
  /** @type {Draft | null} */
  let draft = null;

  /** @param {Draft | null} next */
  function change(next) {
    draft = next;
    redraw();
  }

  /**
   * @param {string} phrase @param {string | undefined} to
   * @param {{given?: Values, source?: Source | null}} [options] blanks that are not asked; and something to copy from
   */
  return (phrase, to, { given = {}, source } = {}) => {
    const kind = setting.phrases[phrase];
    if (!to || !kind?.can_say) return null;
    const key = [phrase, to, ...Object.values(given)].join("-");
    if (draft?.key !== key) {
      const onclick = () => change({ key, values: {}, tried: false });
      return h("button", { type: "button", class: "tool", key, "data-do": "say", "data-target": phrase, onclick }, kind.title);
    }
    const open = draft;
    const blanks = kind.blanks.filter(({ name }) => !(name in given));
    const onsubmit = once(async () => {
      if (missing(blanks, open.values).length) change({ ...open, tried: true });
      else if (await act("say", { to, phrase, values: { ...filled(blanks, open.values), ...given } })) change(null);
    });
    return h(
      "form",
      { class: "paper toa-call", key: `${key} open`, "aria-label": kind.title, novalidate: true, onsubmit },
      h("header", null, h("h3", null, kind.title), h("span", { class: "paper-code" }, `To ${callSign(setting, to)}`)),
      source && h("button", { type: "button", class: "link-button", onclick: () => change({ ...open, values: source.values }) }, source.label),
      fields(`toa-${key}`, blanks, open.values, (values) => change({ ...open, values })),
      h(
        "div",
        { class: "form-actions" },
        stillBlank(open.tried ? missing(blanks, open.values) : []),
        h("button", { type: "button", class: "link-button", onclick: () => change(null) }, "Not now"),
        h("button", { class: "button button-small button-primary", "data-do": "say", "data-target": phrase }, "Transmit"),
      ),
    );
  };
}
