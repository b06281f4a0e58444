// A button that takes one action on one thing.

import { h } from "../dom.js";

/** @import {Desk, Values} from "../types.js" */

/**
 * @param {Desk} desk @param {string} name @param {string} target @param {Values} values @param {string} words
 * @param {string} [rest] the rest of its name, which the place of the button shows to the eye
 */
export function tool(desk, name, target, values, words, rest) {
  // Another button often takes this one's place, so the second half of a double click does nothing.
  const onclick = (/** @type {MouseEvent} */ event) => event.detail < 2 && desk.act(name, values);
  return (
    name in desk.setting.actions &&
    h("button", { type: "button", class: "tool", key: words, "aria-label": rest && `${words} ${rest}`, "data-do": name, "data-target": target, "data-to": values.to, onclick }, words)
  );
}
