// The facts about each place that a worker would have to hand.

import { h, render } from "../dom.js";

/** @import {Desk, Panel, Setting} from "../types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountPlaces(container, { setting }) {
  render(container, placesTable(setting));
  return { update() {} };
}

/** @param {Setting} setting */
export function placesTable(setting) {
  /** @param {{lo: number, hi: number} | undefined | false} stretch */
  const length = (stretch) => h("td", null, stretch ? Math.round((stretch.hi - stretch.lo) / 1000) : "–");
  const rows = Object.values(setting.line.locations).map((place) => {
    const attended = setting.seats.some((seat) => seat.role === "signaller" && seat.location === place.id);
    return h(
      "tr",
      null,
      h("th", { scope: "row" }, place.name, place.is_station && h("small", null, attended ? " attended" : " unattended")),
      length(place.is_station && place),
      length(place.berths.main),
      length(place.berths.loop),
      length(place.berths.siding),
    );
  });
  return h(
    "table",
    { class: "ruled places" },
    h("caption", null, "Metres, between yard limits or clearance points."),
    h("thead", null, h("tr", null, ["Place", "Yard", "Main", "Loop", "Siding"].map((name) => h("th", { scope: "col" }, name)))),
    h("tbody", null, rows),
  );
}
