// The panes of a drill with work on track in it.

import { s } from "../../console/dom.js";
import { arrange } from "../../console/layouts.js";
import { drawMarkersOf, personArt } from "../../diagram/art.js";
import { chargesPane } from "../worksites/charges.js";
import { mountAhead } from "./ahead.js";
import { mountDesk } from "./desk.js";
import { mountForms, mountJob } from "./job.js";
import { mountPlan } from "./plan.js";
import { mountSite } from "./site.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {TrackView} from "./types.js" */

// The Addendum's pictures of handsignals are missing, so the word is shown and no gesture is invented.
drawMarkersOf("worksite_handsignal", ({ shows }) => [
  personArt(),
  s("rect", { class: `track-handsignal is-${shows}`, x: -24, y: -34, width: 48, height: 13, rx: 2 }),
  s("text", { class: "track-handsignal-word", y: -24 }, shows.toUpperCase()),
]);

/** @type {Pane[]} */
const OFFICER = [
  { area: "track-job", title: "The job", tab: "Job", mount: mountJob, watches: (/** @type {TrackView} */ view) => view.track_job?.held },
  { area: "track-plan", title: "The line here", tab: "Site", bay: "top", mount: mountPlan },
  {
    area: "track-site",
    title: "On site",
    tab: "Site",
    bay: "main",
    mount: mountSite,
    watches: (/** @type {TrackView} */ { track_job: job, ground }) => [job?.obstructions, job?.broken_down, job?.party.called_by, job?.piloting, ground?.sightings],
  },
  { ...chargesPane, tab: "Site" },
];

/** @type {Pane} */
const DESK = {
  area: "track-desk",
  title: "Track force",
  tab: "Work",
  bay: "main",
  mount: mountDesk,
  watches: (/** @type {TrackView} */ { track_desk: book }) => [book?.entries, book?.emergencies],
};

/** @type {Pane} */
const AHEAD = { area: "work-ahead", title: "Work ahead", tab: "Cab", mount: mountAhead, watches: (/** @type {TrackView} */ view) => view.work_ahead };

arrange((setting, usual) => {
  if (!setting.sheets.running_information_form?.offered) return usual;
  if (setting.role === "driver") return [...usual, AHEAD];
  const panes = usual.map((pane) => (pane.area === "papers" ? { ...pane, mount: mountForms } : pane));
  if (setting.role === "protection_officer") return [...OFFICER, ...panes.filter(({ area }) => area !== "ground" && area !== chargesPane.area)];
  // A phone has room for six tabs.
  return setting.role === "controller" ? [DESK, ...panes.map((pane) => (pane.area === "graph" ? { ...pane, tab: "Trains" } : pane))] : usual;
});
