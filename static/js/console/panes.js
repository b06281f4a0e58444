// Puts a role's panels on the page. On a narrow screen they share tabs, which flag what has changed unseen.

import { find, h, render } from "./dom.js";
import { isUsual, panesFor } from "./layouts.js";
import { awaits } from "./radio/open-calls.js";

/** @import {Begun, Desk, DrillEvent, View} from "./types.js" */

/** @param {HTMLElement} container @param {HTMLElement} tabBar @param {Desk} desk */
export function mountPanes(container, tabBar, desk) {
  const wanted = panesFor(desk.setting);
  const inBays = !isUsual(desk.setting, wanted);
  container.dataset.role = inBays ? "any" : desk.setting.role;
  const panes = wanted.map((pane) => {
    const bay = inBays && !["radio", "log"].includes(pane.area) ? (pane.bay ?? "side") : null;
    const switcher = h("div", { class: "bay-tabs" });
    const body = h("div", { class: "pane-body" });
    const element = h(
      "section",
      { class: "pane", "data-area": pane.area, "data-bay": bay, "aria-labelledby": `pane-${pane.area}`, tabindex: -1 },
      h("h2", { class: "pane-title", id: `pane-${pane.area}` }, pane.title),
      switcher,
      body,
    );
    container.append(element);
    return { ...pane, bay, switcher, element, panel: pane.mount(body, desk), seen: "", news: false };
  });
  const tabs = [...new Set(panes.map((pane) => pane.tab))];
  for (const pane of panes) pane.element.toggleAttribute("data-alone", panes.filter(({ tab }) => tab === pane.tab).length === 1);
  let current = tabs[0];
  /** The pane at the front of each bay. */
  const fronts = new Map(panes.toReversed().map((pane) => [pane.bay, pane]));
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
    for (const pane of panes) pane.element.toggleAttribute("data-front", fronts.get(pane.bay) === pane);
    for (const pane of panes) pane.news &&= !pane.element.offsetParent;
    for (const pane of panes) render(pane.switcher, pane.bay && fronts.get(pane.bay) === pane && bayTabs(pane));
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

  /** @param {(typeof panes)[number]} front */
  function bayTabs(front) {
    const fellows = panes.filter(({ bay }) => bay === front.bay);
    /** @param {(typeof panes)[number]} pane */
    const bringForward = (pane) => {
      fronts.set(pane.bay, pane);
      draw();
      find(pane.switcher, "[aria-current]").focus();
    };
    return (
      fellows.length > 1 &&
      fellows.map((pane) =>
        h(
          "button",
          { type: "button", key: pane.area, "data-pane": pane.area, "data-flag": flagOf(pane), "aria-current": pane === front ? "true" : null, onclick: () => bringForward(pane) },
          pane.title,
          flagOf(pane) && h("span", { class: "visually-hidden" }, `, ${flagOf(pane)}`),
        ),
      )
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
    /** Go to the radio. @param {string | null} [seat] who to address the next call to @param {Begun} [begun] */
    call(seat, begun) {
      const radio = panes.find((pane) => pane.area === "radio");
      if (!radio) return;
      if (!radio.element.offsetParent) choose(radio.tab);
      radio.panel.address?.(seat ?? null, begun);
    },
  };
}
