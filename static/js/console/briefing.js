// What a worker is told on taking the seat.

import { placesTable } from "./desk/places.js";
import { mainButton, showDialog } from "./dialog.js";
import { h } from "./dom.js";
import { timeOfDay } from "./format.js";
import { CLOCK_KEYS, KEYS } from "./keys.js";
import { legWords, nameOf, seatTitle } from "./words.js";

/** @import {Mode, Setting} from "./types.js" */

const MODES = {
  guided: "A coach gives each step, and explains any breach as it happens.",
  practice: "Nothing prompts you. The debrief shows how you went.",
  assessment: "Nothing prompts you, and an assessor judges what you do.",
};

/** @param {Setting} setting @param {Mode} mode @param {string} button @param {boolean} hasClock */
export function showBriefing(setting, mode, button, hasClock = true) {
  const yours = h(
    "div",
    null,
    h("p", null, setting.briefing),
    h("h3", null, `You: ${seatTitle(setting)}`),
    setting.seat_briefing && h("p", null, setting.seat_briefing),
    h("ul", { class: "goals" }, setting.goals.map((goal) => h("li", null, goal))),
    h(
      "p",
      null,
      `Sign off when your work is done, by ${timeOfDay(setting, setting.time_limit)} at the latest. `,
      hasClock && "Skip passes over the waiting. ",
      MODES[mode],
    ),
    h("ul", { class: "keys" }, [...(hasClock ? CLOCK_KEYS : []), ...KEYS].map(([key, does]) => h("li", null, h("kbd", null, key), ` ${does}`))),
  );
  const railway = h(
    "div",
    null,
    trainsTable(setting),
    placesTable(setting),
    h("p", { class: "help" }, `${setting.line.name}: line speed ${setting.line.line_kmh} km/h, turnouts ${setting.line.turnout_kmh} km/h. `, setting.line.note),
    h("p", { class: "help" }, "This is a training aid, and is not for running real trains."),
  );
  return showDialog({
    eyebrow: `Briefing · ${mode}`,
    title: setting.title,
    kind: "briefing",
    body: [yours, railway],
    buttons: mainButton(button),
  });
}

/** @param {Setting} setting */
function trainsTable(setting) {
  const rows = setting.trains.map((train) => {
    const from = train.at ? nameOf(setting, train.at) : "In a section";
    const work = train.work.map((leg) => legWords(setting, leg)).join("; then ");
    return h(
      "tr",
      null,
      h("th", { scope: "row" }, h("span", { "data-train": train.number }, train.number), h("small", null, train.name)),
      h("td", { class: "nowrap" }, `${train.length_m} m`),
      h("td", null, work ? `${from} to ${work}` : `${from}, not to move`),
    );
  });
  return h(
    "table",
    { class: "ruled", "aria-label": "Trains" },
    h("thead", null, h("tr", null, ["Train", "Length", "Work"].map((name) => h("th", { scope: "col" }, name)))),
    h("tbody", null, rows),
  );
}
