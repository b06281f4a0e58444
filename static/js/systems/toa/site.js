// The site plan. A measuring wheel is run out to a spot, and the officer goes there and lays things.

import { find, h, render, s } from "../../console/dom.js";
import { capital, km, metres } from "../../console/format.js";
import { whereabouts } from "../../console/ground/ground.js";
import { tool } from "../../console/tokens/tool.js";
import { carriedOn, isMoving } from "../../diagram/motion.js";
import { limitsIn } from "./record.js";
import { HEIGHT, drawStrip } from "./strip.js";

/** @import {Desk, Panel, Yard} from "../../console/types.js" */
/** @import {Charges} from "../worksites/types.js" */
/** @import {Scene} from "./strip.js" */
/** @import {Job, ToaView} from "./types.js" */

const METRE = 1000;
/** As far as the engine lets an officer reach. */
const REACH = 50 * METRE;
const CLOSE_UP = 80 * METRE;
const SURROUNDS = 680 * METRE;
const STEPS_M = [-100, -20, -1, 1, 20, 100];
const ITEMS = { detonator: "Detonator", flag: "Red flag", light: "Red light" };
const POSITIONS = { four_foot: "Between the rails", cess: "Beside the track" };

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountSite(container, desk) {
  const { line } = desk.setting;
  /** @type {ToaView | undefined} */
  let view;
  const chosen = { tape: 0, centre: 0, wide: false, road: "main", position: "four_foot" };
  let [width, now] = [360, 0];

  new ResizeObserver(() => {
    if (!container.clientWidth || container.clientWidth === width) return;
    width = container.clientWidth;
    draw();
  }).observe(container);

  /** @param {Partial<typeof chosen>} changes */
  function choose(changes) {
    Object.assign(chosen, changes);
    draw();
  }

  /** The close-up keeps still under a finger, and moves only when the wheel nears its edge. @param {number} at */
  function runTo(at) {
    const tape = Math.max(line.roads.main.lo, Math.min(line.roads.main.hi, Math.round(at / METRE) * METRE));
    choose({ tape, centre: Math.abs(tape - chosen.centre) > CLOSE_UP * 0.75 ? tape : chosen.centre });
  }

  /** @param {string} name @param {Scene} scene @param {number} lo @param {number} hi @param {number} snap */
  function strip(name, scene, lo, hi, snap) {
    /** @param {PointerEvent} event */
    const point = (event) => {
      const box = find(container, `[data-strip="${name}"]`).getBoundingClientRect();
      const at = lo + ((event.clientX - box.left) / box.width) * (hi - lo);
      runTo((scene.from ?? 0) + Math.round((at - (scene.from ?? 0)) / snap) * snap);
    };
    const attrs = { class: "toa-strip", "data-strip": name, viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": `${name}: ${km(lo, 2)} to ${km(hi, 2)}` };
    return s("svg", { ...attrs, onclick: point }, drawStrip(scene, lo, hi, width));
  }

  /** @param {string} name @param {"road" | "position"} key @param {[string, string][]} options @param {string} value */
  const choice = (name, key, options, value) =>
    h(
      "div",
      { class: "chips", role: "radiogroup", "aria-label": name, key },
      options.map(([option, words]) =>
        h(
          "label",
          { class: "chip", key: option },
          h("input", { type: "radio", name: `site-${key}`, value: option, checked: option === value, onchange: () => choose({ [key]: option }) }),
          h("span", null, capital(words)),
        ),
      ),
    );

  /** @param {Job} job @param {Charges} charges @param {number | null} me */
  function wheel(job, charges, me) {
    const marks = [...(me === null ? [] : [{ words: "Where you are", at: me }]), ...endsOf(charges), ...job.items.map(({ kind, at }) => ({ words: `Your ${kind} at ${km(at, 3)}`, at })), ...job.landmarks];
    /** @param {Event} event */
    const entered = ({ target }) => {
      const input = /** @type {HTMLInputElement} */ (target);
      if (input.value) runTo(Number(input.value) * (input.type === "number" ? 1_000_000 : 1));
      if (input.type !== "number") input.value = "";
    };
    return [
      h(
        "div",
        { class: "toa-steps", role: "group", "aria-label": "Run the measuring wheel" },
        STEPS_M.map((m) =>
          h("button", { type: "button", class: "tool", "aria-label": `${Math.abs(m)} m ${m < 0 ? "Up" : "Down"}`, onclick: () => runTo(chosen.tape + m * METRE) }, m < 0 ? `◂ ${-m}` : `${m} ▸`),
        ),
      ),
      h(
        "div",
        { class: "toa-go" },
        h("select", { "aria-label": "Run the wheel to a landmark", onchange: entered }, h("option", { value: "" }, "Wheel to…"), marks.map(({ words, at }) => h("option", { value: at }, capital(words)))),
        h("input", { type: "number", inputmode: "decimal", step: 0.001, "aria-label": "Kilometre of the wheel", value: (chosen.tape / 1_000_000).toFixed(3), onchange: entered }),
        h("button", { type: "button", class: "tool", "data-do": "go", onclick: () => desk.act("go", { km: chosen.tape / 1_000_000 }) }, "Go there"),
      ),
    ];
  }

  /** @param {Job} job @param {number | null} me */
  function kit(job, me) {
    const roads = Object.values(line.roads).filter(({ lo, hi }) => lo <= chosen.tape && chosen.tape <= hi);
    const road = roads.some(({ id }) => id === chosen.road) ? chosen.road : "main";
    const near = job.items.filter(({ at }) => me !== null && Math.abs(at - me) <= REACH);
    const spot = { km: chosen.tape / 1_000_000, road, position: chosen.position };
    return [
      roads.length > 1 && choice("On which track", "road", roads.map(({ id, name }) => [id, name ?? id]), road),
      h("div", { class: "toa-lay", role: "group", "aria-label": "Lay at the wheel" }, Object.entries(ITEMS).map(([item, words]) => tool(desk, "place_protection", item, { item, ...spot }, words, "at the wheel"))),
      choice("Where a flag or light goes", "position", Object.entries(POSITIONS), chosen.position),
      near.length > 0 &&
        h(
          "div",
          { class: "tools", role: "group", "aria-label": "Within reach" },
          h("button", { type: "button", class: "tool", "data-do": "lift_protection", onclick: () => desk.act("lift_protection") }, `Lift all ${near.length} here`),
          near.map(({ id, kind, at, road: on }) => tool(desk, "lift_protection", id, { item: id }, `Lift ${kind}, ${km(at, 3)}${on === "main" ? "" : `, ${line.roads[on].name}`}`)),
        ),
    ];
  }

  /** @param {Yard} yard */
  const points = (yard) =>
    Object.entries(yard.points).map(([id, { lie, clipped }]) => {
      const other = lie === "normal" ? "reverse" : "normal";
      const { through, branch } = line.points[id];
      const [leads, would] = (lie === "normal" ? [through, branch] : [branch, through]).map((road) => line.roads[road].name);
      return h(
        "div",
        { class: "toa-points", key: id },
        h("p", null, h("b", null, id), ` ${lie}, for the ${leads}${clipped ? ", clipped and locked" : ""}`),
        tool(desk, "set_points", id, { points: id, lie: other, by_hand: yard.points[id].jammed }, `Set for ${would}`, `at ${id}`),
        tool(desk, "clip_points", id, { points: id, on: !clipped }, clipped ? "Unclip" : "Clip", id),
      );
    });

  function draw() {
    if (!view?.job || !view.ground || !view.worksites) return;
    const { job, ground, worksites: charges, picture } = view;
    const [limits, ends] = [limitsIn(view), endsOf(charges)];
    const nearest = ends.toSorted((a, b) => Math.abs(a.at - chosen.tape) - Math.abs(b.at - chosen.tape)).at(0);
    const isInside = charges.sites.some(({ lo, hi }) => lo < chosen.tape && chosen.tape < hi);
    const trains = picture.trains.map((train) => carriedOn(line, train, now - picture.at));
    /** @type {Scene} */
    const scene = { ...job, line, charges, limits, trains, me: ground.at, tape: chosen.tape, from: isInside ? null : (nearest?.at ?? null) };
    const [lo, hi] = overview(scene, ends.map(({ at }) => at), chosen.wide);
    const here = job.landmarks.find(({ at, kind }) => at === chosen.tape && kind !== "place");
    const measure = isInside ? "inside the worksite" : nearest && `${metres(Math.abs(chosen.tape - nearest.at))} from ${nearest.of}`;
    render(
      container,
      h(
        "div",
        { class: "toa-plan" },
        h(
          "div",
          { class: "toa-caption" },
          h("p", { role: "status" }, whereabouts(desk.setting, ground), ground.at !== null && ground.at !== chosen.tape && ` The wheel is ${metres(Math.abs(ground.at - chosen.tape))} away.`),
          h("button", { type: "button", class: "tool", "aria-pressed": chosen.wide, onclick: () => choose({ wide: !chosen.wide }) }, "Whole section"),
        ),
        strip("Plan", scene, lo, hi, (hi - lo > 3000 * METRE ? 50 : 10) * METRE),
        strip("Close-up", scene, chosen.centre - CLOSE_UP, chosen.centre + CLOSE_UP, 5 * METRE),
        h("p", { class: "toa-reading", role: "status" }, h("b", null, km(chosen.tape, 3)), measure && ` ${measure}`, here && `, at ${here.words}`),
        h("div", { class: "toa-controls" }, wheel(job, charges, ground.at), kit(job, ground.at), view.yard && points(view.yard)),
      ),
    );
  }

  return {
    update(/** @type {ToaView} */ next) {
      if (!view && next.worksites) chosen.tape = chosen.centre = endsOf(next.worksites).at(0)?.at ?? next.ground?.at ?? line.roads.main.lo;
      [view, now] = [next, next.now];
      draw();
    },
    frame(time) {
      if (Math.abs(time - now) < 250 || !view?.picture.trains.some(isMoving) || !container.offsetParent) return;
      now = time;
      draw();
    },
  };
}

/** What distances are measured from. @param {Charges} charges */
function endsOf({ sites, vehicles }) {
  return [
    ...sites.flatMap(({ name, lo, hi }) => [
      { at: lo, of: name, words: `Up end of ${name}'s site` },
      { at: hi, of: name, words: `Down end of ${name}'s site` },
    ]),
    ...vehicles.flatMap(({ name, start, to }) => [
      { at: start, of: "the start of the journey", words: `Where ${name} goes on` },
      ...(to === null ? [] : [{ at: to, of: "the end of the journey", words: `Where ${name} comes off` }]),
    ]),
  ];
}

/** The work and its surrounds, or out to the stations either side. The wheel is always in it. @param {Scene} scene @param {number[]} ends @param {boolean} wide */
function overview({ line, tape, limits }, ends, wide) {
  const work = ends.length ? ends : [tape];
  let [lo, hi] = [Math.min(...work) - SURROUNDS, Math.max(...work) + SURROUNDS];
  if (wide || tape < lo || tape > hi) {
    const stations = Object.values(line.locations).filter(({ is_station }) => is_station);
    const before = stations.findLast(({ at }) => at <= lo + SURROUNDS)?.lo ?? lo;
    const after = stations.find(({ at }) => at >= hi - SURROUNDS)?.hi ?? hi;
    [lo, hi] = [Math.min(lo, before, tape, limits?.lo ?? lo), Math.max(hi, after, tape, limits?.hi ?? hi)];
    [lo, hi] = [lo - (hi - lo) / 25, hi + (hi - lo) / 25];
  }
  return [lo, hi];
}
