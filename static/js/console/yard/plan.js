// Where things fall on a drawing of the track. Down is always to the right, as on the line diagram.

import { laneAt } from "../../diagram/lanes.js";

/** @import {Direction, Line, TrainMark, Lie} from "../types.js" */

/**
 * @typedef {object} Plan
 * @property {Line} line
 * @property {number} lo the lowest place drawn
 * @property {number} hi the highest
 * @property {(at: number) => number} x
 * @property {(road: string, at: number) => number} y
 * @property {number} gap pixels between one road and the next
 */

export const METRE = 1000;
export const MAIN = "main";

/** @param {Direction} direction */
export const wayOf = (direction) => (direction === "down" ? 1 : -1);

/** @param {number} value @param {number} least @param {number} most */
export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/**
 * @param {Line} line
 * @param {{lo: number, hi: number, x: (at: number) => number, main: number, gap: number}} layout
 * @returns {Plan}
 */
export function makePlan(line, { lo, hi, x, main, gap }) {
  /** @param {string} road @param {number} at */
  const y = (road, at) => main + gap * laneAt(line, road, at, (from, to) => curve((at - from) / (to - from)));
  return { line, lo, hi, x, y, gap };
}

/** How far a branch has curved away: 0 at the blades, 1 at the clearance point. @param {number} part of the way there */
function curve(part) {
  const along = clamp(part, 0, 1);
  return along * along * (3 - 2 * along);
}

/** @param {Plan} plan @param {number} at */
export const shows = (plan, at) => plan.lo <= at && at <= plan.hi;

/** An SVG path along one road. @param {Plan} plan @param {string} road @param {number} from @param {number} to */
export function pathAlong(plan, road, from, to) {
  const [lo, hi] = [Math.min(from, to), Math.max(from, to)];
  const steps = 10;
  const curves = Object.values(plan.line.points)
    .filter((points) => points.branch === road)
    .flatMap(({ at, clearance }) => Array.from({ length: steps + 1 }, (_, i) => at + ((clearance - at) * i) / steps));
  const spots = [lo, ...curves.filter((at) => lo < at && at < hi).sort((a, b) => a - b), hi];
  return `M${spots.map((at) => `${plan.x(at).toFixed(1)} ${plan.y(road, at).toFixed(1)}`).join("L")}`;
}

/**
 * The road at each spot under a train and ahead of it, as the points are seen to lie.
 * @param {Line} line @param {Record<string, Lie>} lies @param {TrainMark} train
 * @returns {(at: number) => string}
 */
export function courseOf(line, lies, train) {
  const way = wayOf(train.direction);
  const stretches = train.pieces.map(([road, lo, hi]) => ({ road, from: way > 0 ? lo : hi }));
  const ahead = Object.values(line.points).filter((points) => (points.at - train.head) * way >= 0);
  for (const points of ahead.sort((a, b) => (a.at - b.at) * way)) {
    const road = stretches.at(-1)?.road;
    if (points.facing !== train.direction && road === points.branch) {
      stretches.push({ road: points.through, from: points.at });
    } else if (points.facing === train.direction && road === points.through && lies[points.id] === "reverse") {
      stretches.push({ road: points.branch, from: points.at });
    }
  }
  return (at) => (stretches.findLast(({ from }) => (at - from) * way >= 0) ?? stretches[0]).road;
}

/**
 * Carry a train on from its last known state. Braking ends at a stand, never in running backwards.
 * @param {{head: number, direction: Direction, kmh: number, acceleration: number}} train
 * @param {number} elapsed milliseconds
 */
export function runOn({ head, direction, kmh, acceleration }, elapsed) {
  const speed = kmh / 3.6;
  const seconds = clamp(elapsed / 1000, 0, acceleration < 0 ? speed / -acceleration : Infinity);
  const run = speed * seconds + (acceleration * seconds ** 2) / 2;
  return { head: head + wayOf(direction) * run * METRE, kmh: Math.max(0, speed + acceleration * seconds) * 3.6 };
}

/** Call back whenever an element's size changes. @param {Element} element @param {(width: number, height: number) => void} resized */
export function watchSize(element, resized) {
  new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width) resized(contentRect.width, contentRect.height);
  }).observe(element);
}
