// The signal box diagram. It is schematic: short stretches are drawn longer, so that each can be touched.

import { s } from "../dom.js";
import { capital, metres } from "../format.js";
import { MAIN, METRE, clamp, makePlan, shows, wayOf } from "./plan.js";
import { armHeight, aspectWords, drawSignal } from "./signals.js";
import { bufferStop, bufferStops, caption, drawTrack, pointsLabel, sideOf, target, yardLimitBoard, yardLimits } from "./track.js";

/** @import {Aspect, Line, Location, Signal, Yard} from "../types.js" */
/** @import {Plan} from "./plan.js" */
/** @import {Lever} from "./levers.js" */

const OVERRUN = 100 * METRE;

/** @param {Line} line @param {Location} place @param {number} width @param {number} height @returns {Plan} */
export function yardPlan(line, place, width, height) {
  const here = (/** @type {{location: string}} */ thing) => thing.location === place.id;
  const room = place.berths.main ?? place.berths.siding ?? place;
  const signals = Object.values(line.signals).filter(here).map((signal) => signal.at);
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
  const above = place.berths.siding ? 2 : 1.4;
  const below = place.is_station ? 1 : 0.3;
  const gap = clamp((height - 18) / (above + below), 36, 58);
  return makePlan(line, { lo, hi, x, gap, main: (height - 18 + gap * (above - below)) / 2 });
}

/** The track and its names, which trains run over. @param {Plan} plan @param {Location} place @param {Yard} yard */
export function drawGround(plan, place, yard) {
  const { line } = plan;
  const lies = Object.fromEntries(Object.entries(yard.points).map(([id, { lie }]) => [id, lie]));
  const beyond = Object.values(line.sections).filter((section) => section.ends.includes(place.id));
  return [
    drawTrack(plan, lies),
    bufferStops(line).map((stop) => shows(plan, stop.at) && bufferStop(plan, stop)),
    yardLimits(line).map((limit) => limit.place === place && yardLimitBoard(plan, limit, false)),
    Object.values(place.berths).map((berth) => {
      const middle = (berth.lo + berth.hi) / 2;
      const attrs = { class: "road-name", x: plan.x(middle), y: plan.y(berth.road, middle) + 14 };
      return s("text", attrs, `${capital(berth.kind)} ${metres(berth.hi - berth.lo)}`);
    }),
    beyond.map(({ ends }) => {
      const down = ends[0] === place.id;
      const name = line.locations[ends[down ? 1 : 0]].name;
      const attrs = { class: "onward", x: down ? plan.x(plan.hi) - 6 : 6, y: 14, "text-anchor": down ? "end" : "start" };
      return s("text", attrs, down ? `${name} →` : `← ${name}`);
    }),
  ];
}

/**
 * Signals and points. Each is worked by a click, just as its lever is; the keyboard uses the lever.
 * @param {Plan} plan @param {Yard} yard @param {Lever[]} levers @param {(lever: Lever) => void} work
 */
export function drawApparatus(plan, yard, levers, work) {
  const { line } = plan;
  /** @param {string} id @param {string} name */
  const control = (id, name) => {
    const lever = levers.find((each) => each.id === id && each.workable);
    if (!lever) return { key: id, role: "img", "aria-label": name };
    return { class: "thing", role: "button", "aria-label": name, "data-do": lever.do, "data-target": id, onclick: () => work(lever) };
  };
  return [
    Object.entries(yard.points).map(([id, { lie, clipped }]) => {
      const points = line.points[id];
      const [x, y] = [plan.x(points.at), plan.y(MAIN, points.at)];
      return s(
        "g",
        control(id, `${id} points, ${lie}${clipped ? ", clipped" : ""}`),
        target(x, y + sideOf(line, points) * 12),
        pointsLabel(plan, points, [id]),
        clipped && padlock(x, y - sideOf(line, points) * 11),
      );
    }),
    Object.entries(yard.signals).map(([id, { aspect }]) => {
      const signal = line.signals[id];
      const name = `${id} ${signal.name}, ${aspectWords(signal, aspect)}`;
      return s("g", control(id, name), s("title", null, name), drawSignal(plan, signal, aspect), signalLabel(plan, signal, aspect));
    }),
  ];
}

/** @param {Plan} plan @param {Signal} signal @param {Aspect} aspect */
function signalLabel(plan, signal, aspect) {
  const [x, y] = [plan.x(signal.at), plan.y(signal.road, signal.at) - armHeight(plan)];
  const way = wayOf(signal.direction);
  if (!["home", "distant"].includes(signal.designation)) {
    const reach = signal.designation === "indicator" ? 17 : 25;
    return caption(x - way * reach, y + 3, way > 0 ? "end" : "start", [signal.id]);
  }
  // A distant has no lever to give its aspect in words.
  const edge = clamp(x, plan.x(plan.lo) + 26, plan.x(plan.hi) - 26);
  return signal.designation === "home"
    ? caption(x - way * 6, y - 13, "middle", [signal.id])
    : caption(edge, y - 24, "middle", [signal.id, aspectWords(signal, aspect)]);
}

/** @param {number} x @param {number} y */
function padlock(x, y) {
  return s("path", { class: "padlock", d: `M${x - 4} ${y - 1}h8v6h-8zm1.5 0v-2a2.5 2.5 0 0 1 5 0v2` });
}
