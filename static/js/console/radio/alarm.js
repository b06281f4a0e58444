// An emergency call cuts in across the whole console, whichever panel is showing.

import { h, render } from "../dom.js";
import { callSign } from "../words.js";

/** @import {Desk, DrillEvent, View} from "../types.js" */

const BUZZ_MS = [300, 150, 300, 150, 300];

/** @param {HTMLElement} strip @param {Desk} desk */
export function mountAlarm(strip, { setting, call }) {
  let words = "";
  return {
    /** @param {View} view @param {DrillEvent[]} events */
    update(view, events) {
      const caller = view.ending ? null : view.radio.emergency_by;
      const latest = events.findLast((event) => event.emergency && event.sender === caller);
      const own = caller === setting.seat;
      words = latest?.text ?? words;
      if (latest && !own) cutIn();
      render(
        strip,
        caller && [
          h("strong", { class: "alarm-sign" }, "Emergency"),
          h("p", null, h("b", null, own ? "You have the channel. " : `${callSign(setting, caller)} has the channel. `), words),
          h("button", { type: "button", class: "button button-small", onclick: () => call(null) }, "Radio"),
        ],
      );
    },
  };
}

function cutIn() {
  /** @type {HTMLDialogElement | null} */ (document.querySelector("dialog.briefing"))?.close();
  // A browser complains of a buzz from a page that has not yet been touched.
  if (navigator.userActivation?.hasBeenActive) navigator.vibrate?.(BUZZ_MS);
}
