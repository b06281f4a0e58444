// Signalled territory: a track indicator diagram and its keys, in place of a lever frame.

import { s } from "../../console/dom.js";
import { arrange, usualPane } from "../../console/layouts.js";
import { drawMarkersOf } from "../../diagram/art.js";
import { mountIndicator } from "./indicator.js";
import { mountKeys } from "./keys.js";
import { mountPermits, mountTrackside } from "./trackside.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {Signalled} from "./types.js" */

/** @type {Pane} */
const INDICATOR = {
  area: "indicator",
  title: "Track indicator diagram",
  tab: "Diagram",
  bay: "top",
  mount: mountIndicator,
  watches: ({ picture }) => picture.occupied,
};
/** @type {Pane} */
const KEYS = { area: "keys", title: "Keys and blocking", tab: "Diagram", bay: "main", mount: mountKeys };
/** @type {Pane} */
const TRACKSIDE = {
  area: "trackside",
  title: "At your post",
  tab: "Post",
  bay: "main",
  mount: mountTrackside,
  watches: (/** @type {Signalled} */ { trackside }) => trackside,
};
/** @type {Pane} */
const PERMITS = { area: "permits", title: "Leave to pass at STOP", tab: "Cab", bay: "main", mount: mountPermits };

arrange(({ role }, panes) => {
  /** @param {string[]} areas */
  const without = (...areas) => panes.filter(({ area }) => !areas.includes(area));
  if (role === "signaller") return [INDICATOR, KEYS, ...without("yard")];
  if (role === "controller") return [INDICATOR, ...without("line", "trains", "places")];
  if (role === "handsignaller") return [TRACKSIDE, { ...usualPane("ground"), tab: "Post" }, { ...INDICATOR, title: "The line" }, KEYS, ...without("yard")];
  return role === "driver" ? [...panes, PERMITS] : panes;
});

drawMarkersOf("level_crossing", () => [
  s("path", { class: "crossing-road", d: "M0-12V14" }),
  s("path", { class: "art-post", d: "M0-12V-24" }),
  s("path", { class: "crossing-cross", d: "M-7-31 7-21M-7-21 7-31" }),
]);
