// A shared drill: who else is there, who has the clock, and any seat that has been left empty.

import { h, render } from "./dom.js";
import { confirmEnding } from "./ending.js";

/** @import {Drill, Room, RoomSeat, Update} from "./types.js" */

/**
 * @param {HTMLElement} strip @param {Drill} drill @param {string} ownSeat
 * @param {(message: Record<string, unknown>) => Promise<boolean>} send
 */
export function mountRoom(strip, drill, ownSeat, send) {
  const keeper = drill.mode === "assessment" ? "the assessor" : `${strip.dataset.host} or an assessor`;

  document.addEventListener("pointerdown", ({ target }) => {
    const list = strip.querySelector("details");
    if (list && target instanceof Node && !list.contains(target)) list.open = false;
  });

  /** @param {Update} update */
  function standing({ room, clock, view }) {
    if (view.ending) return "The drill has ended.";
    if (hasSignedOff(room, ownSeat)) return "You have signed off. The drill ends when everyone has.";
    if (!room.begun) return room.may.clock ? "Nothing moves until you start the drill." : `Waiting for ${keeper} to start the drill.`;
    if (clock.rate > 0) return room.may.clock ? "The clock is yours to set, for the whole room." : `Only ${keeper} can set the clock.`;
    const paused = room.paused_by ? `Paused by ${room.paused_by}.` : "Paused for everyone.";
    if (room.may.clock) return `${paused} You can run the clock again.`;
    return drill.mode === "assessment" ? `${paused} Nothing can be done until the assessor resumes.` : `${paused} Waiting for ${keeper} to resume.`;
  }

  /** @param {Room} room @param {boolean} over */
  function everyone(room, over) {
    const people = room.seats.filter((seat) => seat.holder);
    const end = async () => (await confirmEnding()) && send({ type: "end" });
    return h(
      "details",
      { class: "room-list", key: "list" },
      h("summary", null, `${people.filter((seat) => seat.connected).length} of ${people.length} here`),
      h(
        "div",
        null,
        h(
          "ul",
          { "aria-label": "Everyone in the room" },
          room.seats.map((seat) => h("li", null, h("b", null, seat.label), seat.holder ? person(seat, seat.id === ownSeat) : h("span", null, "A bot"))),
          room.watchers.map(({ name, assessor }) => h("li", null, h("b", null, assessor ? "Assessor" : "Observer"), h("bdi", null, name))),
        ),
        h(
          "div",
          { class: "actions" },
          h("a", { href: drill.lobby_url }, `Lobby of room ${drill.code}`),
          room.may.end && !over && h("button", { type: "button", class: "button button-small", onclick: end }, "End the drill…"),
        ),
      ),
    );
  }

  /** @param {RoomSeat} seat @param {Room} room */
  function offer(seat, room) {
    const hand = () => send({ type: "seat", seat: seat.id, to: "bot" });
    return h(
      "p",
      { class: "room-offer", key: seat.id, role: "status" },
      h("span", null, h("bdi", null, seat.holder), ` has been away for over a minute, so nobody is working as ${seat.label}.`),
      room.may.hand_over && h("button", { type: "button", class: "button button-small", onclick: hand }, "Hand to a bot"),
    );
  }

  return {
    /** @param {Update} update */
    update(update) {
      const { room, clock, view } = update;
      const others = room.seats.filter((seat) => seat.holder && seat.id !== ownSeat);
      const start = () => send({ type: "clock", rate: 1 });
      strip.hidden = false;
      strip.toggleAttribute("data-held", clock.rate === 0 || hasSignedOff(room, ownSeat));
      render(
        strip,
        h("p", { class: "room-standing", key: "standing", role: "status" }, standing(update)),
        !room.begun && room.may.clock && h("button", { type: "button", class: "button button-small button-primary", onclick: start }, "Start the drill"),
        h("ul", { class: "room-others wide-only", "aria-label": "Others" }, others.map((seat) => h("li", null, person(seat, false), h("small", null, seat.label)))),
        everyone(room, view.ending !== null),
        !view.ending && others.filter((seat) => seat.offered).map((seat) => offer(seat, room)),
      );
    },
  };
}

/** @param {Room} room @param {string} seat */
export function hasSignedOff(room, seat) {
  return room.seats.some(({ id, signed_off }) => id === seat && signed_off);
}

/** @param {RoomSeat} seat @param {boolean} own */
function person(seat, own) {
  const note = own ? "you" : seat.signed_off ? "signed off" : seat.connected ? "" : "away";
  return h("span", { class: "room-person", "data-connected": seat.connected }, h("bdi", null, seat.holder), note && ` (${note})`);
}
