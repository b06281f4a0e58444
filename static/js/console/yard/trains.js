// Trains seen from the side, vehicle by vehicle, so that they bend through the points.

import { s } from "../dom.js";
import { METRE, clamp, courseOf, runOn, wayOf } from "./plan.js";

/** @import {Picture, TimetabledTrain, TrainMark} from "../types.js" */
/** @import {Plan} from "./plan.js" */

const VEHICLE = 18 * METRE;
const NARROWEST_PX = 15;

/** @typedef {"passenger" | "goods" | "work"} Stock */

/** A timetable says what a train is only in its name. @param {TimetabledTrain[]} trains @param {string} number @returns {Stock} */
export function stockOf(trains, number) {
  const name = trains.find((train) => train.number === number)?.name ?? "";
  if (/\b(works?|ballast|rail|sleeper|maintenance)\b/i.test(name)) return "work";
  return /\b(goods|freight|timber|grain|wheat|coal|ore|stock|engine)\b/i.test(name) ? "goods" : "passenger";
}

/** @param {Picture} picture */
export const anyMoving = (picture) => picture.trains.some((train) => train.kmh > 0 || train.acceleration > 0);

/**
 * @param {Plan} plan @param {Picture} picture @param {TrainMark} train @param {number} now
 * @param {{stock: Stock, own?: boolean, numbered?: boolean}} look
 */
export function drawTrain(plan, picture, train, now, { stock, own = false, numbered = true }) {
  const way = wayOf(train.direction);
  const { head } = runOn(train, now - picture.at);
  const road = courseOf(plan.line, picture.points, train);
  /** @param {number} back */
  const spot = (back) => {
    const at = head - way * back;
    return { x: plan.x(at), y: plan.y(road(at), at) };
  };
  const [front, rear] = [spot(0), spot(train.length)];
  const width = Math.abs(front.x - rear.x);
  const count = Math.max(1, Math.min(Math.round(train.length / VEHICLE), Math.floor(width / NARROWEST_PX)));
  const each = train.length / count;
  const plate = width > 90 ? spot(train.length / 2) : { x: rear.x - way * 21, y: rear.y };
  return s(
    "g",
    { class: `stock stock-${stock}${own ? " stock-own" : ""}`, key: train.number },
    Array.from({ length: count }, (_, i) => vehicle(spot((i + 1) * each), spot(i * each), way, i === 0 ? locomotive : BODIES[stock])),
    numbered &&
      s(
        "g",
        { class: "stock-plate", transform: `translate(${plate.x} ${plate.y - 9})` },
        s("rect", { x: -train.number.length * 3.5 - 4, y: -7, width: train.number.length * 7 + 8, height: 13, rx: 2 }),
        s("text", { y: 3 }, train.number),
      ),
  );
}

/** @param {{x: number, y: number}} rear @param {{x: number, y: number}} front @param {number} way @param {(length: number) => Element[]} body */
function vehicle(rear, front, way, body) {
  const length = Math.max(Math.hypot(front.x - rear.x, front.y - rear.y), 7);
  const tilt = (Math.atan2((front.y - rear.y) * way, (front.x - rear.x) * way) * 180) / Math.PI;
  return s(
    "g",
    { transform: `translate(${front.x} ${front.y}) rotate(${tilt}) scale(${way} 1)` },
    [0.22, 0.78].map((along) => s("circle", { class: "stock-wheel", cx: -length * along, cy: -3, r: 2.2 })),
    body(length),
  );
}

/** @param {string} part @param {string} d */
const shape = (part, d) => s("path", { class: `stock-${part}`, d });

/** @param {number} length */
function locomotive(length) {
  const nose = Math.min(5, length / 3);
  return [
    shape("body", `M0 -4V-10L${-nose} -16H${2 - length}l-2 2V-4z`),
    shape("flash", `M-2 -10.5L${-nose - 0.5} -14.5h-3v4zM0 -7.5H${-length}v1.5H0z`),
  ];
}

/** @param {number} length */
function carriage(length) {
  const panes = clamp(Math.floor((length - 4) / 5.5), 1, 7);
  const pitch = (length - 5) / panes;
  const windows = Array.from({ length: panes }, (_, i) => `M${-length + 3 + i * pitch} -12h${pitch - 2}v4h${2 - pitch}z`);
  return [shape("body", `M-1.5 -4V-13.5l-1.5-1.5H${1.5 - length}l-1.5 1.5V-4z`), shape("window", windows.join(""))];
}

/** A flat wagon, its load held by stanchions. @param {number} length */
function wagon(length) {
  const stanchions = [0.25, 0.75].map((along) => `M${-1.2 - (length - 1.5) * along} -14h1v8h-1z`);
  return [shape("load", `M-2.5 -6.5V-12.5H${1 - length}v6z`), shape("body", `M-1.5 -4V-6.5H${-length}V-4z${stanchions.join("")}`)];
}

/** @param {number} length */
function hopper(length) {
  return [shape("load", `M-2.5 -11Q${-length / 2} -18 ${1 - length} -11z`), shape("body", `M-3.5 -4l2 -7H${-length}l2 7z`)];
}

const BODIES = { passenger: carriage, goods: wagon, work: hopper };
