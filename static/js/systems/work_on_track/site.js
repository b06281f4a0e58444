// What an officer does on the ground: briefing, handsignals, the convoy, and speaking to a train.

import { makeActionForm } from "../../console/action-form.js";
import { h, render } from "../../console/dom.js";
import { capital, timeOfDay } from "../../console/format.js";
import { sightingWords } from "../../console/ground/ground.js";
import { tool } from "../../console/tokens/tool.js";
import { between, caller, said, spot, stage } from "./parts.js";
import { holding } from "./job.js";

/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {TrackJob, TrackView} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountSite(container, desk) {
  const { setting } = desk;
  /** @type {TrackView | undefined} */
  let view;
  let isBriefing = false;
  const [briefing, convoy, goTo] = [["brief_group", "Brief the group"], ["move_convoy", "Move the convoy"], ["go", "Go there"]].map(([action, verb]) => makeActionForm(desk, action, verb, draw));

  function toggleBriefing() {
    isBriefing = !isBriefing;
    draw();
  }

  /** @param {TrackJob} job */
  function group(job) {
    const told = job.party.briefing;
    const last = told && `Last told: ${said(setting, "protection", told.protection)}, ${between(told.limits.lo, told.limits.hi)}${told.clear_by === null ? "" : `, clear by ${timeOfDay(setting, told.clear_by)}`}.`;
    const opener = { type: "button", class: "tool", key: "opener", "aria-expanded": isBriefing, "data-do": isBriefing ? null : "brief_group", onclick: toggleBriefing };
    const beside = (view?.worksites?.sites ?? []).filter(({ id, finished, status }) => job.beside.includes(id) && !finished && status === "clear");
    return [
      stage("The group", [
        h("button", opener, isBriefing ? "Put the briefing away" : "Hold a briefing"),
        beside.map(({ id, name }) => (id in job.party.beside ? h("p", null, `${capital(name)} is at work beside the line.`) : tool(desk, "work_beside", id, { site: id }, "Work beside the line", name))),
        h("p", { class: "muted" }, last || "They have had no briefing."),
      ]),
      isBriefing && [holding(setting, job), briefing()],
    ];
  }

  /** @param {TrackJob} job */
  function handsignals({ held, party }) {
    const showing = party.handsignal ? `They are showing ${party.handsignal}.` : "They are not yet posted.";
    const shows = ["stop", "proceed"].map((show) => tool(desk, "show_handsignal", show, { show }, `Show ${show}`));
    return held?.protection === "twa" && stage("Handsignallers", [shows, h("p", { role: "status" }, showing)]);
  }

  /** @param {TrackJob} job */
  function machines(job) {
    const own = (view?.worksites?.vehicles ?? []).filter(({ id, on_track }) => job.machines.includes(id) && on_track);
    const riding = own.find(({ id }) => id === view?.ground?.riding);
    if (!own.length) return null;
    return [
      stage("The convoy", [
        own.map(({ id, name }) => id !== riding?.id && tool(desk, "ride_machine", id, { vehicle: id }, `Ride on ${name}`)),
        own.some(({ moving }) => moving) && h("button", { type: "button", class: "tool", "data-do": "stop_convoy", onclick: () => desk.act("stop_convoy") }, "Stop them all"),
        h("p", { class: "muted" }, `${own.map(({ name, at }) => `${capital(name)} at ${spot(at)}`).join(". ")}. You are ${riding ? `on ${riding.name}` : "on the ground"}.`),
      ]),
      convoy(),
    ];
  }

  function points() {
    const levers = Object.entries(view?.yard?.points ?? {});
    const setters = levers.map(([id, { lie }]) => {
      const other = lie === "normal" ? "reverse" : "normal";
      return tool(desk, "set_points", id, { points: id, lie: other }, `Set ${id} ${other}`);
    });
    return Boolean(levers.length && view?.worksites?.vehicles.length) && stage("Points here", setters);
  }

  /** @param {TrackJob} job */
  function trains(job) {
    const drivers = setting.seats.filter(({ train }) => train);
    return drivers.map(({ id, train }) =>
      stage(`To ${train}`, [
        job.pilots_at && [tool(desk, "say", "pilot_calls_on", { to: id, phrase: "pilot_calls_on" }, "Come on slowly"), tool(desk, "say", "pilot_stops", { to: id, phrase: "pilot_stops" }, "Stop, stop, stop")],
        ["not_yet_clear", "all_clear"].map((phrase) => caller(desk, id, phrase)),
      ]),
    );
  }

  function draw() {
    if (!view?.track_job || !view.ground) return;
    const { track_job: job, ground } = view;
    const news = [...warnings(setting, view, job), ...ground.sightings.map((seen) => sightingWords(setting, seen))];
    render(
      container,
      h(
        "div",
        { class: "track-pane" },
        news.length > 0 && h("ul", { class: "track-notice", key: "news", "aria-label": "What you can see" }, news.map((words) => h("li", null, words))),
        group(job),
        handsignals(job),
        machines(job),
        points(),
        trains(job),
        ground.at !== null && [h("h3", { key: "go" }, "Go along the line"), goTo()],
      ),
    );
  }

  return {
    update(next) {
      const before = JSON.stringify(view?.track_job?.party.briefing);
      view = next;
      isBriefing &&= before === JSON.stringify(view.track_job?.party.briefing);
      draw();
    },
  };
}

/** @param {Setting} setting @param {TrackView} view @param {TrackJob} job */
function warnings(setting, { worksites }, job) {
  const dangers = { lifting: "The track is sinking, and a wheel is lifting.", packing: "The track is being packed." };
  return [
    ...job.obstructions.map(({ what, at }) => `The line is obstructed by ${what} at ${spot(at)}.`),
    ...(worksites?.vehicles ?? []).filter(({ id }) => id in job.broken_down).map(({ id, name }) => `${capital(name)} broke down at ${timeOfDay(setting, job.broken_down[id])}.`),
    ...job.party.called_by.map((train) => `${train} is ${job.party.all_clear.includes(train) ? "coming by, on your all clear" : "coming"}.`),
    ...job.piloting.map(({ train, crossing }) => `${train} is ${crossing.entered ? "on" : "short of"} the slow track. ${crossing.danger ? dangers[crossing.danger] : ""}`),
  ];
}
