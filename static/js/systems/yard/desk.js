// What Train Control knows of the facility: who has asked, who is in, and what it has to pass on.

import { h, render } from "../../console/dom.js";
import { capital } from "../../console/format.js";
import { callSign } from "../../console/words.js";
import { accessWords, facts } from "./jobs.js";
import { card, roadName, said } from "./parts.js";

/** @import {Desk, Panel, Setting, Values} from "../../console/types.js" */
/** @import {YardView} from "./types.js" */

/** @param {Setting} setting @param {Values} asked */
function requestWords(setting, { purpose, hours, phone, emergency_phone }) {
  const parts = [purpose && capital(said(setting, "request_yard_access", "purpose", purpose)), hours && `${hours} hours`, phone && `own number ${phone}`, emergency_phone && `all-hours number ${emergency_phone}`];
  return parts.filter(Boolean).join(" · ");
}

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountDesk(container, desk) {
  const { setting } = desk;
  return {
    update(/** @type {YardView} */ { yard_access: known }) {
      if (!known) return;
      const seats = [...new Set([...Object.keys(known.authorities), ...Object.keys(known.requests)])];
      const approvals = Object.entries(known.approved_hours).map(([seat, hours]) => `${callSign(setting, seat)}, ${hours} hours`);
      /** @param {string} seat */
      const party = (seat) => {
        const [held, asked] = [known.authorities[seat], known.requests[seat]];
        const state = [
          known.unanswered.includes(seat) && [h("span", { class: "badge badge-caution" }, "Awaiting your answer"), " "],
          held ? `${accessWords(setting, held)}. ` : "Holds no authority. ",
          asked && `Asked for: ${requestWords(setting, asked)}`,
        ];
        return card(callSign(setting, seat), state, h("button", { type: "button", class: "tool", "aria-label": `Call ${callSign(setting, seat)}`, onclick: () => desk.call(seat) }, "Call"));
      };
      render(
        container,
        h(
          "div",
          { class: "yard-cards" },
          facts([
            ["Your emergency number", known.emergency_phone],
            ["Restriction", known.keep_off ? `Other operators keep off ${roadName(setting, known.keep_off)}` : "None"],
            ["Longer access approved", approvals.join("; ") || "For nobody"],
            ["Trains expected", known.expected.join(", ") || "None"],
            ["On the running lines", known.shunting_outside.join(", ")],
          ]),
          seats.length ? seats.map(party) : h("p", { class: "muted" }, "Nobody is in the facility, and nobody has asked."),
        ),
      );
    },
  };
}
