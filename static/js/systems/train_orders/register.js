// Train Control's register: the day's plan, and what each train holds, as reported.

import { h, render } from "../../console/dom.js";
import { timeOfDay } from "../../console/format.js";
import { nameOf } from "../../console/words.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {Block, Movement, OrderDesk, OrdersView} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountRegister(container, desk) {
  return {
    /** @param {OrdersView} view */
    update({ order_desk: orders, control }) {
      if (!orders) return;
      const cards = Object.values(orders.register.movements).map((movement) => card(desk, orders, movement, Boolean(control?.board.trains[movement.id]?.held)));
      const notes = notesOf(desk.setting, orders);
      render(container, notes.length > 0 && h("ul", { class: "ta-plan", "aria-label": "Plan" }, notes), h("ul", { class: "train-cards" }, cards));
    },
  };
}

/** @param {Setting} setting @param {Pick<Block, "place" | "road">} block */
function blockWords(setting, { place, road }) {
  const berth = road && setting.line.locations[place].berths[road];
  return berth ? `${nameOf(setting, place)} ${setting.line.roads[berth.road].name}` : `${nameOf(setting, place)} section`;
}

/** @param {Setting} setting @param {OrderDesk} orders */
function notesOf(setting, { meets, roads, due_through: due, register }) {
  const doubts = register.doubts
    .filter(({ lifted }) => lifted === null)
    .map(({ train, section, last_vehicle: last }) => {
      const found = last ? `Last vehicle reported as ${last}.` : "Last vehicle not yet identified.";
      return h("li", { class: "ta-doubt" }, h("strong", null, `${nameOf(setting, section)} in doubt. `), `${train}'s marker is unconfirmed. ${found}`);
    });
  const isBunkerUsed = roads.some(({ road }) => road === "siding");
  const plan = [
    ...meets.map(({ at, main, other }) => `Planned: ${main} meets ${other} at ${nameOf(setting, at)}.`),
    ...roads.map(({ train, at, road }) => `Planned: ${train} takes ${blockWords(setting, { place: at, road })}.`),
    ...(isBunkerUsed ? due : []).map(([at, train, time]) => `Expected: ${train} through ${nameOf(setting, at)} at ${time}.`),
  ];
  return [...doubts, ...plan.map((words) => h("li", null, words))];
}

/** @param {Desk} desk @param {OrderDesk} orders @param {Movement} movement @param {boolean} isHeld */
function card({ setting, call }, orders, movement, isHeld) {
  const { id, held, stops } = movement;
  const train = setting.trains.find(({ number }) => number === id);
  const live = orders.register.issues.filter(({ holder, status }) => holder === id && status === "live");
  /** @param {string} term @param {Child} words */
  const fact = (term, words) => [h("dt", null, term), h("dd", null, words)];
  /** @param {string} tone @param {string} words */
  const badge = (tone, words) => h("span", { class: `badge badge-${tone}` }, words);
  const work = stops.slice(0, 2).map(([to, due]) => `${nameOf(setting, to)}${due ? `, due out ${timeOfDay(setting, due)}` : ""}`);
  return h(
    "li",
    { class: "train-card", key: id, "data-train": id },
    h(
      "div",
      { class: "train-card-head" },
      h("h3", { class: "headboard" }, id),
      h("span", { class: "muted" }, train ? `loco ${movement.loco}, ${train.length_m} m` : movement.machines.join(", ")),
      movement.asked_at !== null && badge("info", `Asked ${timeOfDay(setting, movement.asked_at)}`),
      isHeld && badge("caution", "Held"),
      orders.driver_only.includes(id) && badge("caution", "Driver only"),
      movement.shunts_asked.map((place) => badge("info", `Asks to shunt at ${nameOf(setting, place)}`)),
      h("button", { type: "button", class: "button button-small", "aria-label": `Call ${id}`, onclick: () => call(movement.seat) }, "Call"),
    ),
    h(
      "dl",
      null,
      fact("Last placed", `${blockWords(setting, held[0])}${movement.rear_foul ? ", rear foul" : ""}`),
      held.length > 1 && fact("Holds to", blockWords(setting, held[held.length - 1])),
      live.map(({ number, instructions }) => fact(`TA ${number ?? ""}`, instructions.join(". ").replaceAll(". then", ", then"))),
      fact("Work", work.length ? `To ${work.join("; then ")}` : "Finished"),
      orders.register.doubts.some((doubt) => doubt.train === id) && fact("Consist ends", movement.last_vehicle),
    ),
  );
}
