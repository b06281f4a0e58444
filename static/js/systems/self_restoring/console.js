// Anyone on the ground gets the points machines, on a line that has some.

import { s } from "../../console/dom.js";
import { arrange } from "../../console/layouts.js";
import { drawMarkersOf } from "../../diagram/art.js";
import { lamp, post } from "../lineside/signs.js";
import { motorsOf, mountMachines } from "./machines.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {PointsView} from "./types.js" */

/** @type {Pane} */
const MACHINES = {
  area: "machines",
  title: "Self-restoring points",
  tab: "Yard",
  bay: "main",
  mount: mountMachines,
  watches: (view) => /** @type {PointsView} */ (view).enclosures,
};

arrange((setting, panes) => {
  if (!motorsOf(setting).motors?.length || !("press_button" in setting.actions)) return panes;
  return [...panes, MACHINES];
});

/** Drawn a little out from the points, to stand clear of their target. @param {string} shows @param {number} side */
const light = (shows, side) => s("g", { transform: `translate(${side * 15} 0)` }, post(), lamp(shows));

drawMarkersOf("points_indicator", ({ shows, facing }) => light(shows, facing === "down" ? -1 : 1), { captioned: false });
drawMarkersOf("run_down_light", ({ shows, facing }) => light(shows, facing === "down" ? 1 : -1), { captioned: false });
