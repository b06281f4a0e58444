// The horn. Its buttons show the blasts alone: which one fits is for the driver to know.

import { find, h } from "../../console/dom.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {Desk} from "../../console/types.js" */

const CODES = ["short", "long", "long_short", "long_short_long"];

/** @param {Pane} cab @returns {Pane} */
export function withHorn(cab) {
  return {
    ...cab,
    mount(container, desk) {
      const panel = cab.mount(container, desk);
      const horn = drawHorn(desk);
      find(container, ".cab-scene").append(horn);
      return {
        ...panel,
        update(view) {
          horn.dataset.direction = view.cab?.direction;
          panel.update(view);
        },
      };
    },
  };
}

/** @param {Desk} desk */
function drawHorn(desk) {
  return h(
    "div",
    { class: "horn", role: "group", "aria-label": "Horn" },
    h("span", { class: "horn-name", "aria-hidden": true }, "Horn"),
    CODES.map((code) => {
      const name = `Sound ${code.replaceAll("_", ", ")}`;
      return h(
        "button",
        { type: "button", title: name, "aria-label": name, "data-do": "sound_horn", "data-target": code, onclick: () => desk.act("sound_horn", { code }) },
        code.split("_").map((blast) => h("span", { class: `horn-${blast}` })),
      );
    }),
  );
}
