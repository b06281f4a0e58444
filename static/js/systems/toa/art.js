// Detonators, flags and lights. Each stands on the origin, and differs in shape as well as colour.

import { s } from "../../console/dom.js";

/** @import {Item} from "./types.js" */

/** @param {Item["kind"]} kind */
export function itemArt(kind) {
  if (kind === "detonator") return s("circle", { class: "toa-detonator", r: 3.6 });
  const top = kind === "flag" ? s("path", { class: "toa-red", d: "M0-20h12v9H0z" }) : s("circle", { class: "toa-red", cy: -17, r: 4.5 });
  return [s("path", { class: "art-post", d: "M0 0V-20" }), top];
}
