// The small drawings that the diagram and its key share. Each is centred on the origin.

import { s } from "../console/dom.js";

/** @import {Section, CommonSetting} from "../console/types.js" */

/** @type {Record<string, string>} */
const SHAPES = {
  round: "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  triangle: "M0-4.4 4.6 3.6H-4.6Z",
  square: "M-3.6-3.6h7.2v7.2h-7.2Z",
  diamond: "M0-4.8 4.8 0 0 4.8-4.8 0Z",
};
const LIVERIES = 6;
/** The arm's angle tells the aspect as well as its colour does. @type {Record<string, number>} */
const ARM = { stop: 0, caution: -45, proceed: -90 };

/** @param {number} x @param {number} y */
export const at = (x, y) => `translate(${x.toFixed(1)} ${y.toFixed(1)})`;

/** A train keeps one colour and one marker on every drawing. @param {CommonSetting} setting @param {string} number */
export function liveryOf(setting, number) {
  const index = Math.max(
    0,
    setting.trains.findIndex((train) => train.number === number),
  );
  const markers = Object.values(SHAPES);
  return { name: `livery-${index % LIVERIES}`, marker: markers[index % markers.length] };
}

/** @param {Section} section */
export function staffHead({ colour, aperture }) {
  return s(
    "g",
    { class: `dg-token staff-${colour}` },
    s("circle", { class: "dg-token-face", r: 7.5 }),
    s("path", { class: "dg-aperture", d: aperture && SHAPES[aperture], transform: "scale(.9)" }),
  );
}

/** @param {Section} section @param {string} kind */
export function token(section, kind) {
  if (kind === "ticket") {
    return s(
      "g",
      { class: `dg-token staff-${section.colour}` },
      s("rect", { class: "dg-ticket", x: -7, y: -10, width: 14, height: 20, rx: 1 }),
      s("rect", { class: "dg-token-face", x: -7, y: -10, width: 14, height: 6 }),
      s("path", { class: "dg-ticket-ruling", d: "M-4 0h8M-4 3.5h8M-4 7h5" }),
    );
  }
  return s(
    "g",
    null,
    s("rect", { class: "dg-shaft", x: -2.2, y: -2, width: 4.4, height: 16, rx: 1.5 }),
    s("path", { class: "dg-shaft", d: "M-3.6 5h7.2v2h-7.2ZM-3.6 9h7.2v2h-7.2Z" }),
    s("g", { transform: at(0, -6) }, staffHead(section)),
  );
}

/** @param {string} designation @param {string | undefined} aspect */
export function lamp(designation, aspect) {
  const face =
    designation === "indicator"
      ? s("rect", { x: -5.5, y: -5.5, width: 11, height: 11, rx: 1.5 })
      : designation === "distant"
        ? s("path", { d: "M0-7.6 7.6 0 0 7.6-7.6 0Z" })
        : s("circle", { r: 6 });
  return s(
    "g",
    { class: `dg-lamp is-${aspect ?? "unknown"}` },
    face,
    aspect && s("path", { class: "dg-arm", d: "M-3.8 0h7.6", transform: `rotate(${ARM[aspect]})` }),
  );
}

export function obstruction() {
  return s(
    "g",
    { class: "dg-obstruction" },
    s("path", { d: "M0-11 11 8H-11Z" }),
    s("path", { class: "dg-obstruction-mark", d: "M0-4v6M0 5v.1" }),
  );
}
