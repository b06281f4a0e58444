// The key that runs beneath the diagram.

import { h, s } from "../console/dom.js";
import { lamp } from "./symbols.js";
import { vehicle } from "./trains.js";

/** @param {string} words @param {number} width @param {SVGElement[]} drawn */
export function keyItem(words, width, ...drawn) {
  return h(
    "li",
    null,
    s("svg", { width, height: 16, viewBox: `${-width / 2} -8 ${width} 16`, "aria-hidden": true }, drawn),
    words,
  );
}

/** @param {HTMLElement[]} [more] */
export function drawKey(more) {
  /** @param {string} by */
  const train = (by) =>
    s(
      "g",
      { class: `dg-train by-${by} livery-0` },
      vehicle(
        [
          [-11, 0],
          [11, 0],
        ],
        1,
      ),
    );
  return h(
    "ul",
    { class: "dg-key", "aria-label": "Key" },
    keyItem("Seen", 26, train("sight")),
    keyItem("Reported", 26, train("report")),
    keyItem("Authority", 26, s("path", { class: "dg-band livery-0", d: "M-12-4H4v-4l9 8-9 8v-4h-16Z" })),
    keyItem("Stop", 16, lamp("home", "stop")),
    keyItem("Caution", 16, lamp("distant", "caution")),
    keyItem("Proceed", 16, lamp("home", "proceed")),
    keyItem("Not known", 16, lamp("home", undefined)),
    more,
    keyItem("Yard limit", 6, s("path", { class: "dg-limit", d: "M0-8v16" })),
    keyItem(
      "Clearance point",
      16,
      s("path", { class: "dg-rail", d: "M-8 0h16" }),
      s("path", { class: "dg-clearance", d: "M0-6v12" }),
    ),
  );
}
