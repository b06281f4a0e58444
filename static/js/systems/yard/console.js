// In a yard drill, people on foot get the plan, a driver the controls and tags, and control its list of who is in.

import { arrange } from "../../console/layouts.js";
import "./art.js";
import { mountControls } from "./controls.js";
import { mountDesk } from "./desk.js";
import { mountJobs } from "./jobs.js";
import { mountPlan } from "./plan.js";
import { mountShunt } from "./shunt.js";
import { mountToHand } from "./to-hand.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {YardView} from "./types.js" */

/** @type {Pane[]} */
const ON_FOOT = [
  { area: "yard-plan", title: "Yard plan", tab: "Yard", bay: "top", mount: mountPlan },
  { area: "to-hand", title: "To hand", tab: "Yard", bay: "main", mount: mountToHand },
];

/** @type {Pane} */
const SHUNT = { area: "shunt", title: "Shunt", tab: "Shunt", mount: mountShunt };

/** @type {Pane} */
const JOBS = {
  area: "yard-jobs",
  title: "Job",
  tab: "Job",
  mount: mountJobs,
  watches: (/** @type {YardView} */ { shunting }) => [shunting?.scene.yard.jobs_done, shunting?.intentions],
};

/** @type {Pane} */
const CONTROLS = {
  area: "shunt-controls",
  title: "Controls and tags",
  tab: "Controls",
  bay: "main",
  mount: mountControls,
  watches: (/** @type {YardView} */ { shunt_cab: cab }) => [cab?.locomotive.tags, cab?.locomotive.protecting, cab?.locomotive.move?.end],
};

/** @type {Pane} */
const DESK = { area: "yard-access", title: "Yard access", tab: "Access", bay: "main", mount: mountDesk, watches: (/** @type {YardView} */ view) => view.yard_access?.unanswered };

/** The controls need the whole width. @param {Pane} pane @returns {Pane} */
const behindControls = (pane) => (pane.area === "papers" ? { ...pane, bay: "main" } : pane);

arrange((setting, panes) => {
  if (!setting.sheets.yard_access_form?.offered) return panes;
  const only = (/** @type {string[]} */ ...areas) => panes.filter(({ area }) => [...areas, "papers", "radio", "log"].includes(area));
  if (setting.role === "controller") return [DESK, ...only("line", "graph")];
  if (setting.role === "driver") {
    const own = setting.seats.find(({ id }) => id === setting.seat)?.train;
    return setting.trains.find(({ number }) => number === own)?.working === "yard" ? [CONTROLS, ...only("cab").map(behindControls)] : panes;
  }
  if (!("go_between" in setting.actions)) return panes;
  return [...ON_FOOT, JOBS, ...(setting.trains.length ? [SHUNT] : []), ...only()];
});
