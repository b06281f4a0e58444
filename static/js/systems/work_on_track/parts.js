// What the officer's, the controller's and the driver's panes are all made of.

import { h } from "../../console/dom.js";
import { capital, timeOfDay } from "../../console/format.js";
import { wordsFor } from "../../console/forms.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Desk, Setting, Value, Values} from "../../console/types.js" */
/** @import {Terms} from "./types.js" */
/** @typedef {[string, string | false | null | undefined]} Row */

/** As it is spoken, with no trailing zeros. @param {number} at */
export const spot = (at) => `${Number((at / 1_000_000).toFixed(3))} km`;

/** @param {number} from @param {number} to */
export const between = (from, to) => `${spot(from)} to ${spot(to)}`;

/** The words for a value of one of a request's blanks. @param {Setting} setting @param {string} name @param {Value} value */
export function said(setting, name, value) {
  const blank = setting.phrases.request_track_access.blanks.find((one) => one.name === name);
  return blank ? wordsFor(blank, value) : "";
}

/** Rows with nothing against them are left out. @param {Row[]} rows */
export const facts = (rows) => h("dl", null, rows.map(([label, words]) => words && h("div", { key: label }, h("dt", null, label), h("dd", null, words))));

/** @param {Setting} setting @param {Terms} terms @returns {Row[]} */
export function termsRows(setting, terms) {
  /** @param {number | null} at */
  const time = (at) => at !== null && timeOfDay(setting, at);
  return [
    ["Protection", capital(said(setting, "protection", terms.protection))],
    ["Limits", between(terms.start, terms.end) + (terms.road ? `, ${said(setting, "road", terms.road)} only` : "")],
    ["Vehicles", said(setting, "vehicles", terms.vehicles)],
    ["Behind", terms.behind],
    ["Next train", terms.next_train && `${terms.next_train}${terms.expected === null ? "" : `, expected at ${time(terms.expected)}`}`],
    ["Report by", time(terms.report_by)],
    ["Clear by", time(terms.clear_by)],
  ];
}

/** A button that opens a call on the radio. @param {Desk} desk @param {string | undefined} to @param {string} phrase @param {Values} [values] */
export function caller(desk, to, phrase, values = {}) {
  const kind = desk.setting.phrases[phrase];
  return to && kind?.can_say && h("button", { type: "button", class: "tool", key: phrase, "data-call": phrase, onclick: () => desk.call(to, { phrase, values }) }, kind.title);
}

/** @param {string} title @param {Child} tools */
export const stage = (title, tools) => h("section", { class: "track-stage", key: title, "aria-label": title }, h("h3", null, title), h("div", { class: "tools" }, tools));
