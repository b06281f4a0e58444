// Who holds each seat and who is connected. Pressing a seat looks in on it.

import { h, render } from "../console/dom.js";

/** @import {Holding, Part} from "./types.js" */

/** @param {HTMLElement} container @param {HTMLElement} company @param {(seat: string) => void} choose @returns {Part} */
export function mountRoster(container, company, choose) {
  /** @type {Map<string, number>} */
  const breaches = new Map();

  /** @param {Holding} seat @param {boolean} chosen @param {boolean} begun */
  function card(seat, chosen, begun) {
    const count = breaches.get(seat.id);
    return h(
      "button",
      { type: "button", key: seat.id, "data-seat": seat.id, "aria-pressed": chosen, onclick: () => choose(seat.id) },
      h("strong", null, seat.label),
      count && h("span", { class: "badge badge-danger" }, count === 1 ? "1 breach" : `${count} breaches`),
      h("span", { class: "roster-holder" }, seat.holder ? [h("bdi", null, seat.holder), " ", presence(seat, begun)] : "A bot"),
    );
  }

  return {
    update({ room, events }, chosen) {
      for (const { kind, finding } of events) {
        if (kind === "breach" && finding && !finding.slip) breaches.set(finding.seat, (breaches.get(finding.seat) ?? 0) + 1);
      }
      render(container, room.seats.map((seat) => card(seat, seat.id === chosen, room.begun)));
      const names = room.watchers.map(({ name, assessor }) => (assessor ? `${name} (assessor)` : name));
      render(company, names.length > 0 && `Watching: ${names.join(", ")}`);
    },
  };
}

/** Trainees wait in the lobby until the start. @param {Holding} seat @param {boolean} begun */
function presence({ signed_off, connected, offered }, begun) {
  const [tone, words] =
    signed_off ? ["info", "Signed off"]
    : connected ? ["good", "Connected"]
    : offered ? ["danger", "Gone over a minute"]
    : begun ? ["caution", "Not connected"]
    : ["info", "Seated"];
  return h("span", { class: `badge badge-${tone}` }, words);
}
