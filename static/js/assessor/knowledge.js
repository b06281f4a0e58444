// What the chosen seat knows: its own diagram and panels, drawn by the console's code, to look at only.

import { find, h, render } from "../console/dom.js";
import { panesFor } from "../console/layouts.js";
import { seatTitle } from "../console/words.js";
import { mountDiagram } from "../diagram/diagram.js";
import { mountGaps } from "./gaps.js";

/** @import {Panel, Picture, Setting, View} from "../console/types.js" */
/** @import {Part, Post} from "./types.js" */

const DIAGRAM = "Diagram";

/**
 * The page on which each of these panels is shown. Any other has a page of its own.
 * @type {Record<string, string>}
 */
const PAGES = {
  cab: "Cab",
  yard: "Yard",
  orders: "Yard",
  tokens: "Tokens and register",
  register: "Tokens and register",
  trains: "Control record",
  sections: "Control record",
};
/** These hold only controls, the log, or what the desk has already. */
const UNSHOWN = ["radio", "log", "line", "places", "enquiry"];

/** @param {{area: string, tab: string}} pane */
const pageOf = ({ area, tab }) => PAGES[area] ?? tab;

/** @param {HTMLElement} pane @param {Post} post @returns {Part} */
export function mountKnowledge(pane, post) {
  const [title, switcher, container] = ["#known-title", "#known-switch", "#known"].map((part) => find(pane, part));
  let wanted = DIAGRAM;
  /** @type {{setting: Setting, view: View | undefined, truth: Picture} | undefined} */
  let known;
  /** @type {Panel[]} */
  let panels = [];
  let mounted = "";

  function draw() {
    if (!known) return;
    const { setting, view } = known;
    const panes = panesFor(setting).filter(({ area }) => !UNSHOWN.includes(area));
    const pages = [DIAGRAM, ...new Set(panes.map(pageOf))];
    const page = pages.includes(wanted) ? wanted : DIAGRAM;
    render(title, `What ${seatTitle(setting).replace(/^Driver/, "the driver")} knows`);
    render(switcher, pages.map((each) => h("button", { type: "button", key: each, "aria-pressed": each === page, onclick: () => turnTo(each) }, each)));
    if (mounted !== `${setting.seat} ${page}`) {
      mounted = `${setting.seat} ${page}`;
      container.replaceChildren();
      panels = page === DIAGRAM ? mountOwnDiagram(setting) : panes.filter((each) => pageOf(each) === page).map((each) => mountLocked(each, setting));
    }
    // A seat's view follows a moment after it is chosen.
    container.setAttribute("aria-busy", String(!view));
    if (view) for (const panel of panels) panel.update(view);
  }

  /** @param {string} page */
  function turnTo(page) {
    wanted = page;
    draw();
  }

  /** @param {Setting} setting @returns {Panel[]} */
  function mountOwnDiagram(setting) {
    const [above, below] = [h("div"), h("div", { class: "gaps" })];
    container.append(h("div", { class: "known-line" }, above, below));
    const diagram = mountDiagram(above, setting);
    return [{ update: (view) => diagram.update(view.picture), frame: diagram.frame }, mountGaps(below, setting, () => known?.truth)];
  }

  /** @param {ReturnType<typeof panesFor>[number]} source @param {Setting} setting */
  function mountLocked(source, setting) {
    const body = h("div", { class: "pane-body" });
    const name = `${source.title} · read-only`;
    const lock = h("fieldset", { class: "locked", disabled: true, "data-panel": source.area, "aria-label": name }, h("h4", { class: "pane-title" }, name), body);
    // A disabled fieldset does not reach the controls that are drawn in SVG.
    for (const type of ["click", "keydown"]) {
      lock.addEventListener(type, (event) => event.target instanceof SVGElement && event.stopPropagation(), { capture: true });
    }
    container.append(lock);
    return source.mount(body, { setting, mode: post.drill.mode, act: async () => false, call() {} });
  }

  return {
    update({ view: { watching, picture } }, seat) {
      known = { setting: post.settings[seat], view: watching?.seat === seat ? watching.view : undefined, truth: picture };
      draw();
    },
    frame(now) {
      for (const panel of panels) panel.frame?.(now);
    },
  };
}
