// The Forms pane, under the last things that were said to this seat: a form is written from them.

import { h, render } from "../../console/dom.js";
import { timeOfDay } from "../../console/format.js";
import { mountPapers } from "../../console/papers/papers.js";

/** @import {Desk, DrillEvent, Panel} from "../../console/types.js" */

const DICTATION = /I issue TOA number|is extended to/;

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountDictated(container, desk) {
  const [heard, pad] = [h("div", { class: "toa-dictated" }), h("div")];
  container.append(heard, pad);
  /** @type {Map<string, DrillEvent>} The latest of each kind. */
  const calls = new Map();
  return {
    ...mountPapers(pad, desk),
    hear(events) {
      for (const event of events) {
        const found = event.kind === "said" && event.text.match(DICTATION);
        if (found) calls.set(found[0], event);
      }
      render(heard, [...calls.values()].map(({ at, text }) => h("p", null, h("b", null, `Heard at ${timeOfDay(desk.setting, at)}`), text)));
    },
  };
}
