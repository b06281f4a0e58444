// What never changes: track, stations and their limits.

import { s } from "../console/dom.js";
import { km } from "../console/format.js";
import { MAIN, Y, pathOf, signOf } from "./scale.js";
import { at } from "./symbols.js";

/** @import {Location, Road, CommonSetting} from "../console/types.js" */
/** @import {Scale} from "./scale.js" */

/** Where a station's nameboard hangs, and how far it reaches either side. @param {Scale} scale @param {Location} place */
export function boardOf(scale, place) {
  const half = Math.min(84, Math.max(36, place.name.length * 4.6 + 13));
  const centre = (scale.x(place.lo) + scale.x(place.hi)) / 2;
  const room = Math.max(half + 4, 62);
  return { half, x: Math.max(room, Math.min(scale.width - room, centre)) };
}

/** @param {CommonSetting} setting @param {Location} place */
export const isAttended = (setting, place) => setting.seats.some((seat) => seat.role === "signaller" && seat.location === place.id);

/** The ground that everything else is drawn on. @param {Scale} scale @param {CommonSetting} setting */
export function drawPlaces(scale, setting) {
  return Object.values(scale.line.locations).map((place) =>
    place.is_station ? station(scale, setting, place) : loneSiding(scale, place),
  );
}

/** @param {Scale} scale */
export function drawTrack(scale) {
  const { roads, points } = scale.line;
  return [
    Object.values(roads).map((road) => [
      s("path", { class: `dg-rail is-${road.kind}`, d: pathOf(scale.along([road.id, road.lo, road.hi])) }),
      bufferStops(scale, road),
    ]),
    Object.values(points).map(({ through, branch, clearance }) =>
      (roads[branch].is_crossover ? [] : [through, branch]).map((road) =>
        s("path", { class: "dg-clearance", d: "M0-6v12", transform: at(...scale.spot(road, clearance)) }),
      ),
    ),
  ];
}

/** @param {Scale} scale @param {CommonSetting} setting @param {Location} place */
function station(scale, setting, place) {
  const [left, right] = [scale.x(place.lo), scale.x(place.hi)];
  const { lo, hi } = scale.line.roads[MAIN];
  const [from, to] = [place.lo === lo ? left - 14 : left, place.hi === hi ? right + 14 : right];
  const [top, depth] = [Y.board + 11, Y.bottom - Y.board - 13];
  const { x, half } = boardOf(scale, place);
  return s(
    "g",
    null,
    s("rect", { class: "dg-yard", x: from, y: top, width: to - from, height: depth }),
    [place.lo, place.hi]
      .filter((limit) => limit !== lo && limit !== hi)
      .map((limit) => s("path", { class: "dg-limit", d: `M${scale.x(limit)} ${top}v${depth}` })),
    s(
      "g",
      { transform: at(x, Y.board) },
      s("rect", { class: "dg-board", x: -half, width: 2 * half, height: 23, rx: 11.5 }),
      s("rect", { class: "dg-board-rim", x: 2.5 - half, y: 2.5, width: 2 * half - 5, height: 18, rx: 9 }),
      s(
        "text",
        { class: "dg-board-name", y: 15.3, textLength: 2 * half - 24, lengthAdjust: "spacingAndGlyphs" },
        place.name.toUpperCase(),
      ),
      s(
        "text",
        { class: "dg-note", y: 37 },
        `${km(place.at)} · ${isAttended(setting, place) ? "attended" : "unattended"}`,
      ),
    ),
  );
}

/** @param {Scale} scale @param {Location} place */
function loneSiding(scale, place) {
  return s(
    "g",
    { transform: at((scale.x(place.lo) + scale.x(place.hi)) / 2, Y.board) },
    s("text", { class: "dg-place", y: 24 }, place.name),
    s("text", { class: "dg-note", y: 37 }, km(place.at)),
  );
}

/** @param {Scale} scale @param {Road} road */
function bufferStops(scale, road) {
  if (road.is_crossover) return null;
  const { lo, hi } = road.berth ?? road;
  return [road.lo === lo && "up", road.hi === hi && "down"].map((end) => {
    if (!end) return null;
    const way = signOf(end);
    const d = `M${5 * way}-6H${way}V6H${5 * way}`;
    return s("path", { class: "dg-buffer", d, transform: at(...scale.spot(road.id, end === "up" ? lo : hi)) });
  });
}
