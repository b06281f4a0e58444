// The assessor's ways to step in, with the faults and slips still to come and the notes pinned so far.

import { h, render } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";
import { wordsFor } from "../console/forms.js";
import { seatTitle } from "../console/words.js";
import { giveSlip, injectFault } from "./mischief.js";
import { pinNote } from "./notes.js";

/** @import {Child} from "../console/dom.js" */
/** @import {Part, PendingFault, Post} from "./types.js" */

/** @param {HTMLElement} container @param {Post} post @returns {Part} */
export function mountPlans(container, post) {
  const { setting, settings } = post;
  /** @param {string} words @param {string | null} key @param {boolean} disabled @param {() => unknown} onclick */
  const button = (words, key, disabled, onclick) =>
    h("button", { type: "button", class: "button button-small", title: key && `${words} (${key})`, "aria-keyshortcuts": key, disabled, onclick }, words);
  /** @param {string} when @param {Child} what */
  const row = (when, what) => h("li", null, h("b", null, when), h("span", null, what));
  /** @param {string} name @param {HTMLElement[]} rows */
  const list = (name, rows) => rows.length > 0 && [h("h3", null, name), h("ul", { "aria-label": name }, rows)];

  return {
    update({ view: { pending, notes, ending }, room }) {
      // A slip is only made while a bot has the seat.
      const slips = (pending?.slips ?? []).filter(({ seat }) => room.seats.some(({ id, holder }) => id === seat && !holder));
      const coming = [
        ...(pending?.faults ?? []).map((fault) => row(fault.at === null ? "On cue" : timeOfDay(setting, fault.at), faultWords(post, fault))),
        ...slips.map(({ seat, summary }) => row("Slip", `${seatTitle(settings[seat])}: ${summary}`)),
      ];
      const pinned = (notes ?? []).map(({ at, seat, author, text }) =>
        row(timeOfDay(setting, at), [
          seat && `${seatTitle(settings[seat])}: `,
          h("span", { class: "as-typed" }, text),
          author !== post.person && h("span", { class: "muted" }, ` (${author})`),
        ]),
      );
      render(
        container,
        h(
          "div",
          { class: "actions" },
          button("Inject a fault", "F", Boolean(ending), () => injectFault(post)),
          button("Give a bot a slip", null, Boolean(ending), () => giveSlip(post, room.seats)),
          button("Pin a note", "M", false, () => pinNote(post)),
        ),
        h(
          "div",
          { class: "plans" },
          list("Still to come", coming) || h("p", { class: "muted" }, "No fault or slip is waiting."),
          list("Notes", pinned),
        ),
      );
    },
  };
}

/** @param {Post} post @param {PendingFault} pending */
function faultWords({ mischief }, { fault, title, values, after }) {
  const blanks = mischief?.faults[fault]?.blanks.filter(({ name }) => name in values) ?? [];
  const details = blanks.map((blank) => wordsFor(blank, values[blank.name]) + (blank.kind === "km" ? " km" : ""));
  return `${title}: ${details.join(", ")}${after ? `, after “${after.replaceAll("_", " ")}”` : ""}`;
}
