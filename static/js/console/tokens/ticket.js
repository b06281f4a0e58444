// Staff tickets, on paper of their box's colour.

import { h } from "../dom.js";
import { timeOfDay } from "../format.js";

/** @import {Desk, Section, Setting, Ticket} from "../types.js" */

/** @param {Section} section */
function heading(section) {
  return h("p", { class: "ticket-head" }, h("b", null, "Staff ticket"), " ", `${section.name} · ${section.colour}`);
}

/** @param {Setting} setting @param {Section} section @param {string} origin */
function journey({ line }, { ends }, origin) {
  const [from, to] = ends[0] === origin ? ends : ends.toReversed();
  return `${line.locations[from].name} to ${line.locations[to].name}`;
}

/** @param {Setting} setting @param {Ticket} ticket */
export function drawTicket(setting, ticket) {
  const section = setting.line.sections[ticket.section];
  return h(
    "div",
    { class: `ticket livery-${section.colour}` },
    heading(section),
    h("p", null, "Train ", h("i", null, ticket.train), " from ", h("i", null, journey(setting, section, ticket.origin))),
    h("p", null, "Issued ", h("i", null, timeOfDay(setting, ticket.issued_at))),
  );
}

/** The top ticket of the pad in an open box. @param {Desk} desk @param {Section} section @param {string} origin */
export function blankTicket({ setting, act }, section, origin) {
  /** @param {SubmitEvent} event */
  const onsubmit = (event) => {
    event.preventDefault();
    const train = new FormData(/** @type {HTMLFormElement} */ (event.currentTarget)).get("train");
    act("issue_ticket", { section: section.id, train });
  };
  return h(
    "form",
    { class: `ticket livery-${section.colour}`, onsubmit },
    heading(section),
    h("p", null, "From ", h("i", null, journey(setting, section, origin))),
    h(
      "p",
      { class: "ticket-blank" },
      h(
        "select",
        { name: "train", required: true, "aria-label": "Ticket for train" },
        h("option", { value: "" }, "Train…"),
        setting.trains.map(({ number }) => h("option", { value: number }, number)),
      ),
      h("button", { class: "tool", "data-do": "issue_ticket", "data-target": section.id }, "Issue ticket"),
    ),
  );
}
