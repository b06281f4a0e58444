// The locomotive, and the last few signs as they were shown. What each asks is left to the driver.

import { h, render, s } from "../../console/dom.js";
import { capital, km } from "../../console/format.js";
import { markerArt } from "../../diagram/art.js";

/** @import {Cab, Desk, Marker, Panel} from "../../console/types.js" */
/** @import {DriversView, Passed, Traction} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountSignsPassed(container, desk) {
  return {
    /** @param {DriversView} view */
    update({ route_notes: notes, cab }) {
      if (!notes || !cab) return;
      const { passed, railcar, traction } = notes;
      render(
        container,
        h(
          "div",
          { class: "route-notes" },
          h("p", null, `You are driving a ${railcar ? "railcar" : "locomotive-hauled train"}, ${cab.length / 1000} m long.`),
          traction && drawTraction(desk, cab, traction),
          passed.length ? h("ol", { class: "signs-passed", "aria-label": "Signs passed, latest first" }, passed.toReversed().map(drawPassed)) : h("p", { class: "muted" }, "No sign has gone by yet."),
        ),
      );
    },
  };
}

/** @param {Desk} desk @param {Cab} cab @param {Traction} traction */
function drawTraction(desk, cab, { body, long_end_leading, second_unit, cab_failed }) {
  return h(
    "div",
    { class: "traction" },
    h("p", null, `${capital(body)}-bodied locomotive, `, h("b", null, long_end_leading ? "long end leading" : "cab leading"), ". ", cab_failed && h("b", { class: "traction-failed" }, "This cab has failed.")),
    second_unit && !cab.moving && h("button", { type: "button", class: "tool", "data-do": "change_cab", onclick: () => desk.act("change_cab", {}) }, "Drive from the other unit"),
  );
}

/** @param {Passed} sign */
function drawPassed(sign) {
  const marker = /** @type {Marker} */ ({ ...sign, id: sign.kind, road: null, facing: null, visible: true, charted: false });
  return h(
    "li",
    { key: `${sign.kind} ${sign.at}` },
    s("svg", { viewBox: "-30 -56 60 52", "aria-hidden": true }, markerArt(marker)),
    h("span", null, capital(sign.what), sign.shows && [": ", h("b", null, sign.shows)]),
    h("small", null, km(sign.at, 2)),
  );
}
