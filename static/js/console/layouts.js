// Which panels each seat has. console.css places them, and narrow screens show one tab at a time.

import { mountDiagram } from "../diagram/diagram.js";
import { mountGraph } from "../diagram/graph.js";
import { mountCab } from "./cab/cab.js";
import { mountEnquiry } from "./desk/enquiry.js";
import { mountOrders } from "./desk/orders.js";
import { mountPlaces } from "./desk/places.js";
import { mountSections } from "./desk/sections.js";
import { mountTrains } from "./desk/trains.js";
import { mountGround } from "./ground/ground.js";
import { mountLog } from "./log.js";
import { mountPapers } from "./papers/papers.js";
import { mountRadio } from "./radio/radio.js";
import { mountRegister } from "./tokens/register.js";
import { mountTokens } from "./tokens/tokens.js";
import { driverOf } from "./words.js";
import { mountYard } from "./yard/yard.js";

/** @import {Desk, DrillEvent, Panel, Role, Setting, View} from "./types.js" */

/**
 * @typedef {object} Pane
 * @property {string} area
 * @property {string} title
 * @property {string} tab
 * @property {"top" | "main" | "side"} [bay] where it goes on a wide screen, once a system has changed the usual panes
 * @property {(container: HTMLElement, desk: Desk) => Panel} mount
 * @property {(view: View) => unknown} [watches] its tab is flagged when this changes out of sight
 * @property {(event: DrillEvent) => boolean} [heeds] or when such an event alerts the seat
 * @property {string} [needs] the system without which it has nothing to show
 */
/** @typedef {(setting: Setting, panes: Pane[]) => Pane[]} Arranger */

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
    bay: "top",
    tab: "Cab",
    mount: mountCab,
    watches: ({ cab }) => [cab?.moving, cab?.ahead.map((sight) => [sight.id, sight.aspect])],
  },
  yard: {
    title: "Yard",
    bay: "main",
    tab: "Yard",
    mount: mountYard,
    watches: ({ yard }) => yard?.trains.map((train) => [train.number, train.moving, train.in_yard]),
  },
  tokens: {
    title: "Staffs and tickets",
    tab: "Tokens",
    needs: "staff_ticket",
    mount: mountTokens,
    watches: ({ tokens }) => [...(tokens?.staffs ?? []), ...(tokens?.tickets ?? [])].map((token) => [token.id, token.holder]),
  },
  register: { title: "Train Register Book", tab: "Register", needs: "staff_ticket", mount: mountRegister },
  orders: { title: "Authorities heard", tab: "Orders", needs: "staff_ticket", mount: mountOrders, watches: (view) => view.orders },
  line: { title: "The line, as reported", tab: "Trains", bay: "top", mount: mountLine },
  trains: { title: "Trains", tab: "Trains", mount: mountTrains, watches: (view) => view.control?.board.trains },
  graph: { title: "Train graph", tab: "Graph", bay: "main", mount: (container, desk) => mountGraph(container, desk.setting) },
  sections: { title: "Sections and staffs", tab: "Sections", needs: "staff_ticket", mount: mountSections, watches: (view) => view.staff_board },
  places: { title: "Places", tab: "Sections", mount: mountPlaces },
  enquiry: { title: "Block enquiry", tab: "Enquiry", needs: "signals", mount: mountEnquiry },
  ground: { title: "On foot", tab: "On foot", needs: "ground", mount: mountGround, watches: ({ ground }) => [ground?.at, ground?.sightings] },
  papers: { title: "Forms", tab: "Forms", mount: mountPapers, watches: ({ clipboard }) => [clipboard?.held.length, clipboard?.read.length] },
};

/** @type {Record<Role, (keyof typeof PANES)[]>} */
const LAYOUTS = {
  driver: ["cab", "yard", "tokens", "register", "radio", "log"],
  signaller: ["yard", "tokens", "register", "orders", "enquiry", "radio", "log"],
  controller: ["line", "trains", "graph", "sections", "places", "enquiry", "radio", "log"],
  operations_manager: ["line", "trains", "sections", "radio", "log"],
  handsignaller: ["yard", "radio", "log"],
  protection_officer: ["ground", "radio", "log"],
  shunter: ["yard", "ground", "radio", "log"],
};

/** @type {Arranger[]} */
const arrangers = [];

/** How a system adds, drops or reorders a seat's panes. It returns them as they are where it has no part. @param {Arranger} arranger */
export function arrange(arranger) {
  arrangers.push(arranger);
}

/** One of the panes above. @param {keyof typeof PANES} area @returns {Pane} */
export const usualPane = (area) => ({ area, ...PANES[area] });

/** @param {Setting} setting @returns {Pane[]} */
export function panesFor(setting) {
  const hasForms = Object.values(setting.sheets).some((sheet) => sheet.offered);
  const usual = [...LAYOUTS[setting.role].map(usualPane), ...(hasForms ? [usualPane("papers")] : [])]
    .filter(({ needs }) => !needs || setting.systems.includes(needs))
    // A signaller has too many panels for a tab each.
    .map((pane) => (setting.role === "signaller" && pane.area === "enquiry" ? { ...pane, tab: PANES.orders.tab } : pane));
  const panes = arrangers.reduce((sofar, arranger) => arranger(setting, sofar), usual);
  const last = ["radio", "log"];
  return panes.toSorted((a, b) => last.indexOf(a.area) - last.indexOf(b.area));
}

/** The stylesheet has a place for each of a role's usual panes. Any other set of them is put in bays. @param {Setting} setting @param {Pane[]} panes */
export function isUsual({ role }, panes) {
  const isPlaced = role !== "protection_officer" && role !== "shunter";
  return isPlaced && panes.map(({ area }) => area).join() === LAYOUTS[role].join();
}
