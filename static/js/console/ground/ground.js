// Someone on foot: where they are, the way to somewhere else, and the trains that they saw go by.

import { makeActionForm } from "../action-form.js";
import { h, render } from "../dom.js";
import { capital, km, timeOfDay } from "../format.js";
import { tool } from "../tokens/tool.js";

/** @import {Desk, Ground, Panel, Setting, Sighting} from "../types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountGround(container, desk) {
  const { setting } = desk;
  /** @type {Ground | undefined} */
  let ground;
  const goTo = makeActionForm(desk, "go", "Go there", draw);

  function draw() {
    if (!ground) return;
    const elsewhere = Object.values(setting.line.locations).filter(({ at }) => at !== ground?.at);
    render(
      container,
      h(
        "div",
        { class: "on-foot" },
        h("p", { class: "whereabouts", role: "status" }, whereabouts(setting, ground)),
        ground.at !== null && [
          goTo(),
          h("div", { class: "tools", role: "group", "aria-label": "Go to a place" }, elsewhere.map(({ name, at }) => tool(desk, "go", String(at / 1_000_000), { km: at / 1_000_000 }, `Go to ${name}`))),
        ],
        h("h3", null, "Trains seen going by"),
        ground.sightings.length ? h("ul", { class: "sightings" }, ground.sightings.map((seen) => h("li", null, sightingWords(setting, seen)))) : h("p", { class: "muted" }, "None yet."),
      ),
    );
  }

  return {
    update(view) {
      ground = view.ground;
      draw();
    },
  };
}

/** @param {Setting} setting @param {Ground} ground */
export function whereabouts(setting, { at, bound_for, arrives, location, riding }) {
  if (at === null) return `On your way to ${km(bound_for ?? 0, 3)}. You will be there at ${timeOfDay(setting, arrives ?? 0)}.`;
  return `You are ${riding ? "riding, " : ""}at ${km(at, 3)}${location ? `, at ${setting.line.locations[location].name}` : ""}.`;
}

/** A train's number is not painted on it, so only its locomotive is given. @param {Setting} setting @param {Sighting} seen */
export function sightingWords(setting, { locomotive, direction, at, time, gone_by, end_marker }) {
  const front = locomotive ? `locomotive ${locomotive}` : "locomotive not seen";
  const rear = gone_by ? `gone by, ${end_marker ? "end marker seen" : "no end marker"}` : "still passing";
  return `${timeOfDay(setting, time)}, ${km(at, 2)}: ${capital(direction)} train, ${front}; ${rear}.`;
}
