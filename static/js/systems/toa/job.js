// The job sheet, and the calls that an officer makes from it. They are all offered all the time.

import { h, render } from "../../console/dom.js";
import { capital, km, timeOfDay } from "../../console/format.js";
import { sightingWords } from "../../console/ground/ground.js";
import { callSign } from "../../console/words.js";
import { makeCalls } from "./calls.js";
import { recordIn } from "./record.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Desk, Panel, Role, Setting} from "../../console/types.js" */
/** @import {Job, ToaView} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountJob(container, desk) {
  const { setting } = desk;
  /** @type {ToaView | undefined} */
  let view;
  const call = makeCalls(desk, draw);
  const [manager, controller] = /** @type {Role[]} */ (["operations_manager", "controller"]).map((role) => setting.seats.find((seat) => seat.role === role)?.id);

  /** @param {string} title @param {Child} calls */
  const stage = (title, calls) => h("section", { class: "toa-stage", key: title, "aria-label": title }, h("h3", null, title), h("div", { class: "tools" }, calls));

  function draw() {
    if (!view?.job) return render(container, h("p", { class: "toa-job muted" }, "You have no job that needs a TOA."));
    const { job, ground } = view;
    const record = recordIn(view);
    const seen = ground?.sightings ?? [];
    return render(
      container,
      h(
        "div",
        { class: "toa-job" },
        jobSheet(setting, view, job),
        seen.length > 0 && h("ul", { class: "toa-seen", "aria-label": "Trains seen going by" }, seen.map((one) => h("li", null, sightingWords(setting, one)))),
        stage("Obtain", [
          call("request_toa", manager),
          job.twas.map(({ holder }) => call("propose_joint", holder)),
          call("confirm_joint", manager),
          setting.trains.length > 0 && call("train_passed", controller),
          call("repeat_toa", manager, { source: record && { label: "Read it from what I wrote", values: record.values } }),
          call("ask_blocking", controller),
        ]),
        stage("Extend or give back", [
          call("ask_extension", manager),
          call("track_restriction", controller),
          call("hand_back", manager),
          call("staff_replaced", manager),
        ]),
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

/** @param {Setting} setting @param {ToaView} view @param {Job} job */
function jobSheet(setting, view, job) {
  const { sites = [], vehicles = [] } = view.worksites ?? {};
  const places = [
    ...sites.map(({ lo, hi, road }) => `${km(lo, 3)} to ${km(hi, 3)}, ${setting.line.roads[road].name}`),
    ...vehicles.map(({ start, to }) => `${km(start, 3)}${to === null ? "" : ` to ${km(to, 3)}`}`),
  ];
  const written = recordIn(view)?.values;
  const expiry = written?.extended_to ?? written?.until;
  const rows = [
    ["Officer", setting.seats.find(({ id }) => id === setting.seat)?.name],
    ["Work", capital(job.work_words)],
    ["Where", places.join("\n")],
    ["Booked", `${timeOfDay(setting, 0)} to ${timeOfDay(setting, job.finishes)}`],
    ["Staff", job.takes_staff ? "Ask to take it" : "Not to be taken"],
    ["No clip fits", job.unclippable.map((points) => `${points} points`).join(", ")],
    ["TWA", job.twas.map(({ holder, stretch }) => `${km(stretch.lo)} to ${km(stretch.hi)}, ${callSign(setting, holder)}`).join("\n")],
    ["You wrote", expiry && `TOA ${written?.number ?? ""} until ${expiry}`],
  ];
  return h(
    "article",
    { class: "paper", "aria-label": "Job sheet" },
    h("header", null, h("h3", null, "Job sheet")),
    h("dl", null, rows.map(([label, words]) => words && h("div", null, h("dt", null, label), h("dd", null, String(words))))),
  );
}
