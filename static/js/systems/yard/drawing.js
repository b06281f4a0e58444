// The plan of the yard, to scale along the line. Up is to the left.

import { s } from "../../console/dom.js";
import { capital } from "../../console/format.js";
import { callSign } from "../../console/words.js";
import { METRE, wayOf } from "../../console/yard/plan.js";
import { personArt } from "../../diagram/art.js";
import { roadUnder, shift } from "./scene.js";

/** @import {Line, Road, Setting} from "../../console/types.js" */
/** @import {Body, Crossing, Gear, Scene, Wagon} from "./types.js" */
/** @typedef {ReturnType<typeof sheetFor>} Sheet */

const LANE = 31;
const TOP = 36;
const FOOTPATH = 46;
const TURNOUT = 32 * METRE;

/** @param {Line} line @param {string} location @param {number} zoom pixels to the metre */
export function sheetFor(line, location, zoom) {
  const { lo, hi } = line.locations[location];
  const roads = Object.values(line.roads).filter((road) => road.lo < hi && lo < road.hi);
  const lanes = roads.map(({ lane }) => lane);
  const level = (/** @type {string} */ road) => TOP + (Math.max(...lanes) - line.roads[road].lane) * LANE;
  const bottom = TOP + (Math.max(...lanes) - Math.min(...lanes)) * LANE;
  /** @param {string} road @param {number} at */
  function y(road, at) {
    const turnouts = Object.values(line.points).filter(({ branch }) => branch === road);
    const near = turnouts.find((points) => Math.abs(at - points.at) < TURNOUT);
    return near ? level(near.through) + ((level(road) - level(near.through)) * Math.abs(at - near.at)) / TURNOUT : level(road);
  }
  const x = (/** @type {number} */ at) => ((at - lo) / METRE) * zoom;
  return { line, roads, lo, hi, zoom, x, y, bottom, at: (/** @type {number} */ px) => lo + (px / zoom) * METRE, width: x(hi), height: bottom + FOOTPATH + 16 };
}

/** @param {Sheet} sheet @param {string} road @param {number} lo @param {number} hi */
function along({ line, x, y }, road, lo, hi) {
  const bends = Object.values(line.points).flatMap(({ at, branch, facing }) => (branch === road ? [at + wayOf(facing) * TURNOUT] : []));
  const spots = [lo, ...bends.filter((at) => lo < at && at < hi).toSorted((a, b) => a - b), hi];
  return `M${spots.map((at) => `${x(at)} ${y(road, at)}`).join("L")}`;
}

/** @param {Sheet} sheet @param {Scene} scene */
export function drawFixtures(sheet, scene) {
  const { yard } = scene;
  return [
    scene.facility.grades.map((grade) => drawGrade(sheet, grade)),
    drawPosts(sheet),
    Object.values(yard.crossings).map((crossing) => drawCrossing(sheet, crossing)),
    sheet.roads.map((road) => s("path", { class: "plan-rail", d: along(sheet, road.id, Math.max(road.lo, sheet.lo), Math.min(road.hi, sheet.hi)) })),
    sheet.roads.map((road) => drawRoadEnds(sheet, road, scene)),
    Object.keys(scene.lies).map((id) => drawPoints(sheet, scene, id)),
    Object.values(yard.gear).map((gear) => drawGear(sheet, gear)),
    Object.entries(scene.aspects).map(([id, aspect]) => drawSignal(sheet, id, aspect)),
    Object.values(yard.signs).map(({ road, at }) => placed(sheet, road, at, "plan-stop", s("rect", { x: -15, y: -7, width: 30, height: 14 }), s("text", { y: 3.5 }, "STOP"))),
  ];
}

/** @param {Sheet} sheet @param {string} road @param {number} at @param {string} kind @param {import("../../console/dom.js").Children} parts */
function placed({ x, y }, road, at, kind, ...parts) {
  return s("g", { class: kind, transform: `translate(${x(at)} ${y(road, at)})` }, parts);
}

/** @param {Sheet} sheet */
function drawPosts({ lo, hi, x, height, zoom }) {
  const step = (zoom < 1 ? 100 : 50) * METRE;
  const first = Math.ceil((lo + 1) / step);
  const posts = Array.from({ length: Math.ceil(hi / step) - first }, (_, index) => (first + index) * step);
  return posts.map((at) => s("g", { class: "plan-post" }, s("path", { d: `M${x(at)} 0V${height - 13}` }), s("text", { x: x(at), y: height - 3 }, (at / 1_000_000).toFixed(2))));
}

/** @param {Sheet} sheet @param {Scene["facility"]["grades"][number]} grade */
function drawGrade({ x, height }, { between, falls, one_in }) {
  const [lo, hi] = between.map((km) => x(km * 1_000_000)).toSorted((a, b) => a - b);
  const words = falls === "up" ? `← Falls 1 in ${one_in}` : `Falls 1 in ${one_in} →`;
  return s("g", { class: "plan-grade" }, s("rect", { x: lo, width: hi - lo, height: height - 14 }), s("text", { x: lo + 6, y: 11 }, words));
}

/** @param {Sheet} sheet @param {Road} road @param {Scene} scene */
function drawRoadEnds(sheet, road, { facility, yard }) {
  const { line, x, y } = sheet;
  const gauge = facility.gauges[road.id];
  const toes = Object.values(line.points).flatMap(({ branch, at }) => (branch === road.id ? [at] : []));
  const buffers = [road.lo, road.hi].filter((at) => sheet.lo < at && at < sheet.hi && !toes.includes(at));
  const [from, to] = [road.berth?.lo ?? sheet.lo, road.berth?.hi ?? sheet.hi];
  const clutter = [...Object.values(line.points).filter(({ through }) => through === road.id), ...Object.values(line.signals).filter((signal) => signal.road === road.id), ...Object.values(yard.crossings).filter(({ roads }) => roads.includes(road.id))];
  /** @type {number[]} The name goes wherever there is room for it, about once a screen. */
  const labels = [];
  for (let at = from + 5 * METRE; x(at) < x(to) - 50; at += 5 * METRE) {
    const isFree = clutter.every((thing) => x(thing.at) < x(at) - 45 || x(thing.at) > x(at) + (gauge ? 160 : 95));
    if (isFree && labels.every((last) => x(at) - x(last) > 380)) labels.push(at);
  }
  return [
    buffers.map((at) => placed(sheet, road.id, at, "plan-buffer", s("path", { d: "M0-7V7" }))),
    labels.map((at) => s("text", { class: "plan-road", x: x(at), y: y(road.id, at) - 11 }, capital(road.name ?? road.kind), gauge && ` (${gauge} gauge)`)),
  ];
}

/** The way that is not set is drawn with a gap in it. @param {Sheet} sheet @param {Scene} scene @param {string} id */
function drawPoints(sheet, { lies, locked }, id) {
  const { at, through, branch, facing, clearance } = sheet.line.points[id];
  const [set, unset] = lies[id] === "normal" ? [through, branch] : [branch, through];
  const leg = (/** @type {string} */ road, /** @type {number} */ from, /** @type {number} */ to) => {
    const [lo, hi] = [from, to].map((metres) => at + wayOf(facing) * metres * METRE).toSorted((a, b) => a - b);
    return along(sheet, road, lo, hi);
  };
  return [
    s("path", { class: "plan-gap", d: leg(unset, 1, 6) }),
    s("path", { class: "plan-blade", d: leg(set, 0, 10) }),
    placed(sheet, through, at, "plan-toe", s("circle", { r: 4 }), s("text", { class: "plan-detail", x: -wayOf(facing) * (sheet.y(branch, clearance) > sheet.y(through, at) ? 4 : 26), y: -9 }, id, locked.includes(id) && " locked")),
    placed(sheet, branch, clearance, "plan-clearance", s("path", { d: "M0-5V5" })),
  ];
}

/** @param {Sheet} sheet @param {Gear} gear */
function drawGear(sheet, { kind, road, at, state }) {
  /** @type {Record<string, string>} */
  const shapes = { on: "M-6 6 0-7 6 6Z", off: "M-5 15 0 6 5 15Z", shut: "M0-12V12", open: "M0-12 10-2", latched: "M0-12H14" };
  return placed(sheet, road, at, `plan-${kind} is-${state}`, s("path", { d: shapes[state] }), s("text", { class: "plan-detail", x: kind === "derail" ? -8 : 4, y: kind === "derail" ? 24 : 22 }, kind === "derail" ? `Derail ${state}` : `Gate ${state}`));
}

/** @param {Sheet} sheet @param {string} id @param {string} aspect */
function drawSignal(sheet, id, aspect) {
  const { road, at } = sheet.line.signals[id];
  const isStop = aspect === "stop";
  return placed(sheet, road, at, `plan-signal ${isStop ? "is-stop" : ""}`, s("circle", { cy: -13, r: 6.5 }), s("path", { d: isStop ? "M-4-13H4" : "M-3-10 3-16" }), s("text", { class: "plan-detail", x: 9, y: -9 }, id));
}

/** @param {Sheet} sheet @param {Crossing} crossing */
function drawCrossing({ x, y, zoom }, { name, at, roads, traffic, warning_since }) {
  const levels = roads.map((road) => y(road, at));
  const [top, bottom, half] = [Math.min(...levels) - 14, Math.max(...levels) + 14, Math.max(4, 4 * zoom)];
  const state = [warning_since !== null && "lights on", traffic === "stopped" ? "traffic stopped" : "traffic moving"].filter(Boolean).join(", ");
  return s(
    "g",
    { class: `plan-crossing is-${traffic}` },
    s("rect", { x: x(at) - half, y: top, width: 2 * half, height: bottom - top }),
    s("path", { d: `M${x(at)} ${top}V${bottom}` }),
    s("text", { class: "plan-detail", x: x(at) + half + 3, y: bottom + 6 }, `${name}: ${state}`),
  );
}

/** @param {Sheet} sheet @param {Scene} scene @param {Body} body @param {[number, number]} extent @param {number} run @param {string} kind @param {string} label @param {(half: number) => import("../../console/dom.js").Child} [more] */
function vehicle({ line, x, y }, scene, body, extent, run, kind, label, more) {
  const [[x1, y1], [x2, y2]] = extent.map((at) => [x(at + run), y(roadUnder(line, scene, body, at + run), at + run)]);
  const half = Math.hypot(x2 - x1, y2 - y1) / 2;
  const transform = `translate(${(x1 + x2) / 2} ${(y1 + y2) / 2}) rotate(${(Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI})`;
  return s("g", { class: `plan-vehicle ${kind}`, transform }, s("rect", { x: 1 - half, y: -8, width: Math.max(1, 2 * half - 2), height: 16, rx: 2 }), half > 14 && s("text", { y: 3.5 }, label), more?.(half));
}

/** @param {Wagon} wagon @param {string[]} flags */
const fittings = (wagon, flags) => (/** @type {number} */ half) => [
  wagon.handbrake && s("g", { class: "plan-handbrake", transform: `translate(${7 - half} 12)` }, s("circle", { r: 4 }), s("path", { d: "M-4 0H4M0-4V4" })),
  wagon.chocked && s("path", { class: "plan-chock", d: `M${half - 12} 16l8-7v7z` }),
  flags.map((end) => s("path", { class: "plan-flag", d: `M${end === "up" ? -half : half} 0v-20l9 4-9 4` })),
];

/** @param {Sheet} sheet @param {Scene} scene @param {number} elapsed */
export function drawVehicles(sheet, scene, elapsed) {
  const { yard, extents } = scene;
  return Object.entries(scene.bodies).map(([id, body]) => {
    const [run, locomotive, rake] = [shift(body, elapsed), yard.locomotives[id], yard.rakes[id]];
    const wagons = (locomotive ?? rake)?.wagons ?? [];
    /** @type {[number, number]} */
    const whole = [body.pieces[0][1], body.pieces[body.pieces.length - 1][2]];
    if (body.kind === "workgroup") return placed(sheet, body.pieces[0][0], (whole[0] + whole[1]) / 2, "plan-gang", [-8, 0, 8].map((dx) => s("g", { transform: `translate(${dx} 8)` }, personArt())));
    return [
      !rake && drawTrain(sheet, scene, body, extents[id] ?? whole, run, id),
      wagons.map((name, index) => {
        const flags = rake?.flags.filter((end) => index === (end === "up" ? 0 : wagons.length - 1)) ?? [];
        return vehicle(sheet, scene, body, extents[name], run, "is-wagon", name, fittings(yard.wagons[name], flags));
      }),
    ];
  });
}

/** A long train is drawn in lengths, so that it bends through the points. @param {Sheet} sheet @param {Scene} scene @param {Body} body @param {[number, number]} extent @param {number} run @param {string} number */
function drawTrain(sheet, scene, body, [lo, hi], run, number) {
  const parts = Math.max(1, Math.round((hi - lo) / (20 * METRE)));
  const leading = body.direction === "down" ? parts - 1 : 0;
  return Array.from({ length: parts }, (_, index) => {
    const [from, to] = [index, index + 1].map((part) => lo + ((hi - lo) * part) / parts);
    return vehicle(sheet, scene, body, [from, to], run, index === leading ? "is-locomotive" : "is-wagon", index === leading ? number : "");
  });
}

/** @param {Sheet} sheet @param {Setting} setting @param {Scene} scene @param {number} own @param {number} reach */
export function drawPeople(sheet, setting, scene, own, reach) {
  const { x, y, bottom, line } = sheet;
  const others = Object.entries(scene.people).filter(([seat]) => seat !== setting.seat);
  return [
    s("rect", { class: "plan-reach", x: x(own - reach), width: x(own + reach) - x(own - reach), height: bottom + FOOTPATH }),
    [...others, /** @type {[string, number]} */ ([setting.seat, own])].map(([seat, at]) => {
      const [place, isOwn] = [scene.yard.between[seat], seat === setting.seat];
      const spot = place ? scene.extents[place.vehicle][place.end === "down" ? 1 : 0] : at;
      const body = place && Object.entries(scene.bodies).find(([id]) => holds(scene, id, place.vehicle))?.[1];
      const level = body ? y(roadUnder(line, scene, body, spot), spot) + 10 : bottom + FOOTPATH - 2;
      const isCrowded = !isOwn && Math.abs(x(at) - x(own)) < 90;
      const side = isCrowded && at <= own ? -1 : 1;
      const name = !body && s("text", { x: side * 8, y: isCrowded && side > 0 ? -14 : -3, "text-anchor": side > 0 ? "start" : "end" }, isOwn ? "You" : callSign(setting, seat));
      return s("g", { class: `plan-person ${isOwn ? "is-own" : ""}`, transform: `translate(${x(spot)} ${level})` }, s("g", { transform: "scale(1.25)" }, personArt()), name);
    }),
  ];
}

/** @param {Scene} scene @param {string} body @param {string} wagon */
const holds = ({ yard }, body, wagon) => (yard.locomotives[body] ?? yard.rakes[body])?.wagons.includes(wagon);
