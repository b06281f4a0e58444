// The one thing about the whole drill that matters most just now, with the next step.

import { h, render } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";

/** @import {Child} from "../console/dom.js" */
/** @import {Entry, Part, Post, Update} from "./types.js" */

const ENDINGS = {
  completed: "The drill is complete.",
  incident: "An incident has ended the drill.",
  time_limit: "The drill has reached its time limit.",
  abandoned: "The drill was ended before its work was done.",
};

/** @param {HTMLElement} container @param {Post} post @returns {Part} */
export function mountSituation(container, post) {
  /** @type {Entry | undefined} */
  let stalemate;
  const prominent = "button button-small button-primary";
  /** @param {string} tone @param {string} lead @param {string} [more] @param {Child} [step] */
  const notice = (tone, lead, more, step) =>
    h("div", { class: `situation message-${tone}`, key: lead }, h("p", null, h("strong", null, lead), " ", more), step);

  /** @param {Update} update */
  function situation({ view, room }) {
    if (view.ending) {
      const debrief = h("a", { class: prominent, href: post.drill.debrief_url }, "Go to the debrief");
      return notice(view.ending === "incident" ? "error" : "info", ENDINGS[view.ending], "", debrief);
    }
    if (!room.begun) {
      const start = h("button", { type: "button", class: prominent, onclick: () => post.send({ type: "clock", rate: 1 }) }, "Start the drill");
      return notice("info", "The drill has not begun.", "Bots work any seat that nobody has taken.", !post.observing && start);
    }
    if (stalemate) return notice("warning", stalemate.text, `Since ${timeOfDay(post.setting, stalemate.at)}.`);
    return view.work_done && notice("success", "The trains have finished their work.", "The drill ends once everyone has signed off.");
  }

  return {
    update(update) {
      for (const entry of update.events) {
        if (entry.kind === "stalemate") stalemate = entry;
        // If the move leads nowhere, the engine names the stalemate again.
        else if (entry.kind === "started") stalemate = undefined;
      }
      render(container, situation(update));
    },
  };
}
