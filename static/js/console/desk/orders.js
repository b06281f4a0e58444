// What a signaller has heard Train Control authorise, and any blocking on the sections either side.

import { h, render } from "../dom.js";
import { timeOfDay } from "../format.js";
import { authorityWords, nameOf } from "../words.js";

/** @import {Desk, Panel} from "../types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountOrders(container, { setting }) {
  return {
    update({ orders }) {
      const held = Object.entries(orders?.authorities ?? {}).map(([train, authority]) =>
        h(
          "li",
          { key: train },
          h("strong", { class: "headboard" }, train),
          h("span", null, authorityWords(setting, authority), h("span", { class: "muted" }, ` (given ${timeOfDay(setting, authority.given_at)})`)),
        ),
      );
      render(
        container,
        h(
          "ul",
          { class: "orders" },
          held.length ? held : h("li", { class: "muted" }, "No train is authorised to or from here."),
          orders?.blocked.map((section) => h("li", null, h("span", { class: "badge badge-danger" }, "Blocked"), nameOf(setting, section))),
        ),
      );
    },
  };
}
