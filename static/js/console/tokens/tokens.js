// Staffs and tickets: those in hand, those in other hands here, and the wall.

import { h, render } from "../dom.js";
import { brass, drawStaff, staffWords } from "./staff.js";
import { drawTicket } from "./ticket.js";
import { tool } from "./tool.js";
import { drawWall } from "./wall.js";

/** @import {Desk, Panel, Seat, StaffSeen, Ticket, Tokens, View} from "../types.js" */
/** @import {Child} from "../dom.js" */

/** @param {Seat} seat */
const person = (seat) => (seat.train ? `driver of ${seat.train}` : `the ${seat.role.replace("_", " ")}`);

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountTokens(container, desk) {
  const { setting } = desk;
  /** @type {View | undefined} */
  let view;
  /** @type {string | null} The staff about to be locked away, which cannot be undone. */
  let securing = null;

  /** @param {string | null} staff */
  function askFirst(staff) {
    securing = staff;
    draw();
  }

  /** @param {string} item */
  function handOver(item) {
    const isStaff = view?.tokens?.staffs.some(({ id }) => id === item);
    const roles = ["driver", "signaller", ...(isStaff ? ["protection_officer"] : [])];
    const takers = setting.seats.filter(
      (seat) => seat.id !== setting.seat && view?.yard?.people.includes(seat.id) && roles.includes(seat.role),
    );
    return takers.map((seat) => tool(desk, "hand_over", item, { item, to: seat.id }, `Hand to ${seat.train ?? seat.role.replace("_", " ")}`));
  }

  /** @param {string} staff @param {boolean} onTheGround */
  function staffTools(staff, onTheGround) {
    if (!onTheGround) return [];
    if (securing === staff) {
      return [
        h("button", { type: "button", class: "tool", key: "keep", onclick: () => askFirst(null) }, "Keep it in use"),
        tool(desk, "secure_staff", staff, { staff }, "Lock it away for the rest of the drill"),
      ];
    }
    return [
      tool(desk, "return_staff", staff, { staff }, "Put in its place"),
      handOver(staff),
      "secure_staff" in setting.actions && h("button", { type: "button", class: "tool", "data-do": "secure_staff", "data-target": staff, onclick: () => askFirst(staff) }, "Lock away…"),
    ];
  }

  /** @param {StaffSeen} staff @param {string} title @param {Child} tools */
  function heldStaff({ id, engraving }, title, tools) {
    const read = () => desk.act("read_staff", { staff: id });
    return held(id, title, [
      h("p", { class: "token-note" }, h("b", null, title), " ", staffWords(engraving)),
      h("div", { class: "staff-to-hand", onclick: read }, drawStaff(engraving)),
      h("div", { class: "tools" }, tool(desk, "read_staff", id, { staff: id }, engraving ? "Read again" : "Turn it over and read it"), tools),
    ]);
  }

  /** @param {Ticket} ticket @param {string} title @param {Child} tools */
  function heldTicket(ticket, title, tools) {
    return held(ticket.id, title, [
      h("p", { class: "token-note" }, h("b", null, title)),
      drawTicket(setting, ticket),
      h("div", { class: "tools" }, tools),
    ]);
  }

  /** @param {Tokens} tokens */
  function inHand({ staffs, tickets, location }) {
    const mine = staffs.filter((staff) => staff.holder === setting.seat);
    const papers = tickets.filter((ticket) => ticket.holder === setting.seat);
    if (!mine.length && !papers.length) return h("p", { class: "token-note token-none" }, "You hold no staff or ticket.");
    return [
      mine.map((staff, i) => heldStaff(staff, mine.length > 1 ? `Staff ${i + 1} in your hand` : "In your hand", staffTools(staff.id, Boolean(location)))),
      papers.map((ticket) =>
        heldTicket(ticket, "In your hand", [handOver(ticket.id), tool(desk, "fulfil_ticket", ticket.id, { ticket: ticket.id }, "Write FULFILLED across it")]),
      ),
    ];
  }

  /** @param {Tokens} tokens */
  function inOtherHands({ staffs, tickets }) {
    return setting.seats
      .filter((seat) => seat.id !== setting.seat)
      .map((seat) => [
        staffs.filter((staff) => staff.holder === seat.id).map((staff) => heldStaff(staff, `With ${person(seat)}`, [])),
        tickets.filter((ticket) => ticket.holder === seat.id).map((ticket) => heldTicket(ticket, `With ${person(seat)}`, [])),
      ]);
  }

  function draw() {
    const tokens = view?.tokens;
    if (!tokens) return render(container, h("p", { class: "token-note" }, "This seat handles no tokens."));
    if (!tokens.staffs.some(({ id, holder }) => id === securing && holder === setting.seat)) securing = null;
    return keepingFocus(container, () =>
      render(container, h("div", { class: "tokens", tabindex: -1 }, brass(), inHand(tokens), inOtherHands(tokens), drawWall(desk, tokens))),
    );
  }

  return {
    update(next) {
      const before = new Set(holdings(view, setting.seat));
      const gained = view && holdings(next, setting.seat).some((id) => !before.has(id));
      const padWasOut = container.querySelector("form.ticket");
      view = next;
      draw();
      // What is in hand is at the top, which a long wall may have scrolled away.
      if (gained) container.scrollTop = 0;
      else if (!padWasOut) container.querySelector("form.ticket")?.scrollIntoView({ block: "nearest" });
    },
  };
}

/** @param {View | undefined} view @param {string} seat */
function holdings(view, seat) {
  const { staffs = [], tickets = [] } = view?.tokens ?? {};
  return [...staffs, ...tickets].filter(({ holder }) => holder === seat).map(({ id }) => id);
}

/** @param {string} id @param {string} title @param {Child} parts */
function held(id, title, parts) {
  return h("section", { class: "token token-held", key: `${id} ${title}`, tabindex: -1, "data-thing": id, "aria-label": title }, parts);
}

/**
 * Using a token often takes away the button that was pressed. The keyboard then follows the token.
 * @param {HTMLElement} container @param {() => void} change
 */
function keepingFocus(container, change) {
  const focused = container.contains(document.activeElement) ? document.activeElement : null;
  const things = [focused?.getAttribute("data-target"), focused?.closest("[data-thing]")?.getAttribute("data-thing")];
  change();
  if (!focused || focused === document.activeElement) return;
  const candidates = things.map((id) => id && container.querySelector(`[data-thing="${CSS.escape(id)}"]`));
  const next = focused.isConnected ? focused : (candidates.find(Boolean) ?? container.firstElementChild);
  if (next instanceof HTMLElement) next.focus({ preventScroll: true });
}
