// The wall: a bracket for each section's staff, over its box of tickets if it has one.

import { h, s } from "../dom.js";
import { capital } from "../format.js";
import { aperture, drawStaff, emptyBracket, staffWords } from "./staff.js";
import { blankTicket } from "./ticket.js";
import { tool } from "./tool.js";

/** @import {Bracket, Desk, StaffSeen, Tokens} from "../types.js" */

/** @param {Desk} desk @param {Tokens} tokens */
export function drawWall(desk, tokens) {
  const strays = tokens.staffs.filter((staff) => !staff.holder && !staff.bracket);
  return [
    tokens.brackets.map((bracket) => drawBracket(desk, tokens, bracket)),
    strays.map((staff) =>
      h(
        "section",
        { class: "token", key: staff.id, tabindex: -1, "data-thing": staff.id, "aria-label": "On the shelf" },
        h("p", { class: "token-note" }, h("b", null, "On the shelf"), " ", staffWords(staff.engraving)),
        drawStaff(staff.engraving),
        h("div", { class: "tools" }, reach(desk, staff)),
      ),
    ),
  ];
}

/** @param {Desk} desk @param {StaffSeen} staff */
function reach(desk, { id }) {
  return [
    tool(desk, "take_staff", id, { staff: id }, "Take", "the staff"),
    tool(desk, "read_staff", id, { staff: id }, "Read", "the staff"),
  ];
}

/** @param {Desk} desk @param {Tokens} tokens @param {Bracket} bracket */
function drawBracket(desk, tokens, bracket) {
  const section = desk.setting.line.sections[bracket.section];
  const staff = tokens.staffs.find((each) => each.bracket === section.id);
  const state = !bracket.has_box ? "no tickets" : bracket.covered ? "under a blue cover" : bracket.open ? "open" : "locked";
  const look = ["staff-box", `livery-${section.colour}`, !bracket.has_box && "staff-box-board", bracket.covered && "staff-box-covered"];
  return h(
    "section",
    { class: "token", key: section.id, tabindex: -1, "data-thing": section.id, "aria-label": `${section.name} ${bracket.has_box ? "box" : "bracket"}` },
    h(
      "div",
      { class: look.filter(Boolean).join(" ") },
      h(
        "div",
        { class: "staff-box-face" },
        s("svg", { viewBox: "-12 -12 24 24", "aria-hidden": true }, s("rect", { x: -11, y: -11, width: 22, height: 22, rx: 3 }), aperture(section.aperture, 0, 0)),
        h("p", null, h("b", null, section.name), ` ${capital(section.colour)} · ${section.aperture} · ${state}`),
        h("div", { class: "tools" }, bracket.has_box && boxTools(desk, tokens, bracket)),
      ),
      h(
        "div",
        { class: "staff-bracket" },
        staff
          ? [
              h("div", { class: "staff-to-hand", onclick: () => desk.act("take_staff", { staff: staff.id }) }, drawStaff(staff.engraving, true)),
              h("div", { class: "tools" }, reach(desk, staff)),
              staff.engraving && h("p", null, staffWords(staff.engraving)),
            ]
          : emptyBracket(),
      ),
      bracket.advertised_lost && h("p", { class: "lost-notice" }, h("b", null, "Notice"), ` The ${section.name} staff is lost.`),
      bracket.open && !bracket.covered && "issue_ticket" in desk.setting.actions && blankTicket(desk, section, tokens.location ?? ""),
    ),
  );
}

/** @param {Desk} desk @param {Tokens} tokens @param {Bracket} bracket */
function boxTools(desk, tokens, { section, open, covered }) {
  const keys = tokens.staffs.filter((staff) => staff.holder === desk.setting.seat);
  return [
    open
      ? tool(desk, "lock_box", section, { section }, "Lock", "the box")
      : keys.map(({ id }, i) =>
          keys.length > 1
            ? tool(desk, "unlock_box", section, { section, staff: id }, `Unlock with staff ${i + 1}`)
            : tool(desk, "unlock_box", section, { section, staff: id }, "Unlock", "with the staff"),
        ),
    tool(desk, "cover_box", section, { section, on: !covered }, covered ? "Uncover" : "Cover", "the box"),
  ];
}
