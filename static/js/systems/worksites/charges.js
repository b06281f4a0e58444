// Workgroups and track vehicles: how each stands, and the words that send it on and call it off.

import { makeActionForm } from "../../console/action-form.js";
import { h, render } from "../../console/dom.js";
import { capital, km, timeOfDay } from "../../console/format.js";
import { tool } from "../../console/tokens/tool.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Pane} from "../../console/layouts.js" */
/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {Site, TrackVehicle, WorksitesView} from "./types.js" */

/** @type {Pane} */
export const chargesPane = {
  area: "charges",
  title: "Workgroups and vehicles",
  tab: "Work",
  mount: mountCharges,
  watches: (/** @type {WorksitesView} */ { worksites }) => [
    worksites?.sites.map(({ status, finished, certified, equipment }) => [status, finished, certified, equipment]),
    worksites?.vehicles.map(({ moving }) => moving),
  ],
};

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountCharges(container, desk) {
  /** @type {WorksitesView | undefined} */
  let view;
  /** @type {Map<string, ReturnType<typeof makeActionForm>>} */
  const journeys = new Map();

  /** @param {Site} site @param {number} now */
  function gang(site, now) {
    const { id, status } = site;
    const where = `${km(site.lo, 3)} to ${km(site.hi, 3)}, ${desk.setting.line.roads[site.road].name}`;
    return card(site, status !== "clear", where, [
      h("p", { role: "status" }, progress(desk.setting, site, now)),
      site.equipment && h("p", { class: "charge-warning" }, `${capital(site.equipment)} is lying on the line.`),
      h(
        "div",
        { class: "tools" },
        status === "clear" && tool(desk, "send_on", id, { site: id }, "Send on", site.name),
        status === "working" && tool(desk, "call_off", id, { site: id }, "Call off", site.name),
        site.equipment && tool(desk, "clear_equipment", id, { site: id }, "Have it lifted clear"),
      ),
    ]);
  }

  /** @param {TrackVehicle} vehicle */
  function machine(vehicle) {
    const { id, name, on_track, moving } = vehicle;
    const travel = journeys.get(id) ?? makeActionForm(desk, "travel", "Travel", draw);
    journeys.set(id, travel);
    const trip = vehicle.to === null ? `Working at ${km(vehicle.start, 3)}` : `${km(vehicle.start, 3)} to ${km(vehicle.to, 3)}`;
    return card(vehicle, on_track, `${trip}, at up to ${vehicle.max_kmh} km/h`, [
      h("p", { role: "status" }, moving ? "Travelling." : `${on_track ? "Standing" : "Beside the line"} at ${km(vehicle.at, 3)}.`),
      h(
        "div",
        { class: "tools" },
        !on_track && tool(desk, "put_on", id, { vehicle: id }, "Put on the track", name),
        moving && tool(desk, "stop_vehicle", id, { vehicle: id }, "Stop", name),
        on_track && !moving && tool(desk, "take_off", id, { vehicle: id }, "Take off the track", name),
      ),
      on_track && !moving && travel({ vehicle: id }),
    ]);
  }

  function draw() {
    if (!view?.worksites) return;
    const [{ sites, vehicles }, { now }] = [view.worksites, view];
    const cards = [...sites.map((site) => gang(site, now)), ...vehicles.map(machine)];
    render(container, cards.length ? h("ul", { class: "charges" }, cards) : h("p", { class: "charges muted" }, "Nobody is in your charge."));
  }

  return {
    update(next) {
      view = next;
      draw();
    },
  };
}

/** @param {{id: string, name: string}} charge @param {boolean} isOn @param {string} where @param {Child} rest */
function card({ id, name }, isOn, where, rest) {
  return h(
    "li",
    { class: isOn ? "charge is-on" : "charge", key: id, "data-charge": id },
    h("header", null, h("h3", null, capital(name)), h("span", { class: `badge badge-${isOn ? "caution" : "good"}` }, isOn ? "On the track" : "Clear")),
    h("p", { class: "muted" }, where),
    rest,
  );
}

/** @param {Setting} setting @param {Site} site @param {number} now */
function progress(setting, site, now) {
  if (site.status === "leaving") return "Coming off.";
  if (site.status === "working") return site.finished ? "Finished, and waiting for your word." : `Expects to finish at ${timeOfDay(setting, now + site.work_left)}.`;
  const left = `${Math.ceil(site.work_left / 60_000)} minutes' work to do.`;
  if (!site.started) return `Waiting, with ${left}`;
  const speed = site.restriction_kmh ? `no more than ${site.restriction_kmh} km/h` : "normal speed";
  return `${site.finished ? "Finished." : `Still has ${left}`} ${site.certified ? `Line certified for ${speed}.` : "Line not yet certified."}`;
}
