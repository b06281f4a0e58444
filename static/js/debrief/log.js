// The event log, which keeps up with the scrubber.

import { h } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";
import { countBy } from "./recording.js";

/** @import {CommonSetting} from "../console/types.js" */
/** @import {Entry} from "./recording.js" */

const RADIO = ["said", "read_back", "confirm", "correct", "refuse", "withdraw"];
/** @type {Record<string, string>} */
const FLAGS = { breach: "Breach", incident: "Incident" };

/** @param {HTMLElement} list @param {CommonSetting} setting @param {(time: number) => void} onSeek */
export function mountLog(list, setting, onSeek) {
  /** @type {Entry[]} */
  let entries = [];
  let reached = 0;

  /** @param {Entry} entry */
  function row({ at, kind, text }) {
    const flag = RADIO.includes(kind) ? "Radio" : FLAGS[kind];
    // The step buttons reach every entry by keyboard, without a thousand tab stops.
    return h(
      "li",
      { class: `is-${RADIO.includes(kind) ? "radio" : kind}`, onclick: () => onSeek(at) },
      h("time", null, timeOfDay(setting, at, { seconds: true })),
      h("span", null, flag && h("b", null, flag, " "), text),
    );
  }

  return {
    /** @param {Entry[]} next */
    show(next) {
      [entries, reached] = [next, 0];
      list.replaceChildren(...entries.map(row));
    },
    /** @param {number} time */
    frame(time) {
      const count = countBy(entries, time);
      if (count === reached) return;
      const rows = /** @type {HTMLCollectionOf<HTMLElement>} */ (list.children);
      for (let index = Math.min(count, reached); index < Math.max(count, reached); index += 1) {
        rows[index].classList.toggle("is-past", index < count);
      }
      rows[reached - 1]?.removeAttribute("aria-current");
      reached = count;
      const latest = rows[count - 1];
      latest?.setAttribute("aria-current", "time");
      list.scrollTop = latest ? latest.offsetTop + latest.offsetHeight - list.clientHeight * 0.75 : 0;
    },
  };
}
