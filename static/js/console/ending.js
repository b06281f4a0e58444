// Signing off, and the end of the drill.

import { mainButton, showDialog } from "./dialog.js";
import { h } from "./dom.js";
import { timeOfDay } from "./format.js";

/** @import {DrillEvent, Ending, Setting} from "./types.js" */

const ENDINGS = {
  completed: ["Drill complete", "The work is done. The debrief shows how well."],
  incident: ["There has been an incident", "The drill cannot go on. The debrief shows how it came about."],
  time_limit: ["Time is up", "The drill reached its time limit before the work was done."],
  abandoned: ["Drill abandoned", "You signed off before the work was done."],
};

export async function confirmAbandoning() {
  const choice = await showDialog({
    title: "Sign off before the work is done?",
    body: h("p", null, "That abandons the drill, and it cannot be taken up again. To come back later, just close this page: the clock waits for you."),
    buttons: [mainButton("Keep working"), h("button", { class: "button button-danger", value: "abandon" }, "Abandon the drill")],
  });
  return choice === "abandon";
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
