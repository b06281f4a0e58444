// The controller's book of work parties, the telephone, and the closing of sections.

import { makeActionForm } from "../../console/action-form.js";
import { h, render } from "../../console/dom.js";
import { capital, timeOfDay } from "../../console/format.js";
import { tool } from "../../console/tokens/tool.js";
import { callSign } from "../../console/words.js";
import { between, caller, facts, said, spot, stage, termsRows } from "./parts.js";

/** @import {Desk, Panel, Setting, Values} from "../../console/types.js" */
/** @import {Row} from "./parts.js" */
/** @import {Entry, TrackDesk, TrackView} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountDesk(container, desk) {
  const { setting } = desk;
  /** @type {TrackView | undefined} */
  let view;
  const [telephone, close] = [["telephone", "Telephone"], ["close_section", "Endorse the graph"]].map(([action, verb]) => makeActionForm(desk, action, verb, draw));

  /** @param {Entry} entry */
  function card(entry) {
    const { officer, party } = entry;
    const access = party.accesses.find(({ ended }) => ended === null);
    const [tone, status] = access?.overdue ? ["danger", "Overdue"] : access ? ["caution", "In force"] : party.request ? ["info", "Asking"] : ["good", "Clear"];
    const asked = askedFor(entry);
    return h(
      "article",
      { class: "paper", key: officer, "data-party": officer, "aria-label": callSign(setting, officer) },
      h("header", null, h("h3", null, `${callSign(setting, officer)}, ${entry.company}`), h("span", { class: `badge badge-${tone}` }, status)),
      facts([...partyRows(setting, entry), ...(access ? termsRows(setting, access.terms) : [])]),
      h(
        "div",
        { class: "tools" },
        ["ask_contacts", "emergency_number"].map((phrase) => caller(desk, officer, phrase)),
        ["running_information", "grant_occupancy"].map((phrase) => caller(desk, officer, phrase, asked)),
        ["new_clearance_time", "you_are_overdue"].map((phrase) => caller(desk, officer, phrase)),
        tool(desk, "start_emergency_response", officer, { party: officer }, "Start the emergency response"),
      ),
    );
  }

  /** @param {TrackDesk} book */
  function trains({ traffic, slow }) {
    return traffic
      .filter(({ is_train: isTrain }) => isTrain)
      .map(({ train, seat, last_known: at, held }) =>
        stage(`${train}, last known at ${spot(at)}${held ? ", told to remain" : ""}`, [
          ["ask_where_train_is", "delay_reason", "track_work_advice", "work_beside_the_line"].map((phrase) => caller(desk, seat, phrase)),
          slow.length > 0 && caller(desk, seat, "pilot_arranged"),
        ]),
      );
  }

  /** @param {TrackDesk} book @param {string[]} blocked */
  function sections({ emergencies }, blocked) {
    const rows = Object.values(setting.line.sections).map(({ id, name, lo, hi }) => {
      const [ink, isBlocked] = [emergencies.find(({ section }) => section === id)?.ink, blocked.includes(id)];
      const state = [ink && `closed, in ${ink}`, isBlocked && "blocked"].filter(Boolean).join("; ");
      return h(
        "tr",
        { key: id, class: ink ? "is-closed" : null },
        h("th", { scope: "row" }, name, h("small", null, ` ${between(lo, hi)}`), state && h("strong", null, ` ${capital(state)}`)),
        h("td", null, ink && tool(desk, "reopen_section", id, { section: id }, "Open again", name), tool(desk, "block", id, { section: id, on: !isBlocked }, isBlocked ? "Lift blocking" : "Block", name)),
      );
    });
    return h("table", { class: "ruled track-sections", key: "sections" }, h("tbody", null, rows));
  }

  function draw() {
    const book = view?.track_desk;
    if (!book) return;
    const news = [
      ...book.emergencies.flatMap(({ at, made_safe: isSafe }) => (at === null ? [] : `Emergency reported at ${spot(at)}.${isSafe ? " The site has since been reported clear." : ""}`)),
      ...book.slow.map(({ track, kmh }) => `Restriction of ${kmh} km/h, ${between(track.lo, track.hi)}.`),
    ];
    render(
      container,
      h(
        "div",
        { class: "track-pane" },
        news.length > 0 && h("ul", { class: "track-notice", key: "news" }, news.map((words) => h("li", null, words))),
        book.entries.map(card),
        trains(book),
        h("h3", { key: "phone" }, "Telephone"),
        h("p", { class: "muted", key: "numbers" }, `Your dedicated emergency number is ${book.emergency_number}, and the office is ${book.office_number}.`),
        telephone(),
        h("h3", { key: "closing" }, "Close a section"),
        close(),
        sections(book, view?.control?.blocked ?? []),
      ),
    );
  }

  return {
    update(next) {
      view = next;
      draw();
    },
  };
}

/** The limits and vehicles of a request. What to give, and for how long, is left to the controller. @param {Entry} entry @returns {Values} */
function askedFor({ party: { request } }) {
  if (!request) return {};
  const { start, end, road, vehicles } = request.terms;
  return { start: start / 1_000_000, end: end / 1_000_000, road, vehicles };
}

/** @param {Setting} setting @param {Entry} entry @returns {Row[]} */
function partyRows(setting, { party, machines }) {
  const { request, more_time: more } = party;
  const wanted = request && termsRows(setting, request.terms).filter(([, words]) => words).map(([label, words]) => (label === "Clear by" ? `until ${words}` : words));
  const passings = Object.values(party.passings).map(({ locomotive, at, end_marker: seen, time }) => `Locomotive ${locomotive} at ${spot(at)}, ${timeOfDay(setting, time)}, ${seen ? "end marker seen" : "no end marker"}`);
  return [
    ["Mobile", party.mobile ?? "Not given"],
    ["Emergency contact", party.emergency_contact ?? "Not given"],
    ["Heavy machines", said(setting, "vehicles", machines)],
    ["Asks for", request && wanted && `${wanted.join("; ")}. It is for ${said(setting, "nature", request.nature)}.`],
    ["Asks for longer", more !== null && `Until ${timeOfDay(setting, more)}`],
    ["Saw go by", passings.join("\n")],
  ];
}
