// The driver's card: what has been agreed, and where the train is. It never says what to do next.

import { h } from "../dom.js";
import { capital, km, metres, timeOfDay } from "../format.js";
import { wayOf } from "../yard/plan.js";
import { setFor } from "../yard/track.js";

/** @import {Authority, Cab, Line, Setting} from "../types.js" */

const TOKENS = {
  staff: "with the staff",
  ticket: "on a ticket",
  spa: "on a Special Proceed Authority",
  manual_block: "under manual block working",
  none: "with no token",
};

/** @param {Setting} setting @param {Cab} cab */
export function drawCard(setting, cab) {
  const { line } = setting;
  /** @param {string} term @param {import("../dom.js").Child} words */
  const row = (term, words) => h("div", { key: term }, h("dt", null, term), h("dd", null, words));
  const given = cab.authority && `Authority, ${timeOfDay(setting, cab.authority.given_at)}`;
  return [
    cab.held && row("Held", h("b", null, "Told to stop and remain.")),
    cab.working === "authority" && row(given ?? "Authority", cab.authority ? authorityWords(setting, cab.authority) : "None held."),
    cab.leave_as && row(`On leaving ${line.locations[cab.leave_as.location].name}`, leavingWords(line, cab.leave_as)),
    row("Position", h("span", { "data-position": true }, positionWords(line, cab))),
    row(`${cab.train}, ${capital(cab.direction)}`, workWords(setting, cab)),
  ];
}

/** @param {Setting} setting @param {Authority} held */
function authorityWords(setting, held) {
  const { line } = setting;
  const name = (/** @type {string | null} */ id) => (id ? line.locations[id].name : "");
  const spot = held.turn_at ?? held.other_train_at;
  const turn = spot ? km(spot, spot % 100_000 ? 3 : 1) : "";
  const move = {
    through: `${name(held.origin)} to ${name(held.to)}`,
    siding: `${name(held.origin)} to ${name(held.to)}`,
    out_and_back: `${name(held.origin)} to ${turn} and no further`,
    assist: `${name(held.origin)} to assist ${held.other_train}${turn && ` at ${turn}`}`,
    return: `Return to ${name(held.to)}`,
  }[held.kind];
  const road = held.road === "yard_limit" ? "Stop at the yard limit." : held.road && `Take the ${held.road}.`;
  const other = held.kind !== "assist" && held.other_train && `Meet ${held.other_train} there.`;
  const wait = held.not_before !== null && `Not before ${timeOfDay(setting, held.not_before)}.`;
  return [`${capital(move.trim())} ${TOKENS[held.token]}.`, wait, road, other].filter(Boolean).join(" ");
}

/** @param {Line} line @param {import("../types.js").LeaveAs} leave */
function leavingWords(line, { points, lie, home }) {
  const signals = home ? `${home} cleared, other signals at STOP` : "signals at STOP";
  return `${points} points set for the ${setFor(line, line.points[points], lie)}, ${signals}.`;
}

/** @param {Line} line @param {Cab} cab */
function positionWords(line, cab) {
  const place = cab.location ? line.locations[cab.location] : null;
  const state = cab.moving ? "Running" : "Standing";
  const sections = cab.sections.map((id) => line.sections[id].name).join(" and ");
  if (!place || (!place.is_station && cab.road === "main")) {
    const near = place ? `, at ${place.name}` : cab.outside ? `, outside ${line.locations[cab.outside].name}` : "";
    return `${state} in the ${sections} section${cab.moving ? "" : near}.`;
  }
  const tail = cab.head - wayOf(cab.direction) * cab.length;
  const inYard = (/** @type {number} */ at) => place.lo <= at && at <= place.hi;
  if (!inYard(cab.head)) return `${state} in the section, with the rear ${inYard(tail) ? "still in" : "yet to reach"} ${place.name} yard.`;
  const where = `${state} on the ${cab.road} at ${place.name}`;
  if (cab.standing === "in_clear") return `${where}, wholly in clear.`;
  if (place.is_station && !inYard(tail)) return `${where}, with the rear still in the section.`;
  if (cab.moving) return `${where}.`;
  if (cab.standing === "at_far_clearance") return `${where}, at the far clearance point, with the rear foul.`;
  return `${where}, ${cab.in_berth ? "with the rear foul" : "not between clearance points"}.`;
}

/** @param {Setting} setting @param {Cab} cab */
function workWords(setting, cab) {
  const train = setting.trains.find(({ number }) => number === cab.train);
  const legs = (train?.work ?? []).slice(cab.leg).map(({ to, km: post, depart_min }) => {
    const due = depart_min ? ` (depart ${timeOfDay(setting, depart_min * 60_000)})` : "";
    return `${to ? setting.line.locations[to].name : `${post} km`}${due}`;
  });
  return [
    `${capital(train?.name ?? "train")}, ${metres(cab.length)}${cab.hauling ? ` with ${cab.hauling} coupled` : ""}.`,
    legs.length > 0 && `To ${legs.join(", then ")}.`,
    cab.disabled && "The locomotive has failed.",
    cab.hauled_by && `Hauled by ${cab.hauled_by}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
