// Sending a points code. The route card gives every code, and any four digits can be sent.

import { h } from "../../console/dom.js";

/** @import {Desk} from "../../console/types.js" */
/** @import {Motors} from "./types.js" */

/** @param {Desk} desk @param {NonNullable<Motors["motors"]>} motors */
export function makeKeypad({ setting: { line }, act }, motors) {
  const coded = motors.filter(({ code }) => code);

  /** @param {SubmitEvent} event */
  async function onsubmit(event) {
    event.preventDefault();
    const form = /** @type {HTMLFormElement} */ (event.currentTarget);
    if (await act("send_points_code", { code: new FormData(form).get("code") })) form.reset();
  }

  return () =>
    coded.length > 0 &&
    h(
      "form",
      { class: "points-keypad", key: "keypad", "data-action": "send_points_code", "aria-label": "Radio remote control", onsubmit },
      h(
        "label",
        { "data-blank": "code" },
        "Points code",
        h("input", { name: "code", inputmode: "numeric", pattern: "[0-9]{4}", maxlength: 4, required: true, autocomplete: "off", title: "Four digits" }),
      ),
      h("button", { class: "tool", "data-do": "send_points_code" }, "Send by radio"),
      h(
        "ul",
        { "aria-label": "Route card" },
        coded.map(({ points, code }) => {
          const { location, facing } = line.points[points];
          return h("li", null, h("b", null, code), ` ${line.locations[location].name} ${points}, facing ${facing === "down" ? "Down" : "Up"} trains`);
        }),
      ),
    );
}
