// Where everything in the yard is at a moment, carried on from the last view.

import { capital } from "../../console/format.js";
import { runOn, wayOf } from "../../console/yard/plan.js";

/** @import {Direction, Line, Setting} from "../../console/types.js" */
/** @import {Body, Locomotive, OnTheGround, Scene, YardView} from "./types.js" */
/** @typedef {{id: string, name: string, at: number, hi?: number}} Landmark */

/** How far a body has run since its view, in the Down direction. @param {Body} body @param {number} elapsed */
export const shift = (body, elapsed) => (body.moving ? runOn({ ...body, head: 0 }, elapsed).head : 0);

/** @param {Body} body @param {Direction} direction */
export const endOf = ({ pieces }, direction) => (direction === "down" ? pieces[pieces.length - 1][2] : pieces[0][1]);

/** @param {Direction} direction @returns {Direction} */
export const opposite = (direction) => (direction === "down" ? "up" : "down");

/** The road under a spot on a body, or just ahead of it as the points lie. @param {Line} line @param {Scene} scene @param {Body} body @param {number} at */
export function roadUnder(line, scene, { pieces }, at) {
  const within = pieces.find(([, lo, hi]) => lo <= at && at <= hi);
  if (within) return within[0];
  const direction = at > pieces[0][1] ? "down" : "up";
  const way = wayOf(direction);
  const [first, lo, hi] = pieces[way > 0 ? pieces.length - 1 : 0];
  const met = Object.values(line.points).filter((points) => (points.at - (way > 0 ? hi : lo)) * way >= 0 && (at - points.at) * way > 0);
  return met
    .toSorted((a, b) => (a.at - b.at) * way)
    .reduce((road, { id, through, branch, facing }) => {
      if (road !== through && road !== branch) return road;
      return facing === direction && scene.lies[id] === "reverse" ? branch : through;
    }, first);
}

/** Where this seat is, part of the way along if it is walking. @param {Setting} setting @param {YardView} view @param {number} now */
export function ownSpot({ seat }, { shunting, ground }, now) {
  const walk = shunting?.scene.yard.walks[seat];
  if (!walk || !ground?.arrives || ground.bound_for === null) return shunting?.scene.people[seat] ?? 0;
  const [from, since] = walk;
  return from + (ground.bound_for - from) * Math.min(1, (now - since) / Math.max(1, ground.arrives - since));
}

/** The locomotive that this seat shunts with. @param {Setting} setting @param {Scene} scene */
export const ownLocomotive = ({ seat }, { yard }) => Object.values(yard.locomotives).find(({ shunter }) => shunter === seat);

/** @param {Scene} scene @param {Locomotive} locomotive */
export const cabOf = ({ bodies }, { train, side }) => endOf(bodies[train], opposite(side));

/** What is left of a movement. @param {Scene} scene @param {Locomotive} locomotive @param {number} elapsed */
export function toGo({ bodies }, { train, move }, elapsed) {
  return move ? Math.max(0, (move.end - endOf(bodies[train], move.direction) - shift(bodies[train], elapsed)) * wayOf(move.direction)) : 0;
}

/** Everything worth walking to, in kilometre order. @param {Line} line @param {OnTheGround} ground @returns {Landmark[]} */
export function landmarks(line, { scene }) {
  const { yard, facility } = scene;
  const standing = Object.values(yard.locomotives).filter(({ shunter }) => shunter);
  return [
    ...Object.keys(scene.lies).map((id) => ({ id, name: `${id} points`, at: line.points[id].at })),
    ...Object.keys(scene.aspects).map((id) => ({ id, name: `Signal ${id}`, at: line.signals[id].at })),
    ...Object.values(yard.gear).map(({ id, what, at }) => ({ id, name: capital(what.replace(/^the /, "")), at })),
    ...Object.values(yard.crossings).map(({ id, name, at }) => ({ id, name, at })),
    ...Object.values(yard.signs).map(({ id, at }) => ({ id, name: "Stop sign", at })),
    ...Object.keys(yard.wagons).map((id) => ({ id, name: id, at: scene.extents[id][0], hi: scene.extents[id][1] })),
    ...standing.map((one) => ({ id: one.train, name: `Cab of ${one.train}`, at: cabOf(scene, one) })),
  ]
    .filter(({ at }) => line.locations[facility.location].lo <= at && at <= line.locations[facility.location].hi)
    .toSorted((a, b) => a.at - b.at);
}

/** The spot that was last picked on the plan. The panes share it. */
export const mark = {
  /** @type {number | null} */
  at: null,
  /** @type {Set<() => void>} */
  watchers: new Set(),
  /** @param {number | null} at */
  set(at) {
    this.at = at;
    for (const changed of this.watchers) changed();
  },
};
