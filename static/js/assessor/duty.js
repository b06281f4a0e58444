// The bar's own buttons: the briefing with its goals, and the end of the drill.

import { mainButton, showDialog } from "../console/dialog.js";
import { h, render } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";
import { seatTitle } from "../console/words.js";

/** @import {Part, Post, Truth} from "./types.js" */

const ANYONES_KEYS = [["1–9", "look in on a seat"], ["B", "briefing"]];
const ASSESSORS_KEYS = [["P", "pause or run"], ["[ ]", "slower, faster"], ["N", "skip"], ["F", "inject a fault"], ["M", "pin a note"]];

/** @param {HTMLElement} container @param {Post} post @returns {Part & {brief(): void}} */
export function mountDuty(container, post) {
  /** @type {Truth | undefined} */
  let truth;
  const brief = () => showBriefing(post, truth?.goals ?? []);

  async function end() {
    if ((await confirmEnding(Boolean(truth?.work_done))) && (await post.send({ type: "end" }))) location.assign(post.drill.debrief_url);
  }

  return {
    brief,
    update({ view }) {
      truth = view;
      const met = view.goals.filter((goal) => goal.met).length;
      render(
        container,
        h(
          "button",
          { type: "button", class: "bar-button", title: "Briefing (B)", "aria-keyshortcuts": "B", onclick: brief },
          "Briefing",
          h("span", { class: "wide-only" }, ` · goals ${met} of ${view.goals.length}`),
        ),
        !post.observing && !view.ending && h("button", { type: "button", class: "bar-button", "data-do": "end", onclick: end }, "End drill"),
      );
    },
  };
}

/** @param {boolean} workDone */
async function confirmEnding(workDone) {
  const meaning = workDone
    ? "The trains have finished. A report or register entry that is still owed counts as not made."
    : "The work is not done, so the drill is recorded as abandoned. It cannot be taken up again.";
  const choice = await showDialog({
    title: "End the drill for everyone?",
    body: h("p", null, meaning),
    buttons: [mainButton("Keep going"), h("button", { class: "button button-danger", value: "end" }, "End it and debrief")],
  });
  return choice === "end";
}

/** @param {Post} post @param {Truth["goals"]} goals */
function showBriefing({ setting, settings, drill, observing }, goals) {
  const keys = [...ANYONES_KEYS, ...(observing ? [] : ASSESSORS_KEYS)];
  return showDialog({
    eyebrow: `Briefing · ${drill.mode}`,
    title: setting.title,
    body: [
      h("p", null, setting.briefing),
      h("h3", null, `Goals, by ${timeOfDay(setting, setting.time_limit)}`),
      h(
        "ul",
        { class: "goal-list" },
        goals.map(({ text, met }) => h("li", null, h("span", { class: met ? "badge badge-good" : "badge" }, met ? "Met" : "Not yet"), " ", text)),
      ),
      h("h3", null, "What each seat was told"),
      h(
        "dl",
        { class: "told" },
        Object.values(settings).map((own) => own.seat_briefing && [h("dt", null, seatTitle(own)), h("dd", null, own.seat_briefing)]),
      ),
      h("ul", { class: "keys" }, keys.map(([key, does]) => h("li", null, h("kbd", null, key), ` ${does}`))),
    ],
    buttons: mainButton("Back to the drill"),
  });
}
