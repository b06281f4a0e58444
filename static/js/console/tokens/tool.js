// A button that takes one action on one thing.

import { h } from "../dom.js";

/** @import {Desk, Values} from "../types.js" */

/** @param {Desk} desk @param {string} name @param {string} target @param {Values} values @param {string} words */
export function tool(desk, name, target, values, words) {
  return (
    name in desk.setting.actions &&
    h("button", { type: "button", class: "tool", key: words, "data-do": name, "data-target": target, onclick: () => desk.act(name, values) }, words)
  );
}
