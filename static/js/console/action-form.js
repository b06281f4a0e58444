// A form for any action, made from its blanks.

import { h } from "./dom.js";
import { fields, filled, missing } from "./forms.js";
import { once, stillBlank } from "./radio/slip.js";

/** @import {Desk, Values} from "./types.js" */

/**
 * Make it once, when a pane is mounted, and call the result whenever the pane draws itself.
 * @param {Desk} desk @param {string} action @param {string} verb what its button says @param {() => void} redraw
 */
export function makeActionForm({ setting, act }, action, verb, redraw) {
  /** @type {Values} */
  let values = {};
  let tried = false;
  /** @type {Values} */
  let settled = {};
  const asked = () => (setting.actions[action] ?? []).filter(({ name }) => !(name in settled));

  const onsubmit = once(async () => {
    tried = true;
    if (!missing(asked(), values).length && (await act(action, { ...filled(asked(), values), ...settled }))) [values, tried] = [{}, false];
    redraw();
  });

  /** @param {Values} next */
  function change(next) {
    values = next;
    redraw();
  }

  /** @param {Values} [given] blanks that are not asked, since the place of the form settles them */
  return (given = {}) => {
    settled = given;
    return (
      action in setting.actions &&
      h(
        "form",
        { class: "action-form", key: action, "aria-label": verb, "data-action": action, novalidate: true, onsubmit },
        fields(action, asked(), values, change),
        h("div", { class: "form-actions" }, stillBlank(tried ? missing(asked(), values) : []), h("button", { class: "tool", "data-do": action }, verb)),
      )
    );
  };
}
