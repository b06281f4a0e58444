// What a driver knows of track force and slow track ahead.

import { h, render } from "../../console/dom.js";
import { tool } from "../../console/tokens/tool.js";
import { callSign } from "../../console/words.js";
import { caller, spot } from "./parts.js";

/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {TrackView, WorkAhead} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountAhead(container, desk) {
  const { setting } = desk;
  return {
    /** @param {TrackView} view */
    update({ work_ahead: ahead }) {
      if (!ahead) return;
      const works = ahead.adjacent.map(({ location, officer, all_clear: isClear }) => [
        h("p", null, `${callSign(setting, officer)} is on the adjacent line at ${setting.line.locations[location].name}. ${isClear ? "You have the all clear." : "You have not had the all clear."}`),
        h("div", { class: "tools" }, caller(desk, officer, "request_all_clear")),
      ]);
      const slow = ahead.slow && [h("p", null, slowWords(setting, ahead.slow)), h("div", { class: "tools" }, tool(desk, "put_down_pilot", "crew", {}, "Put one of the crew down as pilot"))];
      render(container, h("div", { class: "track-pane", role: "status" }, works, slow, !works.length && !slow && h("p", { class: "muted" }, "Nothing ahead needs an all clear or a pilot.")));
    },
  };
}

/** @param {Setting} setting @param {NonNullable<WorkAhead["slow"]>} slow */
function slowWords(setting, { entry, kmh, arranged, pilot, stopped }) {
  /** @param {string} who */
  const named = (who) => (who === "crew" ? "one of your crew" : callSign(setting, who));
  const word = stopped ? "Your pilot has said stop." : pilot ? `You are being piloted by ${named(pilot)}.` : arranged ? `Your pilot is to be ${named(arranged)}.` : "";
  return `Restriction of ${kmh} km/h at ${spot(entry)}. ${word}`;
}
