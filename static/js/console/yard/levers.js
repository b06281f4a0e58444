// The lever frame: red for signals, black for points, and a collar on any that is blocked.

import { h, s } from "../dom.js";
import { capital } from "../format.js";
import { aspectWords } from "./signals.js";
import { setFor } from "./track.js";

/** @import {Lie, Line, Setting, Values, Yard} from "../types.js" */

/**
 * @typedef {object} Lever
 * @property {string} id
 * @property {string} number
 * @property {"signal" | "points"} kind
 * @property {string} name
 * @property {string} shows what the signal or points are doing
 * @property {boolean} over pulled, not back in the frame
 * @property {"blocked" | "clipped" | "jammed" | null} held
 * @property {boolean} workable by this seat's role
 * @property {string} do
 * @property {Values} values
 */

/** CW7 is lever 7 at Carlwood. @param {Line} line @param {{id: string, location: string}} worked */
export const leverNumber = (line, { id, location }) => id.slice(line.locations[location].code.length);

/** @param {Lie} lie */
export const otherLie = (lie) => (lie === "normal" ? "reverse" : "normal");

/** In the order of their numbers. @param {Setting} setting @param {Yard} yard @returns {Lever[]} */
export function leversOf({ line, actions }, yard) {
  /** @type {Lever[]} */
  const levers = [];
  for (const [id, { pulled, aspect, blocked }] of Object.entries(yard.signals)) {
    const signal = line.signals[id];
    if (signal.designation === "distant") continue;
    levers.push({
      id,
      number: leverNumber(line, signal),
      kind: "signal",
      name: signal.name,
      shows: aspectWords(signal, aspect),
      over: pulled,
      held: blocked ? "blocked" : null,
      workable: "work_signal" in actions,
      do: "work_signal",
      values: { signal: id, pull: !pulled },
    });
  }
  for (const [id, { lie, clipped, jammed }] of Object.entries(yard.points)) {
    levers.push({
      id,
      number: leverNumber(line, line.points[id]),
      kind: "points",
      name: capital(line.points[id].name),
      shows: setFor(line, line.points[id], lie).toUpperCase(),
      over: lie === "reverse",
      held: clipped ? "clipped" : jammed ? "jammed" : null,
      workable: "set_points" in actions,
      do: "set_points",
      values: { points: id, lie: otherLie(lie) },
    });
  }
  return levers.sort((a, b) => Number(a.number) - Number(b.number));
}

/** @param {Lever[]} levers @param {(lever: Lever) => void} work */
export function drawFrame(levers, work) {
  return levers
    .filter((lever) => lever.workable)
    .map((lever) =>
      h(
        "button",
        {
          type: "button",
          class: `lever lever-${lever.kind}`,
          "aria-pressed": lever.over,
          "aria-label": [`Lever ${lever.id}`, lever.name, lever.shows, lever.held].filter(Boolean).join(", "),
          "data-do": lever.do,
          "data-target": lever.id,
          onclick: () => work(lever),
        },
        ironwork(lever),
        h("span", { class: "lever-name" }, lever.name.split(/(?=,)/).map((words) => h("span", null, words))),
        h("span", { class: "lever-shows" }, lever.shows),
        lever.held && h("span", { class: "lever-held" }, capital(lever.held)),
      ),
    );
}

/** @param {Lever} lever */
function ironwork(lever) {
  return s(
    "svg",
    { viewBox: "-22 0 44 56", "aria-hidden": true },
    s(
      "g",
      { class: "lever-arm" },
      s("path", { class: "lever-steel", d: "M-1.6 3a1.6 1.6 0 0 1 3.2 0L2.2 17h-4.4zM3.5 7l1.5-.3L5 19H2v-1.5h1.5z" }),
      s("path", { class: "lever-paint", d: "M-2.8 16h5.6L3.5 56h-7z" }),
      lever.held === "blocked" && s("rect", { class: "lever-collar", x: -8, y: 8, width: 16, height: 7, rx: 2 }),
      s("ellipse", { class: "lever-plate", cy: 29, rx: 9, ry: 7.5 }),
      s("text", { y: 32.5 }, lever.number),
    ),
    s("path", { class: "lever-quadrant", d: "M-17 56q17-15 34 0z" }),
  );
}
