// The method's signs: how each is drawn, and a handsignaller's putting them up and taking them down.

import { makeActionForm } from "../../console/action-form.js";
import { h, render, s } from "../../console/dom.js";
import { capital, km } from "../../console/format.js";
import { tool } from "../../console/tokens/tool.js";
import { drawMarkersOf } from "../../diagram/art.js";
import { said } from "./words.js";

/** @import {Desk, Panel} from "../../console/types.js" */
/** @import {Piloted} from "./types.js" */

// The document names these signs and their lights, and pictures none. So each is a lettered board.
const BOARDS = {
  stop_sign: ["STOP"],
  distant_warning: ["DISTANT", "WARNING"],
  block_post: ["BLOCK", "POST"],
  block_post_warning: ["BLOCK POST", "WARNING"],
  speed_sign: ["SPEED"],
  shunting_limit: ["SHUNTING", "LIMIT"],
};

for (const [kind, lines] of Object.entries(BOARDS)) {
  const [width, top] = [Math.max(...lines.map((words) => words.length)) * 4.6 + 6, -20 - 7 * lines.length];
  drawMarkersOf(kind, () => [
    s("path", { class: "art-post", d: "M0 0V-16" }),
    s("rect", { class: "art-board", x: -width / 2, y: top, width, height: -16 - top, rx: 1.5 }),
    lines.map((words, row) => s("text", { class: "pilot-lettering", y: top + 8 + 7 * row }, words)),
  ]);
}

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountSigns(container, desk) {
  const { setting } = desk;
  /** @type {Piloted["pilot_signs"]} */
  let kit;
  const placing = makeActionForm(desk, "place_pilot_sign", "Put it up here", draw);
  const name = (/** @type {string} */ kind) => said(setting, "put_up_sign", "kind", kind);

  function draw() {
    if (!kit) return;
    render(
      container,
      h(
        "div",
        { class: "on-foot" },
        placing(),
        h("div", { class: "tools" }, [...new Set(kit.beside.map(({ kind }) => kind))].map((kind) => tool(desk, "lift_pilot_sign", kind, { kind }, `Take down the ${name(kind)}`))),
        kit.placed.length > 0 && [
          h("h3", null, "Signs that you have up"),
          h("ul", { class: "sightings" }, kit.placed.map(({ kind, at, facing }) => h("li", null, `${capital(name(kind))}, ${km(at, 3)}, for ${capital(facing)} trains`))),
        ],
      ),
    );
  }

  return {
    /** @param {Piloted} view */
    update(view) {
      kit = view.pilot_signs;
      draw();
    },
  };
}
