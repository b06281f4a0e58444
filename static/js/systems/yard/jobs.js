// The work to be done, one's own details for asking for access, and what others have said they need.

import { h, render } from "../../console/dom.js";
import { capital, timeOfDay } from "../../console/format.js";
import { sightingWords } from "../../console/ground/ground.js";
import { callSign } from "../../console/words.js";
import { card, plainTool, roadName, said } from "./parts.js";

/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {Access, Job, OnTheGround, YardView} from "./types.js" */

/** @param {Setting} setting @param {Job} job */
function jobWords(setting, { do: task, vehicle, road, km, train }) {
  const where = `${roadName(setting, road)}, at ${km} km`;
  /** @type {Record<string, string>} */
  const words = {
    attach: `Attach ${vehicle}, and whatever is coupled to it`,
    detach: `Leave ${vehicle}, and all beyond it, with the far end on ${where}`,
    stand: `Stand with the coupling end on ${where}`,
    repair: `Repair ${vehicle}`,
    track_work: `Work on the track on ${where}`,
    look_out: `Keep a lookout for the work on ${vehicle}`,
    admit: `Bring ${train} into ${roadName(setting, road)}`,
  };
  return words[task];
}

/** @param {Setting} setting @param {Access} access */
export function accessWords(setting, { values, expires, report_at, cancelled, ended }) {
  const standing = cancelled ? "cancelled" : `until ${timeOfDay(setting, expires)}`;
  return `Number ${values.number}, ${ended ? "given up" : standing}${report_at === null ? "" : `. Report at ${timeOfDay(setting, report_at)}`}`;
}

/** @param {[string, import("../../console/dom.js").Child][]} rows */
export const facts = (rows) => h("dl", { class: "yard-facts" }, rows.map(([term, value]) => value && [h("dt", null, term), h("dd", null, value)]));

/** @param {Setting} setting @param {OnTheGround} ground */
function details(setting, { card: own, access, representatives, intentions }) {
  /** @type {[string, string][]} */
  const others = Object.entries(intentions).map(([seat, { roads }]) => [callSign(setting, seat), roads.length ? `Needs ${roads.map((road) => roadName(setting, road)).join(", ")}` : "Has asked for no road"]);
  return facts([
    ["Yard access", access ? accessWords(setting, access) : "None"],
    ["You work for", own && capital(own.operator)],
    ["The work", own && `${capital(said(setting, "request_yard_access", "purpose", own.purpose))}, ${own.hours} hours`],
    ["Your number", own?.phone],
    ["All-hours number", own?.emergency_phone],
    ["Representative", representatives.map((seat) => callSign(setting, seat)).join(", ")],
    ...others,
  ]);
}

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountJobs(container, desk) {
  const { setting } = desk;
  return {
    update(/** @type {YardView} */ { shunting, ground }) {
      if (!shunting) return;
      const { yard, facility } = shunting.scene;
      const seen = ground?.sightings.filter(({ train }) => !yard.locomotives[train]?.shunter) ?? [];
      const on = yard.attended_by !== setting.seat;
      const inCharge = on ? `${callSign(setting, yard.attended_by)} is in charge.` : "You are in charge.";
      render(
        container,
        h(
          "div",
          { class: "yard-cards" },
          h("ol", { class: "yard-jobs" }, shunting.jobs.map((job) => h("li", null, jobWords(setting, job), yard.jobs_done.includes(job.id) && [" ", h("span", { class: "badge badge-good" }, "Done")]))),
          details(setting, shunting),
          card(facility.name, yard.attended_by ? inCharge : "Unattended.", plainTool(desk, "attend_facility", { on }, on ? "Open the facility" : "Close the facility")),
          seen.length > 0 && card("Seen going by", seen.map((one) => sightingWords(setting, one)).join(" ")),
        ),
      );
    },
  };
}
