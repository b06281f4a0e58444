// A drill as it was stored: what was true and what each seat knew, at any moment.

/** @import {CommonSetting, Picture} from "../console/types.js" */
/** @typedef {{at: number, kind: string, text: string, audience: string[]}} Entry */
/** @typedef {{at: number, kind: "own" | "trap" | "other" | "incident" | "stalemate" | "note" | "kept", title: string, text: string}} Mark */
/**
 * @typedef {object} Stored
 * @property {CommonSetting} setting
 * @property {number} duration
 * @property {Record<string, Partial<Picture>[]>} frames By seat; each holds only what changed.
 * @property {Entry[]} events
 * @property {Mark[]} marks
 * @property {string | null} seat The seat that the debrief is about.
 * @property {number} [opens] The moment to open at, if not the first breach.
 */

/** The key under which the true pictures are kept. */
export const TRUTH = "";

/** @type {Picture} */
const NOTHING = {
  at: 0,
  trains: [],
  claims: [],
  points: {},
  signals: {},
  tokens: [],
  obstructions: [],
  blocked: [],
  areas: [],
  markers: [],
  occupants: [],
  occupied: [],
  people: {},
};

/** @param {Stored} stored @param {string} seat */
export function picturesOf(stored, seat) {
  let picture = NOTHING;
  const pictures = (stored.frames[seat] ?? []).map((changes) => (picture = { ...picture, ...changes }));
  return pictures.length ? pictures : [NOTHING];
}

/** @param {Stored} stored @param {string} seat */
export function entriesOf(stored, seat) {
  return seat === TRUTH ? stored.events : stored.events.filter(({ audience }) => audience.includes(seat));
}

/** How many of these, in order of time, have happened by then. @param {{at: number}[]} items @param {number} time */
export function countBy(items, time) {
  let [lo, hi] = [0, items.length];
  while (lo < hi) {
    const middle = (lo + hi) >> 1;
    if (items[middle].at <= time) lo = middle + 1;
    else hi = middle;
  }
  return lo;
}
