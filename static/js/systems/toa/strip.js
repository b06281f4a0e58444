// A length of line drawn to one scale, with the Up end on the left.

import { s } from "../../console/dom.js";
import { capital, metres } from "../../console/format.js";
import { occupantArt, personArt } from "../../diagram/art.js";
import { itemArt } from "./art.js";

/** @import {Line, Lie, Road, Signal, TrainMark} from "../../console/types.js" */
/** @import {Charges} from "../worksites/types.js" */
/** @import {Item, Stretch, Twa} from "./types.js" */

/**
 * @typedef {object} Scene
 * @property {Line} line
 * @property {Charges} charges
 * @property {Item[]} items
 * @property {Twa[]} twas
 * @property {Stretch | null} limits
 * @property {Record<string, Lie>} clips
 * @property {TrainMark[]} trains
 * @property {number | null} me
 * @property {number} tape where the measuring wheel is
 * @property {number | null} from the end of a worksite that it is measured from
 */

export const HEIGHT = 132;
const MAIN_Y = 62;
const LANE = 26;
/** Beyond this many millimetres to a pixel, a yard is too small to show everything in it. */
const CROWDED = 2000;
const TICKS_M = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 50_000];

/** @param {Scene} scene @param {number} lo @param {number} hi @param {number} width */
export function drawStrip(scene, lo, hi, width) {
  const { line, limits } = scene;
  /** @param {number} at */
  const x = (at) => Math.round(((at - lo) / (hi - lo)) * width * 10) / 10;
  /** @param {number} at */
  const within = (at) => Math.max(-20, Math.min(width + 20, x(at)));
  /** @param {string} road @param {number} at */
  const y = (road, at) => laneAt(line, line.roads[road], at);
  /** @param {string} road @param {number} at @param {number} [down] */
  const on = (road, at, down = 0) => `translate(${x(at)} ${y(road, at) + down})`;
  /** @param {{at: number}} thing */
  const shows = ({ at }) => lo <= at && at <= hi;
  /** @param {{lo: number, hi: number}} thing */
  const meets = (thing) => thing.lo <= hi && lo <= thing.hi;
  const label = makeLabeller(width);
  const isCrowded = (hi - lo) / width > CROWDED;
  const work = [...scene.charges.sites.map((site) => site.lo), ...scene.charges.vehicles.map(({ start }) => start)];
  /** @param {Signal} signal */
  const matters = ({ at, direction, road }) => !isCrowded || (road === "main" && work.some((spot) => at < spot === (direction === "down")));

  /** @param {string} road @param {number} from @param {number} to */
  function along(road, from, to) {
    const { berth } = line.roads[road];
    const [first, last] = [Math.max(from, lo), Math.min(to, hi)];
    const spots = [first, ...(berth ? [berth.lo, berth.hi] : []).filter((at) => first < at && at < last), last];
    return `M${spots.map((at) => `${x(at)} ${y(road, at)}`).join("L")}`;
  }

  /** @param {Stretch} stretch @param {string} kind @param {string} words */
  const band = (stretch, kind, words) =>
    meets(stretch) && [
      s("rect", { class: `toa-band is-${kind}`, x: within(stretch.lo), y: 17, width: within(stretch.hi) - within(stretch.lo), height: HEIGHT - 35 }),
      label(Math.max(within(stretch.lo), 0) + 4 + words.length * 3, HEIGHT - 22, words, `is-${kind}`),
    ];

  return [
    limits && band(limits, "limits", "TOA"),
    scene.twas.map(({ stretch }) => band(stretch, "twa", "TWA")),
    ruler(lo, hi, width, x),
    Object.values(line.roads).filter(meets).map((road) => s("path", { class: "toa-road", d: along(road.id, road.lo, road.hi) })),
    scene.charges.sites.filter(meets).map((site) => {
      const middle = (Math.max(site.lo, lo) + Math.min(site.hi, hi)) / 2;
      return [
        s("path", { class: "toa-site", d: along(site.road, site.lo, site.hi) }),
        site.status !== "clear" && [-5, 5].map((aside) => s("g", { transform: `${on(site.road, middle)} translate(${aside} 0)` }, personArt())),
        label(x(middle), y(site.road, middle) + 17, capital(site.name.replace(/^the /, "")), "is-site"),
      ];
    }),
    Object.values(line.signals).filter(shows).filter(matters).map(({ id, at, road, direction, designation }) => {
      const way = direction === "down" ? 1 : -1;
      const head = designation === "distant" ? "M0-25l5 5-5 5-5-5z" : "M-5-24h7l4 4-4 4h-7z";
      return [
        s("g", { class: `toa-signal is-${designation}`, transform: `${on(road, at)} scale(${way} 1)` }, s("path", { class: "art-post", d: "M0 0V-16" }), s("path", { d: head })),
        label(x(at) - way * (8 + id.length * 3.4), y(road, at) - 16, id),
      ];
    }),
    Object.values(line.points).filter(shows).map(({ id, at, through }) => [
      id in scene.clips && s("g", { class: "toa-clip", transform: on(through, at) }, s("path", { d: "M-3-3v-3a3 3 0 0 1 6 0v3" }), s("rect", { x: -5, y: -3, width: 10, height: 8, rx: 1 })),
      !isCrowded && label(x(at), y(through, at) + 16, id, "is-points"),
    ]),
    Object.values(line.locations).filter(meets).map((place) => label(x(Math.max(lo, Math.min(hi, place.at))), HEIGHT - 22, place.name, "is-place")),
    scene.items.filter(shows).map(({ id, kind, road, at, position }) => s("g", { key: id, "data-item": kind, transform: on(road, at, position === "cess" ? -9 : 0) }, itemArt(kind))),
    scene.charges.vehicles.filter(shows).map(({ id, name, road, at, on_track }) =>
      s("g", { transform: on(road, at, on_track ? 0 : 20) }, occupantArt({ id, kind: "track_vehicle", what: name, road, lo: at, hi: at }, 18)),
    ),
    scene.trains.map(({ pieces }) => pieces.map(([road, from, to]) => meets({ lo: from, hi: to }) && s("path", { class: "toa-train", d: along(road, from, to) }))),
    tape(scene, within, width),
    scene.me !== null && shows({ at: scene.me }) && s("g", { transform: `translate(${x(scene.me)} ${HEIGHT - 19}) scale(1.25)` }, personArt("is-seat")),
  ];
}

/** A branch road slopes out from its points to its clearance point. @param {Line} line @param {Road} road @param {number} at */
function laneAt(line, road, at) {
  const [lower, higher] = (road.joins ?? ["main", "main"]).map((id) => line.roads[id].lane);
  const { lo, hi } = road.berth ?? (road.is_crossover ? { lo: road.hi, hi: road.hi } : road);
  const own = road.is_crossover ? higher : road.lane;
  const [out, back] = [at < lo ? (lo - at) / (lo - road.lo || 1) : 0, at > hi ? (at - hi) / (road.hi - hi || 1) : 0];
  return MAIN_Y + LANE * (own + (lower - own) * Math.min(1, out) + (higher - own) * Math.min(1, back));
}

/** The first label to want a spot has it, and a later one that would overlap is left off. @param {number} width */
function makeLabeller(width) {
  /** @type {[number, number, number][]} */
  const taken = [];
  /** @param {number} wanted @param {number} y @param {string} words @param {string} [kind] */
  return (wanted, y, words, kind = "") => {
    const half = words.length * 3.5;
    const x = Math.max(half + 2, Math.min(width - half - 2, wanted));
    if (taken.some(([other, row, reach]) => Math.abs(row - y) < 11 && Math.abs(other - x) < reach + half)) return null;
    taken.push([x, y, half]);
    return s("text", { class: `toa-label ${kind}`, x, y }, words);
  };
}

/** @param {number} lo @param {number} hi @param {number} width @param {(at: number) => number} x */
function ruler(lo, hi, width, x) {
  const step = (TICKS_M.find((m) => (m * 1000 * width) / (hi - lo) >= 52) ?? 100_000) * 1000;
  const first = Math.ceil(lo / step);
  const spots = Array.from({ length: Math.floor(hi / step) - first + 1 }, (_, n) => (first + n) * step);
  return spots.map((at) => [
    s("path", { class: "toa-tick", d: `M${x(at)} 17V${HEIGHT - 14}` }),
    x(at) > 18 && x(at) < width - 18 && s("text", { class: "toa-label is-km", x: x(at), y: HEIGHT - 3 }, (at / 1_000_000).toFixed(step < 100_000 ? 2 : 1)),
  ]);
}

/** @param {Scene} scene @param {(at: number) => number} x @param {number} width */
function tape({ tape: at, from }, x, width) {
  const middle = from === null ? 0 : Math.max(28, Math.min(width - 28, (Math.max(0, x(Math.min(at, from))) + Math.min(width, x(Math.max(at, from)))) / 2));
  return [
    s("path", { class: "toa-tape", d: `M${x(at)} 6V${HEIGHT - 14}` }),
    from !== null && from !== at && [
      s("path", { class: "toa-dimension", d: `M${x(from)} 6v12m0-4H${x(at)}` }),
      s("text", { class: "toa-label is-measure", x: middle, y: 11 }, metres(Math.abs(at - from))),
    ],
  ];
}
