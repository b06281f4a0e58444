// The speedometer, with the track limit marked on its rim.

import { s } from "../dom.js";

/** @import {Cab} from "../types.js" */

const SWEEP = 240;

/** @param {Cab} cab @param {number} kmh */
export function drawSpeedometer(cab, kmh) {
  const top = Math.ceil((Math.max(cab.max_kmh, cab.limit_kmh) + 1) / 10) * 10;
  const step = top > 90 ? 20 : 10;
  const angle = (/** @type {number} */ speed) => (Math.min(speed, top) / top - 0.5) * SWEEP;
  const marks = Array.from({ length: Math.floor((top * 2) / step) + 1 }, (_, i) => (i * step) / 2);
  return s(
    "svg",
    { viewBox: "-60 -60 120 120", role: "img", "aria-label": `${Math.round(kmh)} km/h, track limit ${cab.limit_kmh} km/h` },
    s("circle", { class: "dial-bezel", r: 57 }),
    marks.map((speed) => {
      const turn = (angle(speed) * Math.PI) / 180;
      return [
        s("path", { class: "dial-tick", d: `M0 -52v${speed % step ? 3 : 6}`, transform: `rotate(${angle(speed)})` }),
        speed % step === 0 && s("text", { class: "dial-figure", x: Math.sin(turn) * 37, y: 3.5 - Math.cos(turn) * 37 }, speed),
      ];
    }),
    s("path", { class: "dial-limit", d: "M0 -46l5-11H-5z", transform: `rotate(${angle(cab.limit_kmh)})` }),
    s("path", { class: "dial-needle", d: "M-2 8 0 -46 2 8z", transform: `rotate(${angle(kmh)})` }),
    s("circle", { class: "dial-boss", r: 4 }),
    s("text", { class: "dial-speed", y: 36 }, Math.round(kmh)),
    s("text", { class: "dial-unit", y: 47 }, "km/h"),
  );
}
