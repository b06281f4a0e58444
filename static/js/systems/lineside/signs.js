// The lineside, drawn from the Addendum's words. Where they give no shape or colour, a board is plain.

import { s } from "../../console/dom.js";
import { capital } from "../../console/format.js";
import { caption } from "../../console/yard/track.js";
import { drawMarkersOf, personArt } from "../../diagram/art.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Marker} from "../../console/types.js" */

const FOOT = -16;

/** A board on a post, with a line for each figure or word. @param {string[]} lines */
function board(lines) {
  const rows = lines.filter(Boolean).map((words) => ({ words, isFigure: words.length <= 3 && words !== "END" }));
  const width = Math.max(18, ...rows.map(({ words, isFigure }) => words.length * (isFigure ? 7 : 4.9) + 6));
  const heights = rows.map(({ isFigure }) => (isFigure ? 11 : 8));
  const baseline = (/** @type {number} */ row) => FOOT - 3.5 - heights.slice(row + 1).reduce((sum, one) => sum + one, 0);
  const top = baseline(0) - heights[0];
  return [
    post(),
    s("rect", { class: "art-board", x: -width / 2, y: top, width, height: FOOT - top, rx: 2 }),
    rows.map(({ words, isFigure }, row) => s("text", { class: isFigure ? "sign-figure" : "sign-word", y: baseline(row) }, words)),
  ];
}

export const post = () => s("path", { class: "art-post", d: `M0 0V${FOOT}` });

/** Upper for railcars, lower for the rest. @param {Marker} marker */
const figures = ({ shows }) => shows.split(" ")[0].split("/");

/** One each side of the line. @param {Marker} marker */
const pair = (marker) => [s("g", { transform: "translate(11 -7) scale(.8)" }, board(figures(marker))), s("g", { transform: "translate(-5 5)" }, board(figures(marker)))];

/** A colour light, lettered so that colour is not all that tells it. @param {string} shows */
export function lamp(shows) {
  const colour = shows.split(" ").at(-1) ?? "";
  const letter = { green: "G", yellow: shows.startsWith("flashing") ? "FY" : "Y", red: "R", lit: "W" }[colour] ?? "";
  return s(
    "g",
    { class: `colour-light is-${colour || "dark"}${shows.startsWith("flashing") ? " is-flashing" : ""}`, transform: `translate(0 ${FOOT - 9})` },
    s("rect", { x: -9, y: -9, width: 18, height: 18, rx: 4 }),
    s("circle", { r: 6.8 }),
    s("text", { y: 2.7 }, letter),
  );
}

/** @type {Record<string, () => Child>} */
const TARGETS = {
  arrow: () => s("path", { d: "M0-8 6-1H2.4V7H-2.4V-1H-6z", transform: "rotate(40)" }),
  "dumb bell": () => s("path", { d: "M-2.6-1.6H2.6A4 4 0 1 1 2.6 1.6H-2.6A4 4 0 1 1-2.6-1.6z" }),
  circle: () => s("circle", { r: 5.5 }),
  square: () => s("rect", { x: -5, y: -5, width: 10, height: 10 }),
};

/** @param {string} shows such as "green arrow" */
export function pointsTarget(shows) {
  const [colour, ...shape] = shows.split(" ");
  return [s("path", { class: "art-post", d: "M0 0V-12" }), s("g", { class: `points-target is-${colour}`, transform: "translate(0 -15)" }, TARGETS[shape.join(" ")]?.())];
}

/** @param {Marker} marker */
function bridge({ what, shows }) {
  const level = shows.includes("up to") ? 5 : shows.includes("below") || shows.includes("washed") ? 12 : null;
  return s(
    "g",
    { class: "river-bridge" },
    s("path", { class: "river-bed", d: "M-26 2Q-20 18 0 18T26 2z" }),
    level && s("path", { class: "river-water", d: level === 5 ? "M-25 5Q-19 18 0 18T25 5z" : "M-19 12Q-12 18 0 18T19 12z" }),
    s("path", { class: "river-girder", d: "M-26 1H26V5H-26zM-10 5h2v12h-2zM8 5h2v12H8z" }),
    shows && caption(0, 30, "middle", [capital(what), shows]),
  );
}

/** @param {Marker} marker */
function gang({ shows }) {
  // The Addendum's picture of the handsignal is missing, so it is named and not drawn.
  return [[-6, 5].map((x) => s("g", { transform: `translate(${x} -6)` }, personArt())), shows && s("text", { class: "sign-word", y: -28 }, "ALL RIGHT")];
}

/** @type {Record<string, (marker: Marker) => Child>} */
const DRAWINGS = {
  location_sign: ({ shows }) => board([shows.toUpperCase(), "AHEAD"]),
  report_sign: () => board(["R"]),
  block_point_sign: ({ shows }) => board([shows.toUpperCase(), "BLOCK POINT"]),
  restriction_warning: (marker) => board(["WARNING", ...figures(marker), marker.shows.includes("arrow") ? "↗" : ""]),
  restriction_start: (marker) => board(["START", ...figures(marker)]),
  restriction_end: (marker) => board(["END", ...figures(marker)]),
  curve_speed: (marker) => board(figures(marker)),
  curve_end: () => s("path", { class: "curve-end", d: "M-12-5Q-6-12 0-12H10M0-16V-2" }),
  blanket_start: pair,
  blanket_end: pair,
  loco_speed: (marker) => board([...figures(marker), "LOCO"]),
  crossing_speed: (marker) => board([...figures(marker), "CROSSING"]),
  gang_whistle: () => board(["GANG", "WHISTLE"]),
  lineside_gang: gang,
  trespasser: ({ shows }) => s("g", { transform: `translate(0 ${shows ? -8 : 0})` }, personArt("is-stranger")),
  track_defect: () => s("path", { class: "washout", d: "M-10 3l4 5 3-2 4 5 4-4 5-4z" }),
  damaged_sign: () => s("g", { transform: "translate(-12 -4) rotate(75)" }, board([" "])),
  road_crossing: () => [s("path", { class: "crossing-road", d: "M-3-14H3L7 8H-7z" }), s("g", { transform: "translate(-13 -2)" }, post(), s("path", { class: "crossbuck", d: "M-6-24 6-14M6-24-6-14" }))],
  stream_indicator: ({ shows }) => [post(), lamp(shows)],
  river_bridge: bridge,
  points_target: ({ shows }) => pointsTarget(shows),
};

const CAPTIONED = ["curve_speed", "curve_end", "blanket_start", "blanket_end", "trespasser", "track_defect", "damaged_sign", "road_crossing", "stream_indicator"];

for (const [kind, draw] of Object.entries(DRAWINGS)) drawMarkersOf(kind, draw, { captioned: CAPTIONED.includes(kind) });
