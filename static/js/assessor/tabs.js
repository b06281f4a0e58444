// On a narrow screen the panes share tabs, which flag a breach or a call that came out of sight.

import { h, render } from "../console/dom.js";
import { needsAnEye } from "./breaches.js";

/** @import {Entry, Part} from "./types.js" */

/** @type {Record<string, (entry: Entry) => boolean>} */
const NEWS = { breaches: needsAnEye, traffic: (entry) => Boolean(entry.sender) };

/** @param {HTMLElement} bar @param {HTMLElement} container @returns {Part} */
export function mountTabs(bar, container) {
  const panes = [...container.querySelectorAll("section")].map((element) => ({
    element,
    tab: element.dataset.under ?? "",
    isNews: NEWS[element.dataset.area ?? ""],
    flagged: false,
  }));
  const tabs = [...new Set(panes.map(({ tab }) => tab))];
  let current = tabs[0];

  /** @param {string} tab */
  function choose(tab) {
    current = tab;
    draw();
    container.scrollTop = 0;
  }

  function draw() {
    for (const pane of panes) pane.element.toggleAttribute("data-current", pane.tab === current);
    for (const pane of panes) pane.flagged &&= !pane.element.offsetParent;
    render(
      bar,
      tabs.map((tab) => {
        const flag = panes.some((pane) => pane.tab === tab && pane.flagged) && "needs attention";
        return h(
          "button",
          { type: "button", "data-tab": tab, "data-flag": flag, "aria-current": tab === current ? "true" : null, onclick: () => choose(tab) },
          tab,
          flag && h("span", { class: "visually-hidden" }, `, ${flag}`),
        );
      }),
    );
  }

  draw();
  return {
    update({ events }) {
      for (const pane of panes) pane.flagged ||= Boolean(pane.isNews) && events.some(pane.isNews);
      draw();
    },
  };
}
