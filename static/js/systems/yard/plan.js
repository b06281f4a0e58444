// The plan of the yard: pick a spot on it to measure to, or to walk to.

import { find, h, render, s } from "../../console/dom.js";
import { km, metres } from "../../console/format.js";
import { METRE, watchSize } from "../../console/yard/plan.js";
import { drawFixtures, drawPeople, drawVehicles, sheetFor } from "./drawing.js";
import { endOf, landmarks, mark, ownLocomotive, ownSpot, shift } from "./scene.js";
import { drawCalling } from "./shunt.js";

/** @import {Desk, Panel} from "../../console/types.js" */
/** @import {Sheet} from "./drawing.js" */
/** @import {YardView} from "./types.js" */

const ZOOMS = [0.6, 1.2, 2.4, 3.6];
const SNAP = 9;
/** @type {Record<string, number>} */
const KEYS = { ArrowLeft: -5 * METRE, ArrowRight: 5 * METRE };

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountPlan(container, desk) {
  const { setting } = desk;
  /** @type {YardView | undefined} */
  let view;
  /** @type {Sheet | undefined} */
  let sheet;
  let zoom = 2;
  let now = 0;
  /** @type {number | null} Where the plan last followed this seat, or its movement, to. */
  let followed = null;

  const help = "Plan of the yard. The arrow keys move the mark.";
  render(
    container,
    h(
      "div",
      { class: "shunt-plan" },
      h("div", { class: "plan-scroll", tabindex: 0, role: "group", "aria-label": help, onkeydown }, s("svg", { "aria-hidden": true, onclick }, s("g", { class: "plan-fixed" }), s("g", { class: "plan-moving" }))),
      h("div", { class: "plan-bar" }),
      h("div", { class: "plan-calling" }),
    ),
  );
  const [scroller, svg] = [find(container, ".plan-scroll"), find(container, "svg")];

  /** @param {MouseEvent} event */
  function onclick(event) {
    if (!sheet || !view?.shunting) return;
    const at = sheet.at(event.clientX - svg.getBoundingClientRect().left);
    const spots = landmarks(setting.line, view.shunting).flatMap((one) => [one.at, one.hi ?? one.at]);
    const [nearest] = spots.toSorted((a, b) => Math.abs(a - at) - Math.abs(b - at));
    mark.set(Math.abs(sheet.x(nearest) - sheet.x(at)) <= SNAP ? nearest : Math.round(at / METRE) * METRE);
  }

  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    if (!(event.key in KEYS) || !sheet || !view) return;
    event.preventDefault();
    const at = Math.min(sheet.hi, Math.max(sheet.lo, (mark.at ?? ownSpot(setting, view, now)) + KEYS[event.key]));
    mark.set(Math.round(at / METRE) * METRE);
    centre(at);
  }

  /** @param {number} at */
  function centre(at) {
    if (sheet) scroller.scrollLeft = sheet.x(at) - scroller.clientWidth / 2;
  }

  /** @param {number} by */
  function zoomBy(by) {
    const middle = sheet?.at(scroller.scrollLeft + scroller.clientWidth / 2) ?? 0;
    zoom = Math.min(ZOOMS.length - 1, Math.max(0, zoom + by));
    draw();
    centre(middle);
  }

  function draw() {
    if (!view?.shunting) return;
    const { scene } = view.shunting;
    sheet = sheetFor(setting.line, scene.facility.location, ZOOMS[zoom]);
    svg.setAttribute("width", String(sheet.width));
    svg.setAttribute("height", String(sheet.height));
    svg.classList.toggle("is-far", ZOOMS[zoom] < 2);
    render(find(container, ".plan-fixed"), drawFixtures(sheet, scene));
    drawMotion();
  }

  function drawMotion() {
    if (!view?.shunting || !sheet) return;
    const { scene, reach } = view.shunting;
    const own = ownSpot(setting, view, now);
    const marked = mark.at !== null && s("path", { class: "plan-mark", d: `M${sheet.x(mark.at)} ${sheet.height - 14}V8l-6-8h12l-6 8` });
    render(find(container, ".plan-moving"), drawVehicles(sheet, scene, now - view.now), drawPeople(sheet, setting, scene, own, reach), marked);
    render(find(container, ".plan-bar"), bar(own, view.ground?.at === null));
    render(find(container, ".plan-calling"), drawCalling(desk, scene, ownLocomotive(setting, scene), now - view.now));
    // A movement is what needs watching while there is one.
    const locomotive = ownLocomotive(setting, scene);
    const body = locomotive?.move && scene.bodies[locomotive.train];
    const focus = body ? endOf(body, locomotive.side) + shift(body, now - view.now) : own;
    if (focus !== followed && scroller.clientWidth) centre((followed = focus));
  }

  /** @param {number} own @param {boolean} isWalking */
  function bar(own, isWalking) {
    const { at } = mark;
    /** @param {string} label @param {string} shown @param {() => void} press */
    const knob = (label, shown, press) => h("button", { type: "button", class: "tool", key: label, "aria-label": label, onclick: press }, shown);
    const where = `${isWalking ? "Walking:" : "You are at"} ${km(own, 3)}.`;
    return [
      h("p", null, at === null || at === own ? [where, h("span", { class: "muted" }, " Pick a spot on the plan.")] : [h("b", null, `Mark: ${km(at, 3)}`), `, ${metres(Math.abs(at - own))} from you`]),
      at !== null && at !== own && h("button", { type: "button", class: "tool is-main", key: "walk", disabled: isWalking, onclick: () => desk.act("go", { km: at / 1_000_000 }) }, "Walk there"),
      knob("Zoom out", "−", () => zoomBy(-1)),
      knob("Zoom in", "+", () => zoomBy(1)),
      knob("Find me on the plan", "Me", () => centre(own)),
    ];
  }

  mark.watchers.add(drawMotion);
  watchSize(scroller, () => {
    followed = null;
    drawMotion();
  });
  return {
    update(next) {
      [view, now] = [next, next.now];
      draw();
    },
    frame(time) {
      const isStirring = view?.ground?.at === null || Object.values(view?.shunting?.scene.bodies ?? {}).some(({ moving }) => moving);
      if (!isStirring || view?.ending || time === now) return;
      now = time;
      drawMotion();
    },
  };
}
