// Where a road lies across the formation, for every drawing of the track.

/** @import {Line} from "../console/types.js" */

/** @param {Line} line @param {string} road */
export function roadName(line, road) {
  const { name, kind } = line.roads[road];
  return name ?? (kind === "main" ? "main line" : kind);
}

/**
 * A branch leaves its parent at the points, and is in its own lane by the clearance point.
 * @param {Line} line @param {string} id @param {number} at
 * @param {(from: number, to: number) => number} part How far `at` is drawn from one place to another, 0 to 1.
 * @returns {number}
 */
export function laneAt(line, id, at, part) {
  const { berth, lane, lo, hi, joins = ["main", "main"], is_crossover } = line.roads[id];
  /** @param {number} from @param {number} to @param {number} by */
  const blend = (from, to, by) => from + (to - from) * Math.max(0, Math.min(1, by));
  const parent = (/** @type {number} */ end) => laneAt(line, joins[end], at, part);
  if (is_crossover) return blend(parent(0), parent(1), part(lo, hi));
  if (berth && lo < berth.lo && at < berth.lo) return blend(parent(0), lane, part(lo, berth.lo));
  if (berth && berth.hi < hi && berth.hi < at) return blend(parent(1), lane, part(hi, berth.hi));
  return lane;
}
