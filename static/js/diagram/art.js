// How markers, occupants and people are drawn, wherever they appear. Each stands on the origin.

import { s } from "../console/dom.js";

/** @import {Child} from "../console/dom.js" */
/** @import {Marker, Occupant} from "../console/types.js" */

/** @type {Map<string, (marker: Marker) => Child>} */
const drawings = new Map();
/** @type {Set<string>} */
const uncaptioned = new Set();

/**
 * A system's own drawing of one kind of marker: about 20 wide and 32 high, with its foot on the rail.
 * @param {string} kind @param {(marker: Marker) => Child} draw
 * @param {{captioned?: boolean}} [options] a drawing that can be read for itself needs no caption
 */
export function drawMarkersOf(kind, draw, { captioned = true } = {}) {
  drawings.set(kind, draw);
  if (!captioned) uncaptioned.add(kind);
}

/** @param {Marker} marker */
export const needsCaption = ({ kind }) => !uncaptioned.has(kind);

/** @param {Marker} marker */
export function markerArt(marker) {
  return s("g", { class: `art-marker is-${marker.kind}` }, (drawings.get(marker.kind) ?? plainBoard)(marker));
}

/** @param {Marker} marker */
function plainBoard({ shows }) {
  return [
    s("path", { class: "art-post", d: "M0 0V-18" }),
    s("rect", { class: "art-board", x: -9, y: -31, width: 18, height: 13, rx: 2 }),
    shows.length <= 3 && s("text", { class: "art-figure", y: -21 }, shows),
  ];
}

/** @param {string} [kind] */
export function personArt(kind = "") {
  return s("g", { class: `art-person ${kind}` }, s("circle", { cy: -15, r: 2.8 }), s("path", { d: "M-3.6-11.5h7.2v6.5h-1.2v5h-1.8v-5h-1.2v5h-1.8v-5h-1.2z" }));
}

/** Centred on the origin. @param {Occupant} occupant @param {number} width */
export function occupantArt({ kind }, width) {
  const half = Math.max(width, 14) / 2;
  if (kind === "workgroup") {
    return [
      s("path", { class: "art-site", d: `M${-half} 0H${half}` }),
      [-5, 5].map((x) => s("g", { transform: `translate(${x} 0)` }, personArt())),
    ];
  }
  return [
    s("rect", { class: `art-vehicle is-${kind}`, x: -half, y: -12, width: 2 * half, height: 9, rx: 1.5 }),
    [3.5 - half, half - 3.5].map((cx) => s("circle", { class: "art-wheel", cx, cy: -2.2, r: 2.2 })),
  ];
}
