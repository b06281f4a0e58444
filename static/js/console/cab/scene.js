// The line ahead, to scale. Scenery is drawn for one position of the train, and slid along between times.

import { s } from "../dom.js";
import { capital, km, metres } from "../format.js";
import { drawBesides } from "../yard/besides.js";
import { MAIN, METRE, clamp, courseOf, makePlan, shows, wayOf } from "../yard/plan.js";
import { armHeight, aspectWords, drawSignal } from "../yard/signals.js";
import { bufferStop, bufferStops, caption, drawTrack, pointsLabel, setFor, sideOf, target, yardLimitBoard, yardLimits } from "../yard/track.js";
import { drawTrain, stockOf } from "../yard/trains.js";
import { distanceTo, hazardsAhead, shortOfHazard, shortOfPoints } from "./places.js";

/** @import {Cab, Line, Picture, Sign, Signal, TimetabledTrain} from "../types.js" */
/** @import {Plan} from "../yard/plan.js" */
/** @import {Place} from "./places.js" */
/** @import {Child} from "../dom.js" */
/** @typedef {Plan & {width: number, height: number, scale: number, head: number}} Scene */

const POST = 100 * METRE;
const MARGIN_PX = 42;
const RULER_PX = 18;
const HORIZON_PX = 30;
/** How far the scenery may be slid before it is drawn afresh. */
export const SLIDE = 50 * METRE;

/** @param {Line} line @param {Cab} cab @param {number} head @param {{width: number, height: number}} size @returns {Scene} */
export function sceneAt(line, cab, head, { width, height }) {
  const scale = Math.max(width - 2 * MARGIN_PX, 1) / (cab.length + line.signal_sighting);
  const left = head - (cab.direction === "down" ? cab.length : line.signal_sighting) - MARGIN_PX / scale;
  const lanes = Math.max(1, ...Object.values(line.roads).map(({ lane }) => Math.abs(lane)));
  const reach = clamp((height - RULER_PX - 22) / 3, 42, 56);
  const plan = makePlan(line, {
    lo: left - 3 * SLIDE,
    hi: left + width / scale + 3 * SLIDE,
    x: (at) => (at - left) * scale,
    main: height - RULER_PX - reach - 14,
    gap: reach / lanes,
  });
  return { ...plan, width, height, scale, head };
}

/** Sky, hills and ground. The hills go by more slowly than the track. @param {Scene} scene */
export function drawCountry({ width, height, scale, head, y }) {
  const horizon = y(MAIN, head) - HORIZON_PX;
  /** @param {string} name @param {number} pace @param {number} rise */
  const range = (name, pace, rise) => {
    const ridge = Array.from({ length: Math.ceil(width / 14) + 1 }, (_, i) => {
      const along = (i * 14 + head * scale * pace) / 90;
      const up = 1 + Math.sin(along * 0.53 + rise) * 0.5 + Math.sin(along * 1.31) * 0.25 + Math.sin(along * 2.9) * 0.07;
      return `${i * 14} ${(horizon - up * rise).toFixed(1)}`;
    });
    return s("path", { class: name, d: `M0 ${height}L${ridge.join("L")}V${height}z` });
  };
  return [
    range("hills-far", 0.08, 30),
    range("hills-near", 0.25, 13),
    s("rect", { class: "plain", y: horizon, width, height }),
    s("rect", { class: "ruler", y: height - RULER_PX, width, height: RULER_PX }),
  ];
}

/** Open country has trees along the fence, which give a feel for the speed. @param {Scene} scene */
function gumTrees({ line, lo, hi, x, y }) {
  const spacing = 35 * METRE;
  const trees = [];
  for (let n = Math.ceil(lo / spacing); n * spacing < hi; n++) {
    const luck = Math.abs(Math.sin(n * 12.9898) * 43758.5453) % 1;
    const at = (n + luck) * spacing;
    if (luck < 0.62 || Object.values(line.locations).some((place) => place.lo - POST < at && at < place.hi + POST)) continue;
    trees.push(
      s(
        "g",
        { key: n, transform: `translate(${x(at)} ${y(MAIN, at) - HORIZON_PX + 3}) scale(${(n % 2 ? 1 : -1) * luck * 1.2} ${luck * 1.2})` },
        s("path", { d: "M0 0q1-8-4-17M0 -6q2-6 6-9M-1 -9q2-7 2-14" }),
        [[-7, -19], [1, -25], [8, -17]].map(([cx, cy]) => s("ellipse", { cx, cy, rx: 7, ry: 4.2 })),
      ),
    );
  }
  return s("g", { class: "gum-trees", key: "trees" }, trees);
}

/** Everything fixed, each a place to stop at. @param {Scene} scene @param {Cab} cab @param {Picture} picture @param {(place: Place) => void} choose */
export function drawLineside(scene, cab, picture, choose) {
  const { line, x, y } = scene;
  /** The strip of places gives the keyboard the same choices. @param {string} name @param {Place} place @param {Child[]} parts */
  const thing = (name, place, ...parts) =>
    s(
      "g",
      { class: "thing", key: place.name + place.at, role: "button", "aria-label": `${name}: stop there`, onclick: () => choose(place) },
      s("title", null, name),
      parts,
    );
  const seen = (/** @type {string} */ id) => cab.ahead.find((sight) => sight.id === id);
  const first = Math.ceil(Math.max(scene.lo, line.roads[MAIN].lo) / POST);
  const last = Math.floor(Math.min(scene.hi, line.roads[MAIN].hi) / POST);
  const turnouts = Object.values(line.points).filter((points) => shows(scene, points.at));
  const signals = Object.values(line.signals).filter((signal) => signal.direction === cab.direction && shows(scene, signal.at));
  return [
    gumTrees(scene),
    drawTrack(scene, picture.points),
    Array.from({ length: last - first + 1 }, (_, i) => {
      const at = (first + i) * POST;
      return thing(`${km(at)} post`, { at, name: "Kilometre post" }, kilometrePost(scene, at));
    }),
    bufferStops(line)
      .filter(({ at }) => shows(scene, at))
      .map((stop) => {
        const name = `End of ${line.roads[stop.road].kind}`;
        return thing(name, { at: stop.at, name }, target(x(stop.at), y(stop.road, stop.at)), bufferStop(scene, stop));
      }),
    yardLimits(line)
      .filter(({ at }) => shows(scene, at))
      .map(({ place, at }) => {
        const name = `${place.name} yard limit`;
        return thing(name, { at, name }, target(x(at), y(MAIN, at) + 22), yardLimitBoard(scene, { place, at }, true));
      }),
    turnouts.map((points) => {
      const [lie, side] = [picture.points[points.id], sideOf(line, points)];
      const words = [points.id, ...(lie ? [`for ${setFor(line, points, lie)}`] : [])];
      const name = `${points.id} clearance point`;
      return [
        thing(name, { at: points.clearance, name }, target(x(points.clearance), y(points.through, points.at) + side * 20)),
        thing(
          `${points.id} points${lie ? `, set ${words[1]}` : ""}`,
          shortOfPoints(points, cab),
          target(x(points.at), y(points.through, points.at) + side * 14),
          pointsLabel(scene, points, words),
        ),
      ];
    }),
    signals.map((signal) => {
      const sight = seen(signal.id);
      const aspect = sight?.aspect ?? picture.signals[signal.id];
      const showing = aspect ? aspectWords(signal, aspect) + (sight?.leads_to ? ` to ${sight.leads_to}` : "") : "not in sight";
      const sign = aspect && signal.sign ? signWording(signal.sign) : [];
      return thing(
        [`${signal.id} ${signal.name}`, showing, sign.join(" ")].filter(Boolean).join(", "),
        { at: signal.at, name: `${signal.id} ${signal.name}` },
        drawSignal(scene, signal, aspect),
        distanceTo({ ...cab, head: scene.head }, signal.at) < line.signal_sighting + SLIDE && signalLabel(scene, signal, showing),
        sign.length > 0 && instructionSign(scene, signal, sign),
      );
    }),
    drawBesides(scene, picture, true),
    cab.ahead.filter(({ kind }) => kind === "marker").map((marker) =>
      thing([capital(marker.what), marker.shows].filter(Boolean).join(", "), { at: marker.at, name: capital(marker.what) }, target(x(marker.at), roadLevel(scene, cab, picture, marker.at) - 24)),
    ),
    hazardsAhead(cab).map((hazard) =>
      thing(
        capital(hazard.what),
        shortOfHazard(hazard, cab),
        target(x(hazard.at) + wayOf(cab.direction) * 14, roadLevel(scene, cab, picture, hazard.at) - 8),
      ),
    ),
    picture.obstructions.map((at) => {
      const what = cab.ahead.find((sight) => sight.kind === "obstruction")?.what ?? "obstruction";
      return s(
        "g",
        { class: "obstruction", transform: `translate(${x(at)} ${y(MAIN, at)})` },
        s("path", { d: "M0 -24 13 -1H-13z" }),
        s("text", { y: -4 }, "!"),
        caption(0, 18, "middle", [capital(what)]),
      );
    }),
  ];
}

/** @param {Scene} scene @param {Cab} cab @param {Picture} picture @param {number} at */
function roadLevel(scene, cab, picture, at) {
  const own = ownTrain(cab, picture);
  return scene.y(own ? courseOf(scene.line, picture.points, own)(at) : MAIN, at);
}

/** @param {Cab} cab @param {Picture} picture */
const ownTrain = (cab, picture) => picture.trains.find((train) => train.number === (cab.hauled_by ?? cab.train));

/** @param {Scene} scene @param {number} at */
function kilometrePost({ x, height, scale }, at) {
  const figure = (at / 1_000_000).toFixed(1);
  // A long train or a long view leaves room to number only some of the posts.
  const every = [1, 2, 5, 10].find((posts) => posts * POST * scale >= figure.length * 6.5) ?? 10;
  return s(
    "g",
    { class: at % (10 * POST) ? "km-post" : "km-post km-post-whole", transform: `translate(${x(at)} ${height - RULER_PX})` },
    target(0, -2),
    s("path", { d: "M0 -4V3" }),
    at % (every * POST) === 0 && s("text", { y: 13.5 }, figure),
  );
}

/** @param {Scene} scene @param {Signal} signal @param {string} showing */
function signalLabel(scene, signal, showing) {
  const way = wayOf(signal.direction);
  const x = scene.x(signal.at) - way * (signal.designation === "indicator" ? 18 : 27);
  const y = scene.y(signal.road, signal.at) - armHeight(scene) + 1;
  const name = scene.width < 600 ? signal.id : `${signal.id} ${signal.designation}`;
  return caption(x, y, way > 0 ? "end" : "start", [name, showing]);
}

/** @param {Sign} sign */
function signWording({ wait_s, max_kmh, call }) {
  return [
    wait_s ? `IF AT STOP, WAIT ${wait_s} SECONDS` : "IF AT STOP, COME TO A STAND",
    ...(call ? ["CALL SIGNALLER OR CONTROL"] : []),
    max_kmh ? `THEN PASS AT ${max_kmh} KM/H OR LESS` : "THEN PASS WITH CAUTION",
  ];
}

/** @param {Scene} scene @param {Signal} signal @param {string[]} lines */
function instructionSign(scene, signal, lines) {
  const width = Math.max(...lines.map((words) => words.length)) * 5.6 + 8;
  // It hangs towards the train, so that it can be read as soon as the signal is in sight.
  const middle = -wayOf(signal.direction) * (width / 2 - 14);
  return s(
    "g",
    { class: "limit-board", transform: `translate(${scene.x(signal.at)} ${scene.y(signal.road, signal.at)})` },
    s("path", { d: "M0 0V14" }),
    s("rect", { x: middle - width / 2, y: 12, width, height: lines.length * 10 + 4, rx: 2 }),
    lines.map((words, row) => s("text", { x: middle, y: 22 + row * 10 }, words)),
  );
}

/**
 * All that moves with the train: the limits of sight, the stopping distance, and the trains themselves.
 * @param {Scene} scene @param {Cab} cab @param {Picture} picture
 * @param {{now: number, head: number, stopping: number, stop: number | null, timetable: TimetabledTrain[]}} running
 */
export function drawRunning(scene, cab, picture, { now, head, stopping, stop, timetable }) {
  const { line, x, width, height } = scene;
  const way = wayOf(cab.direction);
  const ahead = (/** @type {number} */ distance) => x(head + way * distance);
  const level = (/** @type {number} */ at) => roadLevel(scene, cab, picture, at);
  const floor = height - RULER_PX;
  const between = Math.abs(line.signal_sighting - line.sighting) * scene.scale;
  const narrow = width < 600 || (between > 0 && between < 135 && line.signal_sighting > 1000 * METRE);
  /** @param {number} distance @param {string} words @param {string} name @param {number} room pixels left clear beyond it */
  const sightLimit = (distance, words, name, room) =>
    s(
      "g",
      { class: `sight ${name}` },
      s("rect", { x: ahead(distance) + way * room - (way > 0 ? 0 : width), width, height: floor }),
      s("path", { d: `M${ahead(distance)} 0V${floor}` }),
      s("text", { x: ahead(distance) - way * 5, y: 11, "text-anchor": way > 0 ? "end" : "start" }, `${words} ${metres(distance)}`),
    );
  const tail = head - way * cab.length;
  const reach = Array.from({ length: 25 }, (_, i) => head + (way * stopping * i) / 24);
  return [
    sightLimit(line.sighting, narrow ? "Trains" : "Trains seen to", "sight-trains", 0),
    sightLimit(line.signal_sighting, narrow ? "Signals" : "Signals seen to", "sight-signals", 10),
    stopping > 0 &&
      s("path", { class: "stopping-distance", key: "stopping", d: `M${reach.map((at) => `${x(at)} ${level(at) + 6}`).join("L")}m0-4v8` }),
    s(
      "g",
      { class: "rear-mark", key: "rear", transform: `translate(${x(tail)} ${level(tail)})` },
      s("path", { d: "M0 -4V8" }),
      s("circle", { cx: -way * 1.5, cy: -9, r: 2.2 }),
      caption(-way * 6, -6, way > 0 ? "end" : "start", ["Rear"]),
    ),
    picture.trains.map((train) => {
      const own = train === ownTrain(cab, picture);
      return drawTrain(scene, picture, train, now, { stock: stockOf(timetable, train.number), own, numbered: !own });
    }),
    stop !== null &&
      s(
        "g",
        { class: "stop-mark", key: "stop", transform: `translate(${x(stop)} ${level(stop)})` },
        s("path", { d: `M0 0V${floor - level(stop)}` }),
        s("path", { d: "M0 2l6 10H-6z" }),
      ),
  ];
}
