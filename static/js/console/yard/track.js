// Rails, points and the boards beside them, for the cab and the yard alike.

import { laneAt } from "../../diagram/lanes.js";
import { s } from "../dom.js";
import { MAIN, pathAlong, shows, wayOf } from "./plan.js";

/** @import {Lie, Line, Location, Points} from "../types.js" */
/** @import {Plan} from "./plan.js" */

/** @param {Plan} plan @param {Record<string, Lie>} lies */
export function drawTrack(plan, lies) {
  const { line } = plan;
  const paths = Object.values(line.roads)
    .filter((road) => road.lo < plan.hi && plan.lo < road.hi)
    .map((road) => pathAlong(plan, road.id, Math.max(road.lo, plan.lo), Math.min(road.hi, plan.hi)));
  const turnouts = Object.values(line.points).filter((points) => shows(plan, points.at));
  return s(
    "g",
    { "aria-hidden": true },
    paths.map((d) => s("path", { class: "track-ballast", d })),
    paths.map((d) => s("path", { class: "track-rail", d })),
    turnouts.map((points) => [!line.roads[points.branch].is_crossover && clearancePoint(plan, points), lies[points.id] && blades(plan, points, lies[points.id])]),
  );
}

/** The road that points are not set for is broken at the blades. @param {Plan} plan @param {Points} points @param {Lie} lie */
function blades(plan, points, lie) {
  const [set, open] = lie === "normal" ? [points.through, points.branch] : [points.branch, points.through];
  const gapEnds = points.at + (points.clearance - points.at) * 0.62;
  return s(
    "g",
    null,
    s("path", { class: "track-gap", d: pathAlong(plan, open, points.at, gapEnds) }),
    s("path", { class: "track-blade", d: pathAlong(plan, set, points.at, points.clearance) }),
    s("circle", { class: "track-toe", cx: plan.x(points.at), cy: plan.y(points.through, points.at), r: 3 }),
  );
}

/** @param {Plan} plan @param {Points} points */
function clearancePoint(plan, { clearance, through, branch }) {
  const [x, near, far] = [plan.x(clearance), plan.y(through, clearance), plan.y(branch, clearance)];
  const y = near + Math.sign(far - near) * 11;
  return s(
    "g",
    { class: "clearance-point" },
    s("path", { d: `M${x} ${near}V${far}` }),
    s("path", { d: `M${x} ${y - 4}l4 4-4 4-4-4z` }),
  );
}

/** The road that points are set for. @param {Line} line @param {Points} points @param {Lie} lie */
export function setFor(line, points, lie) {
  const road = line.roads[lie === "normal" ? points.through : points.branch];
  return road.name && road.name !== "main line" ? road.name : road.kind;
}

/** Which side a set of points branches to: -1 above, 1 below. @param {Line} line @param {Points} points */
export const sideOf = (line, { branch, through, clearance }) => Math.sign(laneAt(line, branch, clearance, () => 1) - line.roads[through].lane) || -Math.sign(line.roads[through].lane);

/** A label just short of the blades, on the branch's side. @param {Plan} plan @param {Points} points @param {string[]} lines */
export function pointsLabel(plan, points, lines) {
  const way = wayOf(points.facing);
  const [x, rail] = [plan.x(points.at) + way * 6, plan.y(points.through, points.at)];
  const top = sideOf(plan.line, points) < 0 ? rail - 9 - lines.length * 11 : rail + 18;
  return caption(x, top, way > 0 ? "end" : "start", lines);
}

/** A name in bold, and whatever is said under it. @param {number} x @param {number} y @param {string} anchor @param {string[]} lines */
export function caption(x, y, anchor, lines) {
  return lines.map((words, row) =>
    s("text", { class: row ? "caption" : "caption caption-name", x, y: y + row * 11, "text-anchor": anchor }, words),
  );
}

/** Every yard limit. The end of the line has a buffer stop instead. @param {Line} line */
export function yardLimits(line) {
  const { lo, hi } = line.roads[MAIN];
  return Object.values(line.locations)
    .filter((place) => place.is_station)
    .flatMap((place) => [place.lo, place.hi].map((at) => ({ place, at })))
    .filter(({ at }) => lo < at && at < hi);
}

/** @param {Plan} plan @param {{place: Location, at: number}} limit @param {boolean} named */
export function yardLimitBoard(plan, { place, at }, named) {
  const lines = named ? [place.name.toUpperCase(), "YARD LIMIT"] : ["YARD", "LIMIT"];
  const width = Math.max(...lines.map((words) => words.length)) * 5.8 + 8;
  const middle = Math.sign(at - place.at) * (width / 2 - 10);
  return s(
    "g",
    { class: "limit-board", transform: `translate(${plan.x(at)} ${plan.y(MAIN, at)})` },
    s("path", { d: "M0 -6V14" }),
    s("rect", { x: middle - width / 2, y: 14, width, height: 23, rx: 2 }),
    lines.map((words, row) => s("text", { x: middle, y: 23.5 + row * 10 }, words)),
  );
}

/** Every dead end, with the way that a train runs to meet it. @param {Line} line */
export function bufferStops(line) {
  const joined = Object.values(line.points);
  return Object.values(line.roads)
    .flatMap((road) => [
      { road: road.id, at: road.lo, way: -1 },
      { road: road.id, at: road.hi, way: 1 },
    ])
    .filter(({ road, at }) => !joined.some((points) => points.branch === road && points.at === at));
}

/** @param {Plan} plan @param {{road: string, at: number, way: number}} stop */
export function bufferStop(plan, { road, at, way }) {
  return s(
    "g",
    { class: "buffer-stop", transform: `translate(${plan.x(at)} ${plan.y(road, at)}) scale(${way} 1)` },
    s("path", { d: "M3 1V-11L12 1z" }),
    s("rect", { x: 0, y: -13, width: 4, height: 8, rx: 1 }),
  );
}

/** An unseen patch that makes a small thing big enough for a finger. @param {number} x @param {number} y */
export function target(x, y) {
  return s("rect", { class: "target", x: x - 22, y: y - 22, width: 44, height: 44, rx: 6 });
}
