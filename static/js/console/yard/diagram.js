// The signal box diagram. It is schematic: short stretches are drawn longer, so that each can be touched.

import { s } from "../dom.js";
import { capital, metres } from "../format.js";
import { drawBesides } from "./besides.js";
import { leverNumber } from "./levers.js";
import { MAIN, METRE, clamp, makePlan, shows, wayOf } from "./plan.js";
import { armHeight, aspectWords, drawSignal } from "./signals.js";
import { bufferStop, bufferStops, caption, drawTrack, pointsLabel, sideOf, target, yardLimitBoard, yardLimits } from "./track.js";

/** @import {Berth, Line, Location, Picture, Points, Signal} from "../types.js" */
/** @import {Plan} from "./plan.js" */
/** @import {Lever} from "./levers.js" */

const OVERRUN = 150 * METRE;
/** Below this width the distant signals are left off, and a starting signal has only its number. */
const NARROW_PX = 600;
const UNSEEN = "not in sight";

/** @param {Line} line @param {Location} place @param {number} width @param {number} height @returns {Plan} */
export function yardPlan(line, place, width, height) {
  const here = (/** @type {{location: string}} */ thing) => thing.location === place.id;
  const room = place.berths.main ?? place.berths.siding ?? place;
  const signals = width < NARROW_PX ? [] : Object.values(line.signals).filter(here).map((signal) => signal.at);
  const lo = Math.max(Math.min(place.lo - line.signal_sighting, Math.min(...signals) - OVERRUN), line.roads[MAIN].lo);
  const hi = Math.min(Math.max(place.hi + line.signal_sighting, Math.max(...signals) + OVERRUN), line.roads[MAIN].hi);
  const toes = Object.values(line.points).filter(here).map((points) => points.at);
  const knots = [...new Set([lo, place.lo, ...toes, room.lo, room.hi, place.hi, hi])].sort((a, b) => a - b);
  const offsets = [0];
  for (let i = 1; i < knots.length; i++) {
    const weight = Math.sqrt((knots[i] - knots[i - 1]) / METRE);
    offsets.push(offsets[i - 1] + (knots[i - 1] === room.lo ? 30 : Math.min(weight, 11)));
  }
  const left = lo === place.lo ? 18 : 0;
  const right = hi === place.hi ? 18 : 0;
  const scale = (width - left - right) / offsets[offsets.length - 1];
  /** @param {number} at */
  const x = (at) => {
    const i = clamp(knots.findLastIndex((knot) => knot <= at), 0, knots.length - 2);
    return left + scale * (offsets[i] + ((at - knots[i]) / (knots[i + 1] - knots[i])) * (offsets[i + 1] - offsets[i]));
  };
  const lanes = (place.more_berths ?? []).map(({ road }) => line.roads[road].lane);
  const above = Math.max(place.berths.siding ? 2 : 1.4, ...lanes.map((lane) => 1 - lane));
  const below = Math.max(place.is_station ? 1 : 0.3, ...lanes);
  const gap = clamp((height - 18) / (above + below), lanes.length ? 22 : 36, 58);
  return makePlan(line, { lo, hi, x, gap, main: (height - 18 + gap * (above - below)) / 2 });
}

/** The track and its names, which trains run over. @param {Plan} plan @param {Location} place @param {Picture} picture */
export function drawGround(plan, place, picture) {
  const { line } = plan;
  const beyond = Object.values(line.sections).filter((section) => section.ends.includes(place.id));
  return [
    drawTrack(plan, picture.points),
    bufferStops(line).map((stop) => shows(plan, stop.at) && bufferStop(plan, stop)),
    yardLimits(line).map((limit) => limit.place === place && yardLimitBoard(plan, limit, false)),
    [...Object.values(place.berths), ...(place.more_berths ?? [])].map((berth) => roadName(plan, place, berth)),
    drawBesides(plan, picture),
    beyond.map(({ ends }) => {
      const down = ends[0] === place.id;
      const name = line.locations[ends[down ? 1 : 0]].name;
      const [x, y] = [down ? plan.x(plan.hi) - 6 : 6, plan.y(MAIN, 0) + plan.gap + 13];
      return s("text", { class: "onward", x, y, "text-anchor": down ? "end" : "start" }, down ? `${name} →` : `← ${name}`);
    }),
  ];
}

/** @param {Plan} plan @param {Location} place @param {Berth} berth */
function roadName(plan, place, berth) {
  const middle = (berth.lo + berth.hi) / 2;
  const y = plan.y(berth.road, middle);
  const words = `${capital(plan.line.roads[berth.road].name ?? berth.kind).replace("Main line", "Main")} ${metres(berth.hi - berth.lo)}`;
  const buffer = bufferStops(plan.line).find(({ road }) => road === berth.road);
  // The main line's signals stand under a station's siding, so its name goes beyond its buffer stop.
  if (berth.kind === "siding" && place.is_station && buffer) {
    return s("text", { class: "road-name", x: plan.x(buffer.at) + buffer.way * 16, y, "text-anchor": buffer.way > 0 ? "start" : "end" }, words);
  }
  const short = berth.kind === "main" && isNarrow(plan);
  return s("text", { class: "road-name", x: plan.x(middle), y: y + 14, "text-anchor": "middle" }, short && berth.road === MAIN ? "Main" : words);
}

/** @param {Plan} plan */
const isNarrow = (plan) => plan.x(plan.hi) < NARROW_PX;

/**
 * Signals and points. Each is worked by a click, just as its lever is; the keyboard uses the lever.
 * @param {Plan} plan @param {Location} place @param {Picture} picture
 * @param {Lever[]} levers @param {(lever: Lever) => void} work
 */
export function drawApparatus(plan, place, picture, levers, work) {
  const { line } = plan;
  const here = (/** @type {Points | Signal} */ thing) => thing.location === place.id && shows(plan, thing.at);
  /** @param {string} id @param {string} name */
  const control = (id, name) => {
    const lever = levers.find((each) => each.id === id && each.workable);
    if (!lever) return { key: id, role: "img", "aria-label": name };
    return { class: "thing", role: "button", "aria-label": name, "data-do": lever.do, "data-target": id, onclick: () => work(lever) };
  };
  return [
    Object.values(line.points).filter(here).map((points) => {
      const [x, y, side] = [plan.x(points.at), plan.y(points.through, points.at), sideOf(line, points)];
      const clipped = levers.some(({ id, held }) => id === points.id && held === "clipped");
      return s(
        "g",
        control(points.id, `${points.id} points, ${picture.points[points.id] ?? UNSEEN}${clipped ? ", clipped" : ""}`),
        target(x - wayOf(points.facing) * 6, y + side * 16),
        pointsLabel(plan, points, [points.id]),
        clipped && padlock(x, y - side * 11),
      );
    }),
    Object.values(line.signals).filter(here).map((signal) => {
      const aspect = picture.signals[signal.id];
      const showing = aspect ? aspectWords(signal, aspect) : UNSEEN;
      const name = `${signal.id} ${signal.name}, ${showing}`;
      return s("g", control(signal.id, name), s("title", null, name), drawSignal(plan, signal, aspect), signalLabel(plan, signal, aspect ? showing : ""));
    }),
  ];
}

/** @param {Plan} plan @param {Signal} signal @param {string} showing */
function signalLabel(plan, signal, showing) {
  const [x, y] = [plan.x(signal.at), plan.y(signal.road, signal.at) - armHeight(plan)];
  const way = wayOf(signal.direction);
  if (signal.designation === "home") return caption(x - way * 6, y - 13, "middle", [signal.id]);
  // A distant has no lever to give its aspect in words.
  if (signal.designation === "distant") return caption(x + way * 11, y, way > 0 ? "start" : "end", [signal.id, showing]);
  const name = isNarrow(plan) ? leverNumber(plan.line, signal) : signal.id;
  return caption(x - way * (signal.designation === "indicator" ? 17 : 25), y + 3, way > 0 ? "end" : "start", [name]);
}

/** @param {number} x @param {number} y */
function padlock(x, y) {
  return s("path", { class: "padlock", d: `M${x - 4} ${y - 1}h8v6h-8zm1.5 0v-2a2.5 2.5 0 0 1 5 0v2` });
}
