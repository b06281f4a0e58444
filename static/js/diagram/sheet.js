// Graph paper: time across and kilometres down. What is ruled on it is the caller's business.

import { h, render, s } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";
import { MAIN, pathOf, spread } from "./scale.js";
import { at, liveryOf } from "./symbols.js";

/** @import {Child} from "../console/dom.js" */
/** @import {CommonSetting} from "../console/types.js" */
/** @typedef {[number, number]} Moment A time, and a place on the line. */
/** @typedef {{x: (time: number) => number, y: (mm: number) => number, top: number, bottom: number, left: number, right: number}} Axes */

export const MINUTE = 60_000;
const STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 240, 480].map((minutes) => minutes * MINUTE);
const LEAST_STEP = 52;
const NARROW = 520;

/**
 * @param {HTMLElement} container @param {CommonSetting} setting
 * @param {{key: Child, onSeek?: (time: number) => void}} options
 */
export function mountSheet(container, setting, { key, onSeek }) {
  const [grid, ink] = [s("g", { "aria-hidden": true }), s("g")];
  const [rule, clock] = [s("path"), s("text", { y: 13 })];
  const flag = s("g", null, s("rect", { x: -22, y: 1, width: 44, height: 16, rx: 8 }), clock);
  const cursor = s("g", { class: "tg-now" }, rule, flag);
  const svg = s("svg", { class: "tg", role: "img" }, grid, ink, cursor);
  const paper = h("div", { class: onSeek ? "tg-paper can-seek" : "tg-paper" }, svg);
  container.replaceChildren(
    h("div", { class: "graph" }, paper, h("ul", { class: "dg-key", "aria-label": "Key" }, key)),
  );

  let [until, now] = [MINUTE, 0];
  /** @type {(axes: Axes) => Child} */
  let draw = () => null;
  let axes = axesOf(setting, paper, until);

  function redraw() {
    if (!paper.clientWidth) return;
    axes = axesOf(setting, paper, until);
    render(grid, timeRules(setting, axes, until), stationRules(setting, axes));
    render(ink, draw(axes));
    rule.setAttribute("d", `M0 17V${axes.bottom + 5}`);
    moveCursor();
  }

  function moveCursor() {
    const [place, time] = [at(axes.x(now), 0), timeOfDay(setting, now)];
    if (cursor.getAttribute("transform") !== place) cursor.setAttribute("transform", place);
    if (clock.textContent !== time) clock.textContent = time;
  }

  new ResizeObserver(redraw).observe(paper);
  paper.addEventListener("click", (event) => {
    const across = event.clientX - paper.getBoundingClientRect().left;
    onSeek?.(((across - axes.left) / (axes.right - axes.left)) * until);
  });

  return {
    /** @param {number} end @param {string} description @param {(axes: Axes) => Child} drawing */
    show(end, description, drawing) {
      [until, draw] = [Math.max(MINUTE, end), drawing];
      svg.setAttribute("aria-label", description);
      redraw();
    },
    /** @param {number} time */
    frame(time) {
      now = time;
      moveCursor();
    },
  };
}

/** @param {Axes} axes @param {string} kind @param {Moment[]} moments */
export function trace(axes, kind, moments) {
  return s("path", {
    class: `tg-${kind}`,
    d: pathOf(moments.map(([time, mm]) => [axes.x(time), axes.y(mm)])),
  });
}

/** @param {Axes} axes @param {string} shape @param {Moment} moment @param {string} [kind] */
export function marker(axes, shape, [time, mm], kind = "plot") {
  return s("path", { class: `tg-${kind}`, d: shape, transform: at(axes.x(time), axes.y(mm)) });
}

/** Each train's number and marker, moved apart where they would overlap.
 * @param {Axes} axes @param {CommonSetting} setting @param {[string, Moment][]} wanted */
export function labels(axes, setting, wanted) {
  /** @type {{x: number, y: number, half: number}[]} */
  const placed = [];
  return wanted.map(([number, [time, mm]]) => {
    const half = number.length * 3.9 + 12;
    const x = Math.max(axes.left + half + 2, Math.min(axes.right - half, axes.x(time)));
    const rows = [0, 1, -1, 2, -2, 3, -3, 4, -4].map((row) => axes.y(mm) + row * 19);
    const isFree = (/** @type {number} */ y) =>
      axes.top <= y &&
      y <= axes.bottom &&
      placed.every((o) => Math.abs(o.x - x) > o.half + half || Math.abs(o.y - y) >= 18);
    const y = rows.find(isFree) ?? rows[0];
    placed.push({ x, y, half });
    const livery = liveryOf(setting, number);
    return s(
      "g",
      { class: `tg-label ${livery.name}`, transform: at(x, y) },
      s("rect", { x: -half, y: -8, width: 2 * half, height: 16, rx: 8 }),
      s("path", { d: livery.marker, transform: `${at(9 - half, 0)} scale(.8)` }),
      s("text", { x: 5, y: 3.8 }, number),
    );
  });
}

/** The middle of a path's first run from one place to another. @param {Moment[]} moments @returns {Moment} */
export function alongside(moments) {
  const [start, from] = moments[0];
  const far = moments.reduce((most, [, mm]) => Math.max(most, Math.abs(mm - from)), 0) * 0.3;
  const next = moments.findIndex(([, mm]) => Math.abs(mm - from) > far);
  if (next < 1) return [start, from];
  const [[t0, mm0], [t1, mm1]] = [moments[next - 1], moments[next]];
  const mm = from + Math.sign(mm1 - from) * far;
  return [t0 + ((t1 - t0) * (mm - mm0)) / (mm1 - mm0), mm];
}

/** @param {CommonSetting} setting @param {HTMLElement} paper @param {number} until @returns {Axes} */
function axesOf({ line }, paper, until) {
  const { lo, hi } = line.roads[MAIN];
  const [left, right] = [paper.clientWidth < NARROW ? 42 : 104, paper.clientWidth - 24];
  const [top, bottom] = [26, paper.clientHeight - 28];
  return {
    left,
    right,
    top,
    bottom,
    x: (time) => left + ((right - left) * time) / until,
    y: (mm) => top + ((bottom - top) * (mm - lo)) / (hi - lo),
  };
}

/** Rules fall on round times of day, whenever the drill began. @param {CommonSetting} setting @param {Axes} axes @param {number} until */
function timeRules(setting, axes, until) {
  const step = STEPS.find((each) => axes.x(each) - axes.left >= LEAST_STEP) ?? STEPS[STEPS.length - 1];
  const fine = step / (step % (15 * MINUTE) ? 5 : 3);
  const rules = [];
  for (let time = (fine - (setting.clock_start % fine)) % fine; time <= until; time += fine) {
    const [x, words] = [axes.x(time), timeOfDay(setting, time)];
    const isNamed = (setting.clock_start + time) % step === 0;
    const weight = !isNamed
      ? "fine"
      : words === "00:00"
        ? "midnight"
        : words.endsWith(":00")
          ? "hour"
          : "named";
    rules.push(
      s("path", { class: `tg-rule is-${weight}`, d: `M${x.toFixed(1)} ${axes.top - 5}V${axes.bottom + 5}` }),
    );
    if (isNamed) rules.push(s("text", { class: "tg-time", x, y: axes.bottom + 22 }, words));
  }
  return rules;
}

/** @param {CommonSetting} setting @param {Axes} axes */
function stationRules({ line }, axes) {
  const places = Object.values(line.locations);
  const isRoomy = places.length * 26 < axes.bottom - axes.top;
  const rows = spread(
    places.map((place) => axes.y(place.at)),
    isRoomy ? 25 : 12,
    8,
    axes.bottom + 16,
  );
  return places.map((place, index) => {
    const name = axes.left > 50 && place.name.length <= 14 ? place.name : place.code;
    return s(
      "g",
      { class: place.is_station ? "tg-station" : "tg-station is-siding" },
      place.is_station &&
        s("rect", {
          x: axes.left,
          y: axes.y(place.lo),
          width: axes.right - axes.left,
          height: axes.y(place.hi) - axes.y(place.lo),
        }),
      s("path", { d: `M${axes.left - 4} ${axes.y(place.at).toFixed(1)}H${axes.right}` }),
      s("text", { class: "tg-name", x: axes.left - 9, y: rows[index] + (isRoomy ? 0 : 4) }, name),
      isRoomy &&
        s(
          "text",
          { class: "tg-km", x: axes.left - 9, y: rows[index] + 11 },
          (place.at / 1_000_000).toFixed(1),
        ),
    );
  });
}
