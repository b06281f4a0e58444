// Pilot staff working: the controller's plan, everyone's book, the staffs and the signs.

import { arrange } from "../../console/layouts.js";
import { mountBook } from "./book.js";
import { mountPlanner } from "./planner.js";
import { mountRack } from "./rack.js";
import { mountSigns } from "./signs.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {Piloted} from "./types.js" */

/** @type {Pane} */
const BOOK = { area: "working", title: "The working", tab: "Working", mount: mountBook, watches: (/** @type {Piloted} */ { pilot_book }) => [pilot_book?.status, pilot_book?.moves] };
/** @type {Pane} */
const RACK = { area: "staffs", title: "Pilot staffs", tab: "Staffs", mount: mountRack, watches: (/** @type {Piloted} */ { pilot_staffs }) => pilot_staffs?.staffs };
/** @type {Pane} */
const SIGNS = { area: "signs", title: "Signs", tab: "Signs", bay: "main", mount: mountSigns };

arrange(({ role }, panes) => {
  if (role === "controller") {
    return panes.map((pane) => (pane.area === "indicator" ? { ...pane, mount: mountPlanner } : pane)).toSpliced(1, 0, { ...BOOK, bay: "main" });
  }
  if (role === "driver") return panes.toSpliced(1, 0, { ...RACK, bay: "main" });
  if (role === "signaller") return panes.toSpliced(2, 0, RACK, BOOK);
  if (role === "handsignaller") return panes.toSpliced(2, 0, SIGNS, { ...RACK, tab: "Forms" }, { ...BOOK, tab: "Diagram" });
  return [{ ...BOOK, bay: "main" }, ...panes];
});
