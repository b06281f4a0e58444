// Which panels each role has. console.css places each by its area, and narrow screens show one tab at a time.

import { mountDiagram } from "../diagram/diagram.js";
import { mountGraph } from "../diagram/graph.js";
import { mountCab } from "./cab/cab.js";
import { mountEnquiry } from "./desk/enquiry.js";
import { mountOrders } from "./desk/orders.js";
import { mountPlaces } from "./desk/places.js";
import { mountSections } from "./desk/sections.js";
import { mountTrains } from "./desk/trains.js";
import { mountLog } from "./log.js";
import { mountRadio } from "./radio/radio.js";
import { mountRegister } from "./tokens/register.js";
import { mountTokens } from "./tokens/tokens.js";
import { driverOf } from "./words.js";
import { mountYard } from "./yard/yard.js";

/** @import {Desk, DrillEvent, Panel, Role, View} from "./types.js" */

/**
 * @typedef {object} Pane
 * @property {string} area
 * @property {string} title
 * @property {string} tab
 * @property {(container: HTMLElement, desk: Desk) => Panel} mount
 * @property {(view: View) => unknown} [watches] its tab is flagged when this changes out of sight
 * @property {(event: DrillEvent) => boolean} [heeds] or when such an event alerts the seat
 */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
function mountLine(container, desk) {
  const diagram = mountDiagram(container, desk.setting, { onTrain: (train) => desk.call(driverOf(desk.setting, train)) });
  return { update: (view) => diagram.update(view.picture), frame: (now) => diagram.frame(now) };
}

/** @satisfies {Record<string, Omit<Pane, "area">>} */
const PANES = {
  radio: { title: "Radio", tab: "Radio", mount: mountRadio, heeds: (event) => Boolean(event.sender) },
  log: { title: "Log", tab: "Log", mount: mountLog, heeds: (event) => !event.sender },
  cab: {
    title: "Cab",
    tab: "Cab",
    mount: mountCab,
    watches: ({ cab }) => [cab?.moving, cab?.ahead.map((sight) => [sight.id, sight.aspect])],
  },
  yard: {
    title: "Yard",
    tab: "Yard",
    mount: mountYard,
    watches: ({ yard }) => yard?.trains.map((train) => [train.number, train.moving, train.in_yard]),
  },
  tokens: {
    title: "Staffs and tickets",
    tab: "Tokens",
    mount: mountTokens,
    watches: ({ tokens }) => [...(tokens?.staffs ?? []), ...(tokens?.tickets ?? [])].map((token) => [token.id, token.holder]),
  },
  register: { title: "Train Register Book", tab: "Register", mount: mountRegister },
  orders: { title: "Authorities heard", tab: "Orders", mount: mountOrders, watches: (view) => view.orders },
  line: { title: "The line, as reported", tab: "Trains", mount: mountLine },
  trains: { title: "Trains", tab: "Trains", mount: mountTrains, watches: (view) => view.control?.board.trains },
  graph: { title: "Train graph", tab: "Graph", mount: (container, desk) => mountGraph(container, desk.setting) },
  sections: { title: "Sections and staffs", tab: "Sections", mount: mountSections, watches: (view) => view.staff_board },
  places: { title: "Places", tab: "Sections", mount: mountPlaces },
  enquiry: { title: "Block enquiry", tab: "Enquiry", mount: mountEnquiry },
};

/** @type {Record<Role, (keyof typeof PANES)[]>} */
const LAYOUTS = {
  driver: ["cab", "yard", "tokens", "register", "radio", "log"],
  signaller: ["yard", "tokens", "register", "orders", "enquiry", "radio", "log"],
  controller: ["line", "trains", "graph", "sections", "places", "enquiry", "radio", "log"],
  operations_manager: ["line", "trains", "sections", "radio", "log"],
  handsignaller: ["yard", "radio", "log"],
};

/** @param {Role} role @returns {Pane[]} */
export function panesFor(role) {
  return LAYOUTS[role].map((area) => ({
    area,
    ...PANES[area],
    // A signaller has too many panels for a tab each.
    ...(role === "signaller" && area === "enquiry" ? { tab: PANES.orders.tab } : {}),
  }));
}
