// A shunter's calls to the driver: a movement, the distances as it runs, and protection.

import { h, render } from "../../console/dom.js";
import { metres } from "../../console/format.js";
import { fields, filled, missing } from "../../console/forms.js";
import { once, stillBlank } from "../../console/radio/slip.js";
import { driverOf } from "../../console/words.js";
import { METRE, wayOf } from "../../console/yard/plan.js";
import { card, quickCall } from "./parts.js";
import { endOf, mark, opposite, ownLocomotive, toGo } from "./scene.js";

/** @import {Desk, Panel, Values} from "../../console/types.js" */
/** @import {Locomotive, Scene, YardView} from "./types.js" */

/** Shown under the plan while a movement is on. @param {Desk} desk @param {Scene} scene @param {Locomotive | undefined} locomotive @param {number} elapsed */
export function drawCalling(desk, scene, locomotive, elapsed) {
  if (!locomotive || !(locomotive.move || scene.bodies[locomotive.train].moving)) return null;
  const { train, move, side } = locomotive;
  const [driver, left] = [driverOf(desk.setting, train), Math.round(toGo(scene, locomotive, elapsed) / METRE)];
  /** @param {string} kind @param {Values} values @param {string} words */
  const hand = (kind, values, words) => h("button", { type: "button", class: "tool", key: kind, "data-do": "signal_driver", "data-target": values.metres === undefined ? "stop" : null, onclick: () => desk.act("signal_driver", { train, ...values }) }, words);
  const doing = move ? `${move.direction === side ? "Setting back" : "Drawing ahead"}: ${left} m to go. Last call ${metres(move.called)}.` : `${train} is moving, uncalled.`;
  return [
    h("p", null, doing),
    move && h("progress", { max: move.called || 1, value: Math.max(0, move.called - left * METRE), "aria-label": "Run since the last call" }),
    h(
      "div",
      { class: "calling-tools", role: "group", "aria-label": "Call the movement" },
      move && [quickCall(desk, driver, "distance_to_go", { metres: left }, `Radio “${left}\u00a0m”`), hand("to go", { metres: left }, `Hand “${left}\u00a0m”`)],
      quickCall(desk, driver, "stop_shunt", {}, "Radio “stop”"),
      hand("stop", {}, "Hand “stop”"),
    ),
  ];
}

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountShunt(container, desk) {
  const { setting } = desk;
  const blanks = setting.phrases.shunt_move?.blanks ?? [];
  /** @type {Scene | undefined} */
  let scene;
  /** @type {Values} */
  let values = {};
  let tried = false;

  /** @param {Values} next */
  function change(next) {
    values = next;
    draw();
  }

  const onsubmit = once(async () => {
    const own = scene && ownLocomotive(setting, scene);
    const to = own && driverOf(setting, own.train);
    tried = true;
    if (to && !missing(blanks, values).length && (await desk.act("say", { to, phrase: "shunt_move", values: filled(blanks, values) }))) {
      [values, tried] = [{}, false];
      desk.call(to);
    }
    draw();
  });

  /** Each end's distance to the mark, which fills the form in at a touch. @param {Scene} within @param {Locomotive} locomotive */
  function measures({ bodies }, { train, side }) {
    const { at } = mark;
    if (at === null) return h("p", { class: "muted" }, "Pick a spot on the plan, to measure to it.");
    const ends = { "Coupling end": endOf(bodies[train], side), "Cab end": endOf(bodies[train], opposite(side)) };
    return h(
      "div",
      { class: "tools", role: "group", "aria-label": "Measured to the mark" },
      Object.entries(ends).map(([name, end]) => {
        const measured = { way: (at - end) * wayOf(side) > 0 ? "push" : "pull", metres: Math.round(Math.abs(at - end) / METRE) };
        return h("button", { type: "button", class: "tool", onclick: () => change({ ...values, ...measured }) }, `${name} to the mark: ${measured.metres} m`);
      }),
    );
  }

  /** @param {Locomotive} locomotive */
  function protection({ train, protecting }) {
    const [driver, held] = [driverOf(setting, train), protecting[setting.seat]];
    const asked = held?.given ? "The driver has confirmed your protection." : "Asked for, and not yet confirmed.";
    return card(
      `Protection on ${train}`,
      held ? asked : "You have none.",
      quickCall(desk, driver, "request_three_step", {}, "Ask for three-step"),
      quickCall(desk, driver, "request_three_step", { work: "repair" }, "Ask, for a repair"),
      quickCall(desk, driver, "request_three_step", { work: "air_brake" }, "Ask, for air brake work"),
      quickCall(desk, driver, "clear_and_safe", {}, "All clear and safe"),
    );
  }

  function draw() {
    if (!scene) return;
    const own = ownLocomotive(setting, scene);
    const other = own?.signalling === "hand" ? "radio" : "hand";
    render(
      container,
      h(
        "div",
        { class: "yard-cards" },
        own &&
          h(
            "form",
            { class: "action-form", "aria-label": "Call a movement", novalidate: true, onsubmit },
            measures(scene, own),
            fields("shunt", blanks, values, change),
            h("div", { class: "form-actions" }, stillBlank(tried ? missing(blanks, values) : []), h("button", { class: "tool is-main", "data-do": "say", "data-target": "shunt_move" }, `Call ${own.train}`)),
          ),
        Object.values(scene.yard.locomotives).map(protection),
        own && card("Distances", `The driver expects them by ${own.signalling === "hand" ? "hand signal" : "radio"}.`, quickCall(desk, driverOf(setting, own.train), "change_signalling", { by: other }, `Announce a change to ${other === "hand" ? "hand signals" : "radio"}`)),
      ),
    );
  }

  mark.watchers.add(draw);
  return {
    update(/** @type {YardView} */ view) {
      scene = view.shunting?.scene;
      draw();
    },
  };
}
