// A train staff: a metal rod with a key on its end. Turned away, every staff looks the same.

import { s } from "../dom.js";

/** @import {Aperture, Engraving} from "../types.js" */

const APERTURES = {
  round: "M-6 0a6 6 0 1 0 12 0 6 6 0 1 0-12 0z",
  triangle: "M0 -6.5 7 5.5H-7z",
  square: "M-5.5 -5.5h11v11h-11z",
  diamond: "M0 -7 7 0 0 7-7 0z",
};

/** @param {Aperture} shape @param {number} x @param {number} y */
export function aperture(shape, x, y) {
  return s("path", { class: "aperture", d: APERTURES[shape], transform: `translate(${x} ${y})` });
}

/** @param {Engraving | null} engraving */
export function staffWords(engraving) {
  if (!engraving) return "Engraving turned away";
  const { name, colour, aperture: shape, damaged } = engraving;
  return `${name}, ${colour}, ${shape}${damaged ? ", cracked" : ""}`;
}

/** The sheen that every staff on the page shares. */
export function brass() {
  const stops = [0, 0.28, 0.62, 1].map((offset) => s("stop", { offset }));
  return s(
    "svg",
    { class: "staff-metal", "aria-hidden": true },
    s("linearGradient", { id: "staff-brass", x2: 0, y2: 1 }, stops),
  );
}

/** @param {Engraving | null} engraving @param {boolean} [resting] on the hooks of a bracket */
export function drawStaff(engraving, resting = false) {
  /** @param {number} x @param {number} width @param {number} height @param {number} rx */
  const turned = (x, width, height, rx) => s("rect", { x, y: 20 - height / 2, width, height, rx });
  return s(
    "svg",
    { class: "staff", viewBox: "0 0 300 40", role: "img", "aria-label": `Staff: ${staffWords(engraving)}` },
    s(
      "g",
      { class: engraving ? "staff-rod staff-read" : "staff-rod", key: Boolean(engraving) },
      s("path", { d: "M278 22h17v14h-4v-5h-4v5h-4v-7h-5z" }),
      turned(262, 35, 7, 3),
      turned(30, 226, 21, 3),
      [turned(36, 5, 27, 2), turned(246, 5, 27, 2), turned(255, 9, 14, 3)],
      s("circle", { cx: 19, cy: 20, r: 17 }),
      engraving && engraved(engraving),
    ),
    resting && hooks(),
  );
}

/** @param {Engraving} engraving */
function engraved({ name, colour, aperture: shape, damaged }) {
  const words = `${name} · ${colour}`.toUpperCase();
  return [
    s("g", { transform: "translate(19 20) scale(1.35)" }, aperture(shape, 0, 0)),
    s("text", { x: 143.5, y: 24, textLength: Math.min(196, words.length * 8), lengthAdjust: "spacingAndGlyphs" }, words),
    damaged && s("path", { class: "staff-crack", d: "M150 9l-5 7 6 3-7 6 3 6M145 16l-7 1" }),
  ];
}

function hooks() {
  return s("path", { class: "staff-hooks", d: "M54 32v4h12v-4M222 32v4h12v-4" });
}

export function emptyBracket() {
  return s(
    "svg",
    { class: "staff", viewBox: "0 0 300 40", role: "img", "aria-label": "No staff on the bracket" },
    s("text", { class: "staff-absent", x: 144, y: 26 }, "bracket empty"),
    hooks(),
  );
}
