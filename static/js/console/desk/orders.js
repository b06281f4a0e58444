// What a signaller has heard Train Control authorise, and the blocking on the sections either side.

import { h, render } from "../dom.js";
import { timeOfDay } from "../format.js";
import { authorityWords, postOf } from "../words.js";
import { blockingButton } from "./sections.js";

/** @import {Desk, Panel} from "../types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountOrders(container, desk) {
  const { setting } = desk;
  const sections = Object.values(setting.line.sections).filter((section) => section.ends.includes(postOf(setting) ?? ""));
  return {
    update({ orders }) {
      const held = Object.entries(orders?.authorities ?? {}).map(([train, authority]) =>
        h(
          "li",
          { key: train },
          h("strong", { class: "headboard" }, train),
          h("span", null, authorityWords(setting, authority), h("span", { class: "muted" }, ` (${timeOfDay(setting, authority.given_at)})`)),
        ),
      );
      const blocking = sections.map((section) => {
        const blocked = orders?.blocked.includes(section.id) ?? false;
        return h(
          "li",
          { class: "section-card-head" },
          h("h3", null, section.name),
          blocked && h("span", { class: "badge badge-danger" }, "Blocked"),
          blockingButton(desk, section, blocked),
        );
      });
      render(container, h("ul", { class: "orders" }, held.length ? held : h("li", { class: "muted" }, "No train is authorised to or from here."), blocking));
    },
  };
}
