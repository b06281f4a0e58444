// The form that pins a note to a moment.

import { h } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";
import { field } from "../console/forms.js";
import { seatTitle } from "../console/words.js";
import { choice, showForm } from "./sheet.js";
import { drillTime } from "./times.js";

/** @import {Post} from "./types.js" */

const LONGEST = 1000;
const EVERYONE = "*";

/**
 * The moment is the one at which the form opened, however long the writing takes.
 * @param {Post} post @param {{at?: number, seat?: string | null, about?: string}} [moment]
 */
export function pinNote({ drill, setting, settings, ask, now }, { at = Math.floor(now()), seat, about } = {}) {
  const seats = choice("seat", "About", setting.seats.map(({ id }) => [id, seatTitle(settings[id])]));
  seats.options.unshift([EVERYONE, "The whole drill"]);
  const readers = drill.mode === "assessment" ? "Only the candidates that it is about see it" : "Everyone sees it";
  const opened = timeOfDay(setting, at, { seconds: true });
  return showForm({
    title: "Pin a note",
    verb: "Pin the note",
    values: { text: "", time: opened, seat: seat ?? EVERYONE },
    draw(values, change) {
      /** @param {"textarea" | "input"} tag @param {string} name @param {string} label @param {Record<string, unknown>} attrs */
      function box(tag, name, label, attrs) {
        const oninput = (/** @type {Event} */ event) => change({ ...values, [name]: /** @type {HTMLInputElement} */ (event.target).value });
        const id = `note-${name}`;
        return h("div", { class: "blank" }, h("label", { class: "blank-label", for: id }, label), h(tag, { id, value: values[name], oninput, ...attrs }));
      }
      return [
        about && h("blockquote", null, about),
        box("textarea", "text", "Note", { rows: 4, maxlength: LONGEST }),
        box("input", "time", "Time", { inputmode: "numeric", maxlength: 8, autocomplete: "off" }),
        field("note", seats, values.seat, (chosen) => change({ ...values, seat: chosen })),
        h("p", { class: "help" }, `${readers}, and not until the debrief.`),
      ];
    },
    submit({ text, time, seat: concerning }) {
      // The browser's clock can be a little ahead of a drill that has just paused.
      const when = time === opened ? Math.min(at, Math.floor(now())) : drillTime(setting, time);
      return typeof when === "string" ? when : ask({ type: "note", text, at: when, seat: concerning === EVERYONE ? null : concerning });
    },
  });
}
