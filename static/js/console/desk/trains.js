// A card for each train, from Train Control's record.

import { h, render } from "../dom.js";
import { km, metres, timeOfDay } from "../format.js";
import { authorityWords, driverOf, legWords, nameOf, ROADS } from "../words.js";

/** @import {Desk, Panel, Setting, TrainRecord} from "../types.js" */

const STANDING = { in_clear: "in clear", at_far_clearance: "at the far clearance point, rear foul", foul: "foul" };

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountTrains(container, desk) {
  return {
    update(view) {
      const records = Object.values(view.control?.board.trains ?? {});
      render(container, h("ul", { class: "train-cards" }, records.map((record) => card(desk, record))));
    },
  };
}

/** @param {Desk} desk @param {TrainRecord} record */
function card({ setting, call }, record) {
  const { number, authority } = record;
  const timetabled = setting.trains.find((train) => train.number === number);
  const work = timetabled?.work.slice(record.leg) ?? [];
  const driver = driverOf(setting, number);
  const uncleared = Object.keys(record.occupying).filter((section) => section !== authority?.section);
  /** @param {string} term @param {string} words */
  const fact = (term, words) => [h("dt", null, term), h("dd", null, words)];
  /** @param {string} tone @param {string} words */
  const badge = (tone, words) => h("span", { class: `badge badge-${tone}` }, words);
  return h(
    "li",
    { class: "train-card", key: number, "data-train": number },
    h(
      "div",
      { class: "train-card-head" },
      h("h3", { class: "headboard" }, number),
      h("span", { class: "muted", title: timetabled?.name }, `${metres(record.length)}, ${record.direction}`),
      record.asked_at !== null && badge("info", `Asked ${timeOfDay(setting, record.asked_at)}`),
      record.held && badge("caution", "Held"),
      record.disabled && badge("danger", record.hauled_by ? `Hauled by ${record.hauled_by}` : "Disabled"),
      driver && h("button", { type: "button", class: "button button-small", "aria-label": `Call ${number}`, onclick: () => call(driver) }, "Call"),
    ),
    h(
      "dl",
      null,
      fact("Reported", `${timeOfDay(setting, record.reported_at)} ${whereabouts(setting, record)}`),
      uncleared.length > 0 && fact("Not clear of", uncleared.map((section) => nameOf(setting, section)).join(", ")),
      fact("Authority", authority ? authorityWords(setting, authority) : "None"),
      fact("Work", work.length ? `To ${work.slice(0, 2).map((leg) => legWords(setting, leg)).join("; then ")}` : "Finished"),
    ),
  );
}

/** @param {Setting} setting @param {TrainRecord} record */
function whereabouts(setting, { at, road, standing, position, authority }) {
  if (at) return [`at ${nameOf(setting, at)}`, road && ROADS[road], standing && STANDING[standing]].filter(Boolean).join(", ");
  if (position !== null) return `at ${km(position)}`;
  return authority?.origin ? `departed ${nameOf(setting, authority.origin)}` : "in the section";
}
