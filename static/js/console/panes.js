// Puts a role's panels on the page. On a narrow screen they share tabs, which flag what has changed unseen.

import { h, render } from "./dom.js";
import { panesFor } from "./layouts.js";
import { awaits } from "./radio/open-calls.js";

/** @import {Desk, DrillEvent, View} from "./types.js" */

/** @param {HTMLElement} container @param {HTMLElement} tabBar @param {Desk} desk */
export function mountPanes(container, tabBar, desk) {
  container.dataset.role = desk.setting.role;
  const panes = panesFor(desk.setting.role).map((pane) => {
    const body = h("div", { class: "pane-body" });
    const element = h(
      "section",
      { class: "pane", "data-area": pane.area, "aria-labelledby": `pane-${pane.area}`, tabindex: -1 },
      h("h2", { class: "pane-title", id: `pane-${pane.area}` }, pane.title),
      body,
    );
    container.append(element);
    return { ...pane, element, panel: pane.mount(body, desk), seen: "", news: false };
  });
  const tabs = [...new Set(panes.map((pane) => pane.tab))];
  for (const pane of panes) pane.element.toggleAttribute("data-alone", panes.filter(({ tab }) => tab === pane.tab).length === 1);
  let current = tabs[0];
  let coached = "";
  let callsWaiting = false;
  let emergency = false;

  /** @param {(typeof panes)[number]} pane */
  function flagOf(pane) {
    if (pane.element.offsetParent) return "";
    if (emergency && pane.area === "radio") return "emergency";
    if (coached && pane.element.querySelector(coached)) return "next step";
    return pane.news || (pane.area === "radio" && callsWaiting) ? "needs attention" : "";
  }

  function draw() {
    for (const pane of panes) pane.element.toggleAttribute("data-current", pane.tab === current);
    for (const pane of panes) pane.news &&= !pane.element.offsetParent;
    render(
      tabBar,
      tabs.map((tab) => {
        const flags = panes.filter((pane) => pane.tab === tab).map(flagOf);
        const flag = flags.includes("next step") ? "next step" : flags.find(Boolean);
        return h(
          "button",
          { type: "button", "data-tab": tab, "data-flag": flag, "aria-current": tab === current ? "true" : null, onclick: () => choose(tab) },
          tab,
          flag && h("span", { class: "visually-hidden" }, `, ${flag}`),
        );
      }),
    );
  }

  /** @param {string} tab */
  function choose(tab) {
    current = tab;
    draw();
    container.scrollTop = 0;
  }

  return {
    /** @param {View} view @param {DrillEvent[]} events */
    update(view, events) {
      for (const pane of panes) {
        pane.panel.update(view);
        pane.panel.hear?.(events);
        const seen = JSON.stringify([pane.watches?.(view)]);
        if (pane.seen) pane.news ||= seen !== pane.seen || events.some((event) => event.alert && pane.heeds?.(event));
        pane.seen = seen;
      }
      callsWaiting = view.radio.open_calls.some((call) => awaits(call, desk.setting.seat));
      emergency = view.radio.emergency_by !== null;
      draw();
    },
    /** @param {number} now */
    frame(now) {
      for (const pane of panes) pane.panel.frame?.(now);
    },
    /** Flag the tab that holds these controls. @param {string} selector */
    point(selector) {
      coached = selector;
      draw();
    },
    /** Go to the radio. @param {string | null} [seat] who to address the next call to */
    call(seat) {
      const radio = panes.find((pane) => pane.area === "radio");
      if (!radio) return;
      if (!radio.element.offsetParent) choose(radio.tab);
      radio.panel.address?.(seat ?? null);
    },
  };
}
