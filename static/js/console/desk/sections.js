// Each section as the desk knows it: its staff, what is said of its condition, and the office work on both.

import { h, render, s } from "../dom.js";
import { capital, km, timeOfDay } from "../format.js";
import { callSign, nameOf } from "../words.js";

/** @import {Desk, Panel, Section, SectionRecord, Setting, StaffRecord, Values, View} from "../types.js" */

/** @typedef {{name: string, label: string, values?: Values}} Job */

const APERTURES = {
  round: "M10 4.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 1 0 0-11z",
  triangle: "M10 4l6 11H4z",
  square: "M5 5h10v10H5z",
  diamond: "M10 3l7 7l-7 7l-7-7z",
};

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountSections(container, desk) {
  return {
    update(view) {
      const sections = Object.values(desk.setting.line.sections);
      render(container, h("ul", { class: "section-cards" }, sections.map((section) => card(desk, view, section))));
    },
  };
}

/** @param {Desk} desk @param {Section} section @param {boolean} blocked */
function blockingButton({ act }, section, blocked) {
  const label = blocked ? "Lift blocking" : "Block";
  return h(
    "button",
    {
      type: "button",
      class: "button button-small",
      "data-do": "block",
      "data-target": section.id,
      "aria-label": `${label}: ${section.name}`,
      onclick: () => act("block", { section: section.id, on: !blocked }),
    },
    label,
  );
}

/** @param {Desk} desk @param {View} view @param {Section} section */
function card(desk, view, section) {
  const staff = view.staff_board?.records[section.id];
  const record = view.control?.board.sections[section.id];
  const blocked = view.control?.blocked.includes(section.id) ?? false;
  return h(
    "li",
    { class: "section-card", key: section.id, "data-section": section.id },
    h(
      "div",
      { class: "section-card-head" },
      s("svg", { class: "plaque", "data-colour": section.colour, viewBox: "0 0 20 20", "aria-hidden": true }, s("path", { d: APERTURES[section.aperture] })),
      h("h3", null, section.name, h("small", null, `${section.colour}, ${section.aperture}; ${section.tickets ? "staff or ticket" : "staff only"}`)),
      blocked && h("span", { class: "badge badge-danger" }, "Blocked"),
      blockingButton(desk, section, blocked),
    ),
    staff && staffOffice(desk, section, staff),
    record && conditionNotes(record).map((note) => h("p", { class: "section-note" }, note)),
  );
}

/** All of it is offered at any time, so that the choice is the trainee's. @param {Setting} setting @param {Section} section */
function officeWork({ line, actions }, section) {
  const stations = Object.values(line.locations).filter((place) => place.is_station);
  /** @type {[string, Job[]][]} */
  const rows = [
    ["By road to", section.ends.map((to) => ({ name: "send_staff_by_road", label: line.locations[to].name, values: { to } }))],
    ["Its boxes", [{ name: "send_covers", label: "Send emergency covers" }]],
    ["If lost", [{ name: "declare_lost", label: "Declare lost" }, { name: "issue_control_report", label: "Train Control Report" }]],
    ["Advertise loss at", stations.map(({ id, name }) => ({ name: "advertise_loss", label: name, values: { location: id } }))],
  ];
  return rows.filter(([, jobs]) => jobs[0].name in actions);
}

/** @param {Desk} desk @param {Section} section @param {StaffRecord} staff */
function staffOffice({ setting, act }, section, staff) {
  const rows = officeWork(setting, section);
  /** @param {Job} job */
  const button = ({ name, label, values = {} }) =>
    h(
      "button",
      {
        type: "button",
        class: "button button-small",
        "data-do": name,
        "data-target": Object.values(values)[0] ?? section.id,
        onclick: () => act(name, { section: section.id, ...values }),
      },
      label,
    );
  // The summary stands in for all that it hides, so that the coach can point to it.
  const hidden = new Set(rows.flatMap(([, jobs]) => jobs.map((job) => job.name)));
  return h(
    "details",
    { class: "staff-office" },
    h(
      "summary",
      { "data-do": [...hidden].join(" "), "data-target": section.id },
      h("span", { class: staff.trouble && "staff-trouble" }, staffWords(setting, staff)),
      h("span", { class: "staff-more" }, "Actions"),
    ),
    rows.map(([label, jobs]) =>
      h(
        "div",
        { class: "blank", role: "group", "aria-label": label },
        h("span", { class: "blank-label", "aria-hidden": true }, label),
        h("div", { class: "chips" }, jobs.map(button)),
      ),
    ),
  );
}

/** @param {Setting} setting @param {StaffRecord} staff */
function staffWords(setting, staff) {
  if (staff.trouble) {
    const done = [
      `Staff reported ${staff.trouble} at ${timeOfDay(setting, staff.trouble_at)}`,
      staff.manager_told && "manager told",
      staff.covers_on ? "covers on" : staff.covers_asked.length > 0 && "covers asked for",
      staff.declared_lost && "declared lost",
      staff.advertised.length > 0 && `advertised at ${staff.advertised.map((place) => nameOf(setting, place)).join(" and ")}`,
      staff.report_issued && "report issued",
      staff.found_at !== null && `found at ${timeOfDay(setting, staff.found_at)}`,
    ];
    return done.filter(Boolean).join("; ");
  }
  if (staff.by_road_to) return `Staff going by road to ${nameOf(setting, staff.by_road_to)}`;
  if (staff.held_by) return `Staff held by ${callSign(setting, staff.held_by)}`;
  if (staff.with_train) return `Staff with ${staff.with_train}`;
  return staff.at ? `Staff at ${nameOf(setting, staff.at)}` : "Staff's whereabouts not known";
}

/** @param {SectionRecord} record */
function conditionNotes(record) {
  const where = record.obstruction_at === null ? "" : ` at ${km(record.obstruction_at)}`;
  const notes = [
    record.last_train_unknown && "handed over with its last train not accounted for",
    record.condition === "obstructed" && `reported obstructed${where}`,
    record.condition === "unknown" && "its condition is not known",
  ];
  return notes.flatMap((note) => (note ? [`${capital(note)}.`] : []));
}
