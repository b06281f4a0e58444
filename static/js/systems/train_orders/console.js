// Train Order Working's panes: the controller's pad and register, and a holder's authorities.

import { arrange } from "../../console/layouts.js";
import { writtenElsewhere } from "../../console/radio/slip.js";
import { mountComposing } from "./composing.js";
import { dictation, mountHolding } from "./holding.js";
import { PHRASE } from "./pad.js";
import { mountRegister } from "./register.js";

/** @import {Pane} from "../../console/layouts.js" */
/** @import {Setting} from "../../console/types.js" */
/** @import {OrdersView} from "./types.js" */

const TITLE = "Train Authority";

writtenElsewhere.set(PHRASE, TITLE);

/** @param {Setting} setting @param {Pane[]} panes @returns {Pane[]} */
function forController(setting, panes) {
  const hasOtherTrains = setting.trains.some(({ working }) => working !== "train_orders");
  const kept = panes.filter(({ area }) => area !== "trains" || hasOtherTrains);
  /** @param {OrdersView} view */
  const watches = ({ order_desk: orders }) => orders?.register;
  /** @type {Pane[]} */
  const own = [
    { area: "train-authority", title: TITLE, tab: "Authority", mount: mountComposing },
    { area: "order-register", title: "Register", tab: "Trains", bay: "main", mount: mountRegister, watches },
  ];
  // The register and the list of places are read while the pad is written on.
  const placed = kept.map((pane) => (pane.area === "places" ? { ...pane, bay: /** @type {const} */ ("main"), tab: "Trains" } : pane));
  return placed.toSpliced(placed.findIndex(({ area }) => area === "graph") + 1, 0, ...own);
}

/** @param {Setting} setting */
function isHolder(setting) {
  const own = setting.seats.find(({ id }) => id === setting.seat)?.train;
  if (own) return setting.trains.some(({ number, working }) => number === own && working === "train_orders");
  return Boolean(setting.phrases[PHRASE]?.blanks.find(({ name }) => name === "machines")?.options.length);
}

arrange((setting, panes) => {
  if (!setting.sheets.train_authority_form?.offered) return panes;
  if (setting.role === "controller") return forController(setting, panes);
  if (!isHolder(setting)) return panes;
  /** @param {OrdersView} view */
  const watches = (view) => [dictation(view, setting.seat)?.status, view.journey?.crew.copies.length, view.journey?.crew.meetings];
  const after = panes.findIndex(({ area }) => area === "yard");
  return panes.toSpliced(Math.max(after, 0) + 1, 0, { area: "train-authority", title: TITLE, tab: "Authority", mount: mountHolding, watches });
});
