// Signing off, and the end of the drill.

import { mainButton, showDialog } from "./dialog.js";
import { h } from "./dom.js";
import { timeOfDay } from "./format.js";

/** @import {DrillEvent, Ending, Setting} from "./types.js" */

const ENDINGS = {
  completed: ["Drill complete", "The work is done. The debrief shows how well."],
  incident: ["There has been an incident", "The drill cannot go on. The debrief shows how it came about."],
  time_limit: ["Time is up", "The drill reached its time limit before the work was done."],
  abandoned: ["Drill abandoned", "It was ended before the work was done."],
};

export async function confirmAbandoning() {
  const choice = await showDialog({
    title: "Sign off before the work is done?",
    body: h("p", null, "That abandons the drill, and it cannot be taken up again. To come back later, just close this page: the clock waits for you."),
    buttons: [mainButton("Keep working"), h("button", { class: "button button-danger", value: "abandon" }, "Abandon the drill")],
  });
  return choice === "abandon";
}

/** In a shared drill. @param {boolean} assessed */
export async function confirmLeaving(assessed) {
  const choice = await showDialog({
    title: "Leave your seat before the work is done?",
    body: h("p", null, "A bot takes the seat, and the drill goes on without you. ", assessed && "What you have done so far still goes to the assessor."),
    buttons: [mainButton("Keep working"), h("button", { class: "button button-danger", value: "leave" }, "Hand my seat to a bot")],
  });
  return choice === "leave";
}

export async function confirmEnding() {
  const choice = await showDialog({
    title: "End the drill for everyone?",
    body: h("p", null, "It cannot be taken up again. If its work is not done, it is recorded as abandoned."),
    buttons: [mainButton("Keep working"), h("button", { class: "button button-danger", value: "end" }, "End the drill")],
  });
  return choice === "end";
}

/** @param {Setting} setting @param {Ending} ending @param {DrillEvent[]} events @param {string} debrief */
export function showEnding(setting, ending, events, debrief) {
  const [title, meaning] = ENDINGS[ending];
  const last = events.filter((event) => !event.sender && !["ended", "breach", "began"].includes(event.kind)).slice(-4);
  return showDialog({
    eyebrow: setting.title,
    title,
    kind: ending === "incident" ? "sheet-danger" : "",
    body: [
      h("p", null, meaning),
      ending === "completed"
        ? h("ul", null, setting.goals.map((goal) => h("li", null, goal)))
        : h("ol", { class: "log" }, last.map((event) => h("li", null, h("time", null, timeOfDay(setting, event.at)), event.text))),
    ],
    buttons: [
      h("a", { class: "button button-primary", href: debrief, autofocus: true }, "Read the debrief"),
      h("button", { class: "button" }, "Look at the console"),
    ],
  });
}
