// The controller plans on the diagram: the limits, then where each worker and sign is to go.
// A plan only begins a call. Nothing is in force until it is said.

import { h, render, s } from "../../console/dom.js";
import { km, metres } from "../../console/format.js";
import { pathOf, signOf } from "../../diagram/scale.js";
import { at } from "../../diagram/symbols.js";
import { mountIndicator } from "../circuits/indicator.js";

/** @import {Desk, Line, Panel, Picture, Signal, Values} from "../../console/types.js" */
/** @import {Scale} from "../../diagram/scale.js" */
/** @import {Piloted} from "./types.js" */

const TOOLS = { limits: "Set the limits", post: "Post a worker", sign: "Place a sign" };
const HINTS = {
  limits: "Touch the line to be worked, then the signal or station at its entry, then at its exit.",
  post: "Touch the line where the worker is to stand.",
  sign: "Touch the line where the sign is to go.",
};
const STEP = 100_000;
const SNAP_PX = 9;

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountPlanner(container, desk) {
  const { line } = desk.setting;
  const [bar, board] = [h("div", { class: "planner" }), h("div")];
  container.append(bar, board);
  const indicator = mountIndicator(board, desk, overlay);
  /** @type {keyof typeof TOOLS | null} */
  let using = null;
  /** @type {Values} */
  let limits = {};
  /** @type {{road: string, at: number} | null} */
  let spot = null;
  /** @type {Piloted | undefined} */
  let view;

  function draw() {
    render(
      bar,
      h("b", null, "Plan:"),
      Object.entries(TOOLS).map(([name, words]) =>
        h("button", { type: "button", class: "tool", "aria-pressed": name === using, onclick: () => use(/** @type {keyof typeof TOOLS} */ (name)) }, words),
      ),
      using && h("span", { class: "planner-words", role: "status" }, using === "limits" ? limitsWords() : spot ? spotWords(line, spot, view?.picture) : HINTS[using]),
      using === "limits" ? limitsTools() : using && spot && spotTools(spot),
    );
    if (view) indicator.update(view);
  }

  /** @param {keyof typeof TOOLS} name */
  function use(name) {
    [using, spot] = [name === using ? null : name, null];
    draw();
  }

  /** @param {string} words @param {() => void} onclick */
  const button = (words, onclick) => h("button", { type: "button", class: "tool", key: words, onclick }, words);

  function limitsWords() {
    const end = (/** @type {string} */ place, /** @type {string} */ signal) =>
      limits[place] && `${line.locations[String(limits[place])].name} (${limits[signal] === "stop_sign" ? "STOP sign" : limits[signal]})`;
    const parts = [limits.line && line.roads[String(limits.line)].name, end("start", "entry"), end("end", "exit")];
    return parts.every(Boolean) ? `${parts[0]}: ${parts[1]} to ${parts[2]}.` : [parts.filter(Boolean).join(": "), HINTS.limits].filter(Boolean).join(". ");
  }

  function limitsTools() {
    const clear = () => {
      limits = {};
      draw();
    };
    return [
      limits.line && limits.end && [
        button("Tell a worker…", () => desk.call(null, { phrase: "propose_working", values: limits })),
        button("Introduce it…", () => desk.call(null, { phrase: "introduce_working", values: limits })),
      ],
      Object.keys(limits).length > 0 && button("Start again", clear),
    ];
  }

  /** @param {{road: string, at: number}} chosen */
  function spotTools(chosen) {
    const nudge = (/** @type {number} */ by) => () => {
      chosen.at = Math.min(Math.max(chosen.at + by, line.roads.main.lo), line.roads.main.hi);
      draw();
    };
    const where = { km: chosen.at / 1_000_000 };
    const begun = using === "post" ? { phrase: "take_post", values: where } : { phrase: "put_up_sign", values: { ...where, line: chosen.road } };
    return [button("− 100 m", nudge(-STEP)), button("+ 100 m", nudge(STEP)), button("Give the order…", () => desk.call(null, begun))];
  }

  /** @param {string} place @param {string} limit */
  function markEnd(place, limit) {
    limits = limits.start && !limits.end ? { ...limits, end: place, exit: limit } : { line: limits.line ?? null, start: place, entry: limit };
    draw();
  }

  /** @param {Scale} scale @param {Picture} picture @param {string} road @param {MouseEvent} event */
  function touch(scale, picture, road, event) {
    const svg = /** @type {SVGSVGElement} */ (/** @type {SVGElement} */ (event.currentTarget).ownerSVGElement);
    const across = (event.clientX - svg.getBoundingClientRect().left) / scale.zoom;
    const nearest = landmarks(line, picture).toSorted((a, b) => Math.abs(scale.x(a.at) - across) - Math.abs(scale.x(b.at) - across))[0];
    const isOnIt = nearest && Math.abs(scale.x(nearest.at) - across) <= SNAP_PX;
    if (using === "limits") limits = { ...limits, line: road };
    else spot = { road, at: isOnIt ? nearest.at : Math.round(scale.placeAt(across) / STEP) * STEP };
    draw();
  }

  /** @param {Scale} scale @param {Picture} picture */
  function overlay(scale, picture) {
    const running = Object.values(line.roads).filter(({ kind, is_crossover }) => kind === "main" && !is_crossover);
    /** @param {Signal} signal */
    const head = ({ road, at: mm, direction }) => {
      const [x, y] = scale.spot(road, mm);
      return at(x - 6 * signOf(direction), y - 15 * signOf(direction));
    };
    const [lo, hi] = [limits.start, limits.end].map((place) => line.locations[String(place)]?.at).sort((a, b) => a - b);
    // The radio's own forms give the keyboard the same choices.
    return s(
      "g",
      { class: "plan-layer", "aria-hidden": true },
      using === "limits" && limits.line && limits.end && s("path", { class: "plan-section", d: pathOf(scale.along([String(limits.line), lo, hi])) }),
      using &&
        running.map(({ id, lo: from, hi: to }) =>
          s("path", { class: "plan-touch", key: id, "data-road": id, "data-chosen": using === "limits" && limits.line === id, d: pathOf(scale.along([id, from, to])), onclick: (/** @type {MouseEvent} */ event) => touch(scale, picture, id, event) }),
        ),
      using === "limits" && [
        Object.values(line.signals).map((signal) =>
          s("circle", { class: "plan-end", key: signal.id, r: 10, transform: head(signal), "data-limit": signal.id, "data-chosen": [limits.entry, limits.exit].includes(signal.id), onclick: () => markEnd(signal.location, signal.id) }),
        ),
        Object.values(line.locations)
          .filter(({ is_station }) => is_station)
          .map(({ id, lo: from, hi: to }) =>
            s(
              "g",
              { key: id, transform: at((scale.x(from) + scale.x(to)) / 2, 157), "data-limit": id, onclick: () => markEnd(id, "stop_sign") },
              s("rect", { class: "plan-end", x: -42, y: -10, width: 84, height: 20, rx: 10 }),
              s("text", { y: 4 }, "At a STOP sign"),
            ),
          ),
      ],
      spot && s("path", { class: "plan-pin", d: "M0 0l-7-16a8 8 0 1 1 14 0z", transform: at(...scale.spot(spot.road, spot.at)) }),
    );
  }

  return {
    update(next) {
      view = next;
      draw();
    },
    frame: indicator.frame,
  };
}

/** What distances are measured from. @param {Line} line @param {Picture | undefined} picture */
function landmarks(line, picture) {
  return [
    ...Object.values(line.signals).map(({ id, at: mm }) => ({ name: `signal ${id}`, at: mm })),
    ...Object.values(line.points).map(({ id, at: mm }) => ({ name: `${id} points`, at: mm })),
    ...(picture?.markers ?? []).map(({ what, at: mm }) => ({ name: what, at: mm })),
  ];
}

/** @param {Line} line @param {{road: string, at: number}} spot @param {Picture | undefined} picture */
function spotWords(line, spot, picture) {
  const marks = landmarks(line, picture).toSorted((a, b) => a.at - b.at);
  const around = [marks.findLast(({ at: mm }) => mm < spot.at), marks.find(({ at: mm }) => mm === spot.at), marks.find(({ at: mm }) => mm > spot.at)];
  const gaps = around.flatMap((mark) => (mark ? [mark.at === spot.at ? `at ${mark.name}` : `${metres(Math.abs(mark.at - spot.at))} from ${mark.name}`] : []));
  return `${km(spot.at, 3)}, ${line.roads[spot.road].name}: ${gaps.join("; ")}.`;
}
