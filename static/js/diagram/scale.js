// The diagram's geometry. Yards are stretched until they can be read; sections take what is left.

import { laneAt } from "./lanes.js";

/** @import {Line, Road, Span} from "../console/types.js" */
/** @typedef {[number, number]} XY */
/** @typedef {ReturnType<typeof scaleOf>} Scale */

export const MAIN = "main";
const LANE = 42;

/** Heights from the top of the drawing. */
export const Y = { board: 8, upperTags: 54, main: 136, lowerTags: 213, bottom: 250 };

/** A line that nearly fits is shrunk by up to this much, sooner than make it scroll. */
const LEAST_ZOOM = 0.87;
const MARGIN = 22;
/** The least width of each kind of stretch, and its share of any width to spare. */
const STRETCH = {
  berth: { least: 70, share: 3 },
  siding: { least: 20, share: 0.4 },
  throat: { least: 22, share: 0.6 },
  section: { least: 104, share: 8 },
};

/** @param {Line} line @param {number} available The width on offer, in pixels. */
export function scaleOf(line, available) {
  const knots = knotsOf(line);
  const stretches = knots.slice(1).map((hi, index) => stretchOf(line, knots[index], hi));
  const least = stretches.reduce((sum, stretch) => sum + stretch.least, 2 * MARGIN);
  const shares = stretches.reduce((sum, stretch) => sum + stretch.share, 0);
  const width = Math.max(Math.floor(available), Math.ceil(least));
  const zoom = available / width >= LEAST_ZOOM ? Math.min(1, available / width) : 1;
  const xs = [MARGIN];
  for (const stretch of stretches) {
    xs.push(xs[xs.length - 1] + stretch.least + ((width - least) * stretch.share) / shares);
  }

  /** @param {number} mm */
  const x = (mm) => between(knots, xs, mm);

  const spacing = LANE / Math.max(1, ...Object.values(line.roads).map(({ lane }) => Math.abs(lane)));

  /** @param {Road} road @param {number} at */
  const heightAt = (road, at) => Y.main + spacing * laneAt(line, road.id, at, (from, to) => (x(at) - x(from)) / (x(to) - x(from)));

  /** The track from one end of a span to the other, left to right. @param {Span} span @returns {XY[]} */
  function along([id, lo, hi]) {
    const road = line.roads[id];
    const bends = road.berth ? [road.berth.lo, road.berth.hi].filter((at) => lo < at && at < hi) : [];
    return [lo, ...bends, hi].map((at) => [x(at), heightAt(road, at)]);
  }

  /** @param {string} road @param {number} at @returns {XY} */
  const spot = (road, at) => [x(at), heightAt(line.roads[road], at)];

  /** The place on the line at a distance across the drawing. @param {number} across */
  const placeAt = (across) => Math.round(between(xs, knots, across));

  return { line, width, zoom, x, along, spot, placeAt };
}

/** The middle of a section, between any distant signals in it.
 * @param {Scale} scale @param {{lo: number, hi: number}} section */
export function middleOf(scale, { lo, hi }) {
  const distants = Object.values(scale.line.signals).filter(({ at, designation }) => designation === "distant" && lo < at && at < hi);
  const from = Math.max(lo, ...distants.filter((d) => d.direction === "up").map((d) => d.at));
  const to = Math.min(hi, ...distants.filter((d) => d.direction === "down").map((d) => d.at));
  return (scale.x(from) + scale.x(to)) / 2;
}

/** @param {XY[]} points */
export function pathOf(points) {
  return points.map(([x, y], index) => `${index ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}

/** @param {string} direction */
export const signOf = (direction) => (direction === "down" ? 1 : -1);

/**
 * Centres for labels of one size, each as near as it can be to where it is wanted.
 * @param {number[]} wanted @param {number} size @param {number} lo @param {number} hi
 */
export function spread(wanted, size, lo, hi) {
  /** @type {{members: number[], start: number}[]} */
  const huddles = [];
  for (const index of [...wanted.keys()].sort((a, b) => wanted[a] - wanted[b])) {
    let members = [index];
    for (;;) {
      const centre = members.reduce((sum, member) => sum + wanted[member], 0) / members.length;
      const start = Math.max(lo, Math.min(centre - (members.length * size) / 2, hi - members.length * size));
      const before = huddles.at(-1);
      if (!before || before.start + before.members.length * size <= start) {
        huddles.push({ members, start });
        break;
      }
      huddles.pop();
      members = [...before.members, ...members];
    }
  }
  const placed = [...wanted];
  for (const { members, start } of huddles) {
    members.forEach((member, place) => (placed[member] = start + (place + 0.5) * size));
  }
  return placed;
}

/** Every place at which the scale may change. @param {Line} line */
function knotsOf(line) {
  const places = Object.values(line.locations).flatMap(({ lo, hi, is_station, berths }) => {
    const berth = is_station ? berths.main : berths.siding;
    return [...(is_station ? [lo, hi] : []), ...(berth ? [berth.lo, berth.hi] : [])];
  });
  const things = [...Object.values(line.points), ...Object.values(line.signals)].map((thing) => thing.at);
  return [...new Set([...places, ...things])].sort((a, b) => a - b);
}

/** @param {Line} line @param {number} lo @param {number} hi */
function stretchOf(line, lo, hi) {
  const place = Object.values(line.locations).find((p) => p.lo <= lo && hi <= p.hi);
  if (place && !place.is_station) return STRETCH.siding;
  if (place) return place.berths.main?.lo === lo ? STRETCH.berth : STRETCH.throat;
  const isApproach = Object.values(line.signals).some(
    ({ designation, direction, at }) => designation === "distant" && at === (direction === "down" ? lo : hi),
  );
  if (isApproach) return STRETCH.throat;
  // Sidings, signals and crossovers part a section into stretches, which share its width between them.
  const section = Object.values(line.sections).find((s) => s.lo <= lo && hi <= s.hi);
  const stopSignals = Object.values(line.signals).filter(({ designation }) => designation !== "distant");
  const spots = [...Object.values(line.points), ...stopSignals].map(({ at }) => at);
  const parts = new Set(spots.filter((at) => section && section.lo < at && at < section.hi)).size + 1;
  const isCrossover = Object.values(line.roads).some((road) => road.is_crossover && road.lo <= lo && hi <= road.hi);
  if (isCrossover) return STRETCH.throat;
  // Special working crowds a signalled section with signs and people.
  const isSignalled = stopSignals.some(({ at }) => section && section.lo < at && at < section.hi);
  if (isSignalled && section) return { least: 24 + (260 * (hi - lo)) / (section.hi - section.lo), share: STRETCH.section.share / parts };
  return { least: Math.max(parts > 2 ? 30 : 44, STRETCH.section.least / parts), share: STRETCH.section.share / parts };
}

/** @param {number[]} from @param {number[]} to @param {number} value */
function between(from, to, value) {
  const next = from.findIndex((knot) => knot >= value);
  if (next <= 0) return to[next === 0 ? 0 : to.length - 1];
  const part = (value - from[next - 1]) / (from[next] - from[next - 1]);
  return to[next - 1] + part * (to[next] - to[next - 1]);
}
