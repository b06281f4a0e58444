// The points machines within reach, each with its enclosure, and the radio keypad.

import { h, render, s } from "../../console/dom.js";
import { capital } from "../../console/format.js";
import { tool } from "../../console/tokens/tool.js";
import { lamp, pointsTarget, post } from "../lineside/signs.js";
import { makeKeypad } from "./keypad.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {Enclosure, Motors, PointsView} from "./types.js" */

/** @param {Setting} setting */
export const motorsOf = ({ line }) => /** @type {Motors} */ (line.features?.self_restoring ?? {});

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountMachines(container, desk) {
  const { of_alice_springs: side = "north", motors = [] } = motorsOf(desk.setting);
  const keypad = makeKeypad(desk, motors);
  return {
    /** @param {PointsView} view */
    update({ enclosures }) {
      const here = Object.entries(enclosures?.by_points ?? {});
      render(
        container,
        h(
          "div",
          { class: "machines" },
          here.length ? here.map(([points, box]) => drawMachine(desk, points, box)) : h("p", { class: "muted" }, `You are ${side} of Alice Springs. The machines can be reached from a stand at their location.`),
          keypad(),
        ),
      );
    },
  };
}

/** @param {Desk} desk @param {string} points @param {Enclosure} box */
function drawMachine(desk, points, box) {
  /** @param {string} name @param {string} words @param {Record<string, unknown>} [more] */
  const work = (name, words, more = {}) => tool(desk, name, points, { points, ...more }, words, `at ${points}`);
  const other = box.lie === "normal" ? "reverse" : "normal";
  return h(
    "section",
    { class: "machine", key: points, "data-points": points, "aria-label": `${points} points` },
    h("h3", null, points, " ", h("small", null, desk.setting.line.points[points].name)),
    h(
      "div",
      { class: "machine-lights" },
      shown("Indicator", box.indicator, [post(), lamp(box.indicator)]),
      shown("White light", box.run_down_light ? "lit" : "out", [post(), lamp(box.run_down_light ? "lit" : "out")]),
      shown("Target", box.target, s("g", { transform: "scale(1.4)" }, pointsTarget(box.target))),
    ),
    h(
      "div",
      { class: "enclosure", "data-open": box.door_open, role: "group", "aria-label": `${points} push button enclosure` },
      box.door_open ? [drawInside(desk, points, box), work("lock_enclosure", "Close and lock the door")] : [h("b", null, "Push buttons"), work("open_enclosure", "Open the door")],
    ),
    h(
      "p",
      { class: "machine-state", role: "status" },
      h("b", null, box.hand ? "Hand mode." : "Motor mode."),
      box.motor_running && " The motor is running.",
      box.clamped && " Clamped.",
      box.inspection && ` You found that ${box.inspection}.`,
    ),
    h(
      "div",
      { class: "tools" },
      work("inspect_points", "Inspect"),
      work("select_mode", box.hand ? "Select motor" : "Select hand", { mode: box.hand ? "motor" : "hand" }),
      box.hand && work("set_points", `Throw ${other}`, { lie: other, by_hand: true }),
      work("clip_points", box.clamped ? "Unclamp" : "Clamp", { on: !box.clamped }),
      box.debris && work("remove_debris", "Remove debris"),
    ),
  );
}

/** @param {string} name @param {string} shows @param {Child} art */
function shown(name, shows, art) {
  return h("p", null, s("svg", { viewBox: "-15 -36 30 28", "aria-hidden": true }, art), h("span", null, h("small", null, name), h("b", null, capital(shows))));
}

/** @param {Desk} desk @param {string} points @param {Enclosure} box */
function drawInside(desk, points, { lamps }) {
  return [
    h(
      "ul",
      { class: "enclosure-lamps" },
      Object.entries(lamps).map(([label, lit]) => h("li", { "data-lamp": label, "data-lit": lit }, label, " ", h("b", null, lit ? "lit" : "out"))),
    ),
    ["normal", "reverse"].map((lie) =>
      h(
        "button",
        { type: "button", class: "push-button", "aria-label": `${lie.toUpperCase()} at ${points}`, "data-do": "press_button", "data-target": lie, onclick: () => desk.act("press_button", { points, lie }) },
        lie.toUpperCase(),
      ),
    ),
  ];
}
