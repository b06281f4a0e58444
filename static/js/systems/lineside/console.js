// A driver gets the horn, and a note of the signs that have gone by. Everyone gets the signs drawn.

import { arrange } from "../../console/layouts.js";
import { mountSignsPassed } from "./passed.js";
import { withHorn } from "./horn.js";
import "./signs.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {DriversView} from "./types.js" */

/** @type {Pane} */
const SIGNS_PASSED = {
  area: "signs-passed",
  title: "Signs passed",
  tab: "Cab",
  mount: mountSignsPassed,
  watches: (view) => /** @type {DriversView} */ (view).route_notes?.traction,
};

arrange((setting, panes) => {
  if (setting.role !== "driver") return panes;
  const own = setting.seats.find(({ id }) => id === setting.seat)?.train;
  const isShunting = setting.trains.find(({ number }) => number === own)?.working === "yard";
  return [...panes.map((pane) => (pane.area === "cab" ? withHorn(pane) : pane)), ...(isShunting ? [] : [SIGNS_PASSED])];
});
