// The officer's job sheet, what they hold, and the calls that go with each stage.

import { h, render } from "../../console/dom.js";
import { capital, timeOfDay } from "../../console/format.js";
import { mountPapers } from "../../console/papers/papers.js";
import { between, caller, facts, said, stage, termsRows } from "./parts.js";

/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {Row} from "./parts.js" */
/** @import {TrackJob, TrackView} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountJob(container, desk) {
  const { setting } = desk;
  const control = setting.seats.find(({ role }) => role === "controller")?.id;
  /** @param {string[]} phrases */
  const calls = (phrases) => phrases.map((phrase) => caller(desk, control, phrase));
  return {
    /** @param {TrackView} view */
    update(view) {
      const job = view.track_job;
      if (!job) return;
      render(
        container,
        h(
          "div",
          { class: "track-pane" },
          holding(setting, job),
          h("article", { class: "paper", key: "sheet", "aria-label": "Job sheet" }, h("header", null, h("h3", null, "Job sheet"), h("span", { class: "paper-code" }, job.company)), facts(jobRows(setting, view, job))),
          stage("Get the track", calls(["give_contacts", "request_track_access", "train_has_passed"])),
          stage("Keep time, and give it back", calls(["report_without_clearing", "request_more_time", "report_convoy_delay", "report_track_clear"])),
        ),
      );
    },
  };
}

/** @param {Setting} setting @param {TrackJob} job */
export function holding(setting, { held, party }) {
  const access = party.accesses.at(-1);
  /** @type {Row} */
  const given = ["Given at", access?.ended === null && timeOfDay(setting, access.since)];
  /** @type {Row} */
  const number = ["Control, emergency", party.emergency_number];
  if (!held) return h("p", { class: "track-notice", key: "held" }, "You hold no protection.");
  return h("article", { class: "paper track-held", key: "held", "aria-label": "What you read back" }, h("header", null, h("h3", null, "What you read back")), facts([...termsRows(setting, held), given, number]));
}

/** @param {Setting} setting @param {TrackView} view @param {TrackJob} job @returns {Row[]} */
function jobRows(setting, { worksites }, job) {
  const { roads, locations } = setting.line;
  /** @param {string} id */
  const work = (id) => (job.beside.includes(id) ? "3 metres or more from the rail" : job.breaks_track.includes(id) ? "the track will be broken" : "hand tools, and the track stays whole");
  /** @type {Row[]} */
  const sites = (worksites?.sites ?? []).map(({ id, name, lo, hi, road }) => [capital(name.replace(/^the /, "")), `${between(lo, hi)}, ${roads[road].name}; ${work(id)}`]);
  /** @type {Row[]} */
  const vehicles = (worksites?.vehicles ?? []).map(({ id, name, start, to }) => [
    capital(name),
    `${job.machines.includes(id) ? "Heavy machine" : "Road-rail vehicle"}${to === null ? "" : `, ${between(start, to)}`}`,
  ]);
  return [
    ...sites,
    ...vehicles,
    ["Wanted at", job.convoy_to && locations[job.convoy_to].name],
    ["Booked", job.booked && said(setting, "protection", job.booked)],
    ["Pilot at", job.pilots_at && between(job.pilots_at.lo, job.pilots_at.hi)],
    ["Your mobile", job.mobile],
    ["Office, 08:00 to 16:00", job.office],
    ["Duty officer, 24 hours", job.all_hours],
  ];
}

/** The Forms pane, under the permissions that a form is written from. @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountForms(container, desk) {
  const [crib, pad] = [h("div", { class: "track-crib" }), h("div")];
  container.append(crib, pad);
  const papers = mountPapers(pad, desk);
  return {
    /** @param {TrackView} view */
    update(view) {
      const parties = [view.track_job?.party, ...(view.track_desk?.entries ?? []).map(({ party }) => party)];
      const lines = parties.flatMap((party) =>
        (party?.accesses ?? []).map(({ terms, since, date, ended, cleared_at: at }) => {
          const rows = termsRows(desk.setting, terms).filter(([, words]) => words);
          const end = at === null || ended === null ? "" : ` Reported clear at ${at / 1_000_000} km at ${timeOfDay(desk.setting, ended)}.`;
          return h("p", null, h("b", null, `Agreed at ${timeOfDay(desk.setting, since)} on ${date}`), `${rows.map((row) => row.join(": ")).join(". ")}. Mobile: ${party?.mobile ?? "not given"}.${end}`);
        }),
      );
      render(crib, lines);
      papers.update(view);
    },
  };
}
