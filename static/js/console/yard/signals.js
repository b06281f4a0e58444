// Lower-quadrant semaphores and U indicators. Each aspect has its own shape as well as its colour.

import { s } from "../dom.js";
import { target } from "./track.js";
import { wayOf } from "./plan.js";

/** @import {Aspect, Signal} from "../types.js" */
/** @import {Plan} from "./plan.js" */

/** @param {Signal} signal @param {Aspect} aspect */
export function aspectWords(signal, aspect) {
  return signal.designation === "indicator" && aspect === "proceed" ? "U shown" : aspect.toUpperCase();
}

/** How high a signal's arm is above the rail, so that it clears the road above. @param {Plan} plan */
export const armHeight = (plan) => Math.min(plan.gap - 13, 40);

/**
 * The arm reaches out towards the trains that it applies to.
 * @param {Plan} plan @param {Signal} signal @param {Aspect | undefined} aspect undefined if it is out of sight
 */
export function drawSignal(plan, signal, aspect) {
  const [x, y, height] = [plan.x(signal.at), plan.y(signal.road, signal.at), armHeight(plan)];
  return s(
    "g",
    {
      class: `signal signal-${signal.designation} aspect-${aspect ?? "unseen"}`,
      transform: `translate(${x} ${y}) scale(${wayOf(signal.direction)} 1)`,
    },
    target(-10, -height + 11),
    s("rect", { class: "signal-post", x: -1.5, y: -height - 5, width: 3, height: height + 4 }),
    s("rect", { class: "signal-foot", x: -2, y: -8, width: 4, height: 7 }),
    s("g", { transform: `translate(0 ${-height})` }, signal.designation === "indicator" ? indicator() : semaphore(signal)),
  );
}

/** @param {Signal} signal */
function semaphore(signal) {
  const fishtail = signal.designation === "distant";
  return [
    s("path", { class: "signal-foot", d: "M-2 -5 0 -10 2 -5z" }),
    s(
      "g",
      { class: "signal-arm" },
      s("path", { class: "signal-blade", d: fishtail ? "M0 -3H-23l4 3-4 3H0z" : "M0 -3H-22v6H0z" }),
      s("path", { class: "signal-band", d: fishtail ? "M-18 -3l4 3-4 3h3l4-3-4-3z" : "M-18 -3h3.5v6H-18z" }),
    ),
    s("circle", { class: "signal-lamp", cx: 4.5, r: 3.4 }),
  ];
}

function indicator() {
  return [
    s("rect", { class: "indicator-case", x: -13, y: -8, width: 17, height: 17, rx: 3 }),
    s("path", { class: "indicator-u", d: "M-8 -4v5a3.5 3.5 0 0 0 7 0v-5" }),
    s("path", { class: "indicator-bar", d: "M-10 .5H1" }),
  ];
}
