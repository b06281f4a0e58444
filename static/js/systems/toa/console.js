// The panes of a drill with a Track Occupancy Authority in it.

import { arrange, usualPane } from "../../console/layouts.js";
import { drawMarkersOf } from "../../diagram/art.js";
import { chargesPane } from "../worksites/charges.js";
import { itemArt } from "./art.js";
import { mountAuthorities } from "./authorities.js";
import { mountDictated } from "./dictated.js";
import { mountJob } from "./job.js";
import { mountSite } from "./site.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {ToaView} from "./types.js" */

for (const kind of /** @type {const} */ (["detonator", "flag", "light"])) drawMarkersOf(kind, () => itemArt(kind));

/** @type {Pane[]} */
const OFFICER = [
  { area: "job", title: "Job", tab: "Job", mount: mountJob, watches: ({ ground }) => ground?.sightings },
  { ...chargesPane, title: "Gangs and vehicles", tab: "Job" },
  { area: "site", title: "Site plan", tab: "Site", bay: "main", mount: mountSite, watches: (/** @type {ToaView} */ { ground, job }) => [ground?.at, job?.items.length] },
  { ...usualPane("tokens"), title: "Staff", tab: "Staff" },
];

/** @type {Pane} */
const AUTHORITIES = { area: "toas", title: "TOAs", tab: "TOA", mount: mountAuthorities, watches: (/** @type {ToaView} */ view) => view.toa_desk?.entries };

/** A phone has room for six tabs. @type {Record<string, string>} */
const DESK_TABS = { graph: "Trains", enquiry: "Sections" };

arrange((setting, usual) => {
  if (!setting.sheets.toa_form?.offered) return usual;
  const panes = usual.map((pane) => (pane.area === "papers" ? { ...pane, mount: mountDictated } : pane));
  if (setting.role === "protection_officer") return [...OFFICER, ...panes.filter(({ area }) => area !== "ground")];
  if (setting.role !== "controller" && setting.role !== "operations_manager") return panes;
  const graph = setting.role === "operations_manager" ? [usualPane("graph")] : [];
  return [AUTHORITIES, ...panes, ...graph].map((pane) => ({ ...pane, tab: DESK_TABS[pane.area] ?? pane.tab }));
});
