// Derails, gates, crossings and stop signs, as they are seen from a cab or on a diagram.

import { s } from "../../console/dom.js";
import { drawMarkersOf } from "../../diagram/art.js";

/** @param {string} d @param {string} [kind] */
const stroke = (d, kind = "") => s("path", { class: `yard-art ${kind}`, d });

drawMarkersOf("derail", ({ shows }) => [
  stroke("M0 0V-16"),
  s("circle", { class: `yard-art-face ${shows === "off" ? "" : "is-red"}`, cy: -22, r: 7 }),
  s("text", { class: "yard-art-letter", y: -18.5 }, shows === "off" ? "–" : "D"),
]);

drawMarkersOf("gate", ({ shows }) => stroke(shows === "latched" || shows === "open" ? "M0 0V-20M0-17l4 2v8l-4 2" : "M-8 0V-20M8 0V-20M-8-17H8V-5H-8ZM-8-17 8-5"));

drawMarkersOf("yard_crossing", () => [stroke("M0 0V-24"), stroke("M-8-30 8-18M8-30-8-18", "is-bold")]);

drawMarkersOf("obstruction_stop_sign", () => [
  stroke("M0 0V-16"),
  s("rect", { class: "yard-art-face is-red", x: -13, y: -28, width: 26, height: 12 }),
  s("text", { class: "yard-art-letter is-small", y: -19 }, "STOP"),
]);
