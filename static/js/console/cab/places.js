// Places to stop at. They come from route knowledge, so they are the same whatever the authority says.

import { METRE, wayOf } from "../yard/plan.js";

/** @import {Cab, Line, Location, Points, Sight} from "../types.js" */
/** @typedef {{at: number, name: string}} Place */

const STAND_OFF = 20 * METRE;
const TO_SPARE = 5 * METRE;

/** Short of facing points, or at the clearance point of trailing ones. @param {Points} points @param {Cab} cab @returns {Place} */
export function shortOfPoints(points, cab) {
  return points.facing === cab.direction
    ? { at: points.at - wayOf(cab.direction) * STAND_OFF, name: `Short of ${points.id}` }
    : { at: points.clearance, name: `${points.id} clearance point` };
}

/** @param {Sight} hazard @param {Cab} cab @returns {Place} */
export function shortOfHazard(hazard, cab) {
  return { at: hazard.at - wayOf(cab.direction) * STAND_OFF, name: `Short of ${hazard.what}` };
}

/** @param {Cab} cab */
export const hazardsAhead = (cab) => cab.ahead.filter(({ kind }) => ["train", "obstruction", "occupant"].includes(kind));

/** @param {Cab} cab @param {number} at */
export const distanceTo = (cab, at) => (at - cab.head) * wayOf(cab.direction);

/** Each location with somewhere to stop ahead, nearest first. @param {Line} line @param {Cab} cab */
export function placesAhead(line, cab) {
  const way = wayOf(cab.direction);
  return Object.values(line.locations)
    .sort((a, b) => (a.at - b.at) * way)
    .map((location) => ({
      location,
      places: placesAt(line, location, cab)
        .filter(({ at }) => distanceTo(cab, at) > 0)
        .sort((a, b) => (a.at - b.at) * way),
    }))
    .filter(({ places }) => places.length);
}

/** @param {Line} line @param {Location} location @param {Cab} cab @returns {Place[]} */
function placesAt(line, location, cab) {
  const way = wayOf(cab.direction);
  const [entry, exit] = way > 0 ? [location.lo, location.hi] : [location.hi, location.lo];
  const rearPast = (/** @type {number} */ at) => at + way * (cab.length + TO_SPARE);
  const signals = Object.values(line.signals).filter((s) => s.location === location.id && s.direction === cab.direction);
  const turnouts = Object.values(line.points).filter((points) => points.location === location.id);
  const facing = turnouts.filter((points) => points.facing === cab.direction);
  const home = signals.find((signal) => signal.designation === "home");

  /** @type {Map<number, string[]>} */
  const ends = new Map();
  for (const berth of [...Object.values(location.berths), ...(location.more_berths ?? []).filter(({ kind }) => kind !== "main")]) {
    const reachable = berth.kind === "main" || berth.kind === cab.road || facing.some(({ branch }) => branch === berth.road);
    if (!reachable) continue;
    const at = way > 0 ? berth.hi : berth.lo;
    ends.set(at, [...(ends.get(at) ?? []), berth.kind === "main" ? "main" : (line.roads[berth.road].name ?? berth.kind)]);
  }
  const places = [
    ...signals.filter((signal) => signal.designation === "distant").map(({ at, id }) => ({ at, name: `Distant ${id}` })),
    // The rest stand at the yard limit or the end of a road.
    ...signals.filter(({ at, designation }) => designation !== "distant" && at !== entry && !ends.has(at)).map(({ at, id }) => ({ at, name: `Signal ${id}` })),
    ...facing.map((points) => shortOfPoints(points, cab)),
    ...[...ends].map(([at, roads]) => ({ at, name: `End of ${roads.join("/")}` })),
    ...turnouts.map((points) => ({
      at: rearPast(points.facing === cab.direction ? points.clearance : points.at),
      name: `Rear clear of ${points.id}`,
    })),
  ];
  if (location.is_station) {
    places.push({ at: entry, name: home?.at === entry ? `Yard limit, home ${home.id}` : "Yard limit" });
    places.push({ at: rearPast(exit), name: "Rear out of the yard" });
  }
  return places.filter(({ at }) => line.roads.main.lo <= at && at <= line.roads.main.hi);
}
