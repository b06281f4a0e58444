// The driver's desk. Every speed and every place is offered alike, whatever the limit or the authority.

import { h } from "../dom.js";
import { km } from "../format.js";
import { distanceTo, hazardsAhead, shortOfHazard } from "./places.js";

/** @import {Cab, Desk, Line, Location} from "../types.js" */
/** @import {Place} from "./places.js" */
/** @import {Throttle} from "./throttle.js" */

const NOTCHES = [5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 140];

/** A place to the metre, without trailing zeros. @param {number} at */
export const exactKm = (at) => km(at, 3).replace(/0{1,2} /, " ");

/** @param {Line} line @param {Cab} cab @param {Throttle} throttle */
export function drawNotches(line, cab, throttle) {
  const speeds = [...new Set([...NOTCHES, line.turnout_kmh, line.line_kmh, cab.max_kmh])]
    .filter((kmh) => kmh <= cab.max_kmh)
    .sort((a, b) => a - b);
  const others = Array.from({ length: cab.max_kmh }, (_, below) => below + 1).filter((kmh) => (kmh < 10 || kmh % 5 === 0) && !speeds.includes(kmh));
  const other = others.find((kmh) => kmh === throttle.kmh);
  const onchange = (/** @type {{target: HTMLSelectElement}} */ { target }) => target.value && throttle.setSpeed(Number(target.value));
  /** @param {number} kmh */
  const notch = (kmh) => ({ type: "button", "data-do": "drive", "data-target": kmh, onclick: () => throttle.setSpeed(kmh) });
  return [
    h(
      "div",
      { class: "notches", role: "group", "aria-label": "Speed" },
      speeds.map((kmh) => h("button", { ...notch(kmh), "aria-label": `${kmh} km/h`, "aria-pressed": throttle.kmh === kmh }, kmh)),
      h(
        "select",
        { "aria-label": "Another speed", "data-do": "drive", "data-target": others.join(" "), "data-set": other !== undefined, value: String(other ?? ""), onchange },
        h("option", { value: "" }, "…"),
        others.map((kmh) => h("option", { value: kmh }, kmh)),
      ),
    ),
    h("button", { ...notch(0), class: "brake" }, "Brake"),
    h(
      "button",
      { type: "button", class: "brake brake-emergency", "aria-label": "Emergency brake", "data-do": "emergency_brake", onclick: () => throttle.emergency() },
      "Emergency",
    ),
  ];
}

/** @param {{location: Location, places: Place[]}[]} groups @param {Location | undefined} open @param {(id: string) => void} turnTo */
export function drawLocations(groups, open, turnTo) {
  return groups.map(({ location, places }) =>
    h(
      "button",
      { type: "button", key: location.id, "aria-pressed": location === open, onclick: () => turnTo(location.id) },
      // The coach can then point the way to a place that is not showing.
      h("span", location === open ? null : { "data-do": "drive", "data-target": places.map(({ at }) => at / 1_000_000).join(" ") }, location.name),
    ),
  );
}

/** @param {Cab} cab @param {Place[]} places @param {number | null} stop @param {(place: Place) => void} choose */
export function drawPlaces(cab, places, stop, choose) {
  const short = hazardsAhead(cab).map((hazard) => shortOfHazard(hazard, cab));
  const all = [...short.filter(({ at }) => distanceTo(cab, at) > 0), ...places];
  if (!all.length) return h("p", null, "The line ends here.");
  return all.map((place) =>
    h(
      "button",
      { type: "button", key: place.name, "aria-pressed": place.at === stop, "data-do": "drive", "data-target": place.at / 1_000_000, onclick: () => choose(place) },
      h("span", null, place.name),
      " ",
      h("small", null, exactKm(place.at)),
    ),
  );
}

/** What the crew can do on foot, where it is physically to hand. @param {Desk} desk @param {Cab} cab @param {boolean} onTheGround */
export function drawCrewWork(desk, cab, onTheGround) {
  if (cab.moving || cab.hauled_by) return [];
  /** @param {string} name @param {string} words */
  const button = (name, words) => h("button", { type: "button", class: "tool", "data-do": name, onclick: () => desk.act(name, {}) }, words);
  const obstructed = cab.ahead.some(({ kind, id }) => kind === "obstruction" && id === cab.within_reach);
  return [
    button("change_ends", "Change ends"),
    cab.outside && !onTheGround && button("walk_in", `Walk into ${desk.setting.line.locations[cab.outside].name}`),
    cab.can_couple && button("couple", `Couple to ${cab.within_reach}`),
    obstructed && button("clear_obstruction", "Clear the obstruction"),
  ];
}
