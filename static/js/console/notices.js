// What the console itself has to say: a refusal, a lost connection, and news for a screen reader.

import { find, h, render } from "./dom.js";

/** @import {DrillEvent} from "./types.js" */

const ATTEMPTS_BEFORE_ADVICE = 5;

/** It stays until it is dismissed or something else is tried. @param {string | null} reason */
export function showRefusal(reason) {
  render(
    find(document, "#refusal"),
    reason && [
      h("p", null, h("strong", null, "Not done. "), reason),
      h("button", { type: "button", class: "button button-small", onclick: () => showRefusal(null) }, "Dismiss"),
    ],
  );
}

/** @param {number} attempts 0 once connected */
export function showConnection(attempts) {
  render(
    find(document, "#connection"),
    attempts > 0 && "The connection has dropped. Trying again; nothing that you have done is lost. ",
    attempts >= ATTEMPTS_BEFORE_ADVICE && h("a", { href: location.href }, "Reload, in case you have been signed out."),
  );
}

/** @param {string} reason @param {string | null} lobby */
export function showUnseated(reason = "", lobby = null) {
  render(
    find(document, "#connection"),
    `${reason || "You no longer hold this seat."} `,
    h("a", { href: lobby ?? location.href }, lobby ? "Go to the lobby" : "Reload to sign in again."),
  );
}

/** It stays until it is dismissed. @param {string | null} text */
export function showStalemate(text) {
  render(
    find(document, "#stalemate"),
    text && [
      h("p", null, h("strong", null, text), " Waiting will not clear it: somebody has to change the plan."),
      h("button", { type: "button", class: "button button-small", onclick: () => showStalemate(null) }, "Dismiss"),
    ],
  );
}

/** @param {DrillEvent[]} events */
export function announce(events) {
  const news = events.filter((event) => event.alert).slice(-3);
  if (news.length) find(document, "#announcer").replaceChildren(...news.map((event) => h("p", null, event.text)));
}

/** Where the log and the radio are behind tabs, the last thing for this seat still shows. @param {DrillEvent[]} events */
export function showLatest(events) {
  const latest = events.findLast((event) => !event.sender || event.alert);
  if (latest) render(find(document, "#latest"), latest.text);
}
