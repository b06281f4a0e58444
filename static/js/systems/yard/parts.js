// Pieces that the yard's panes share.

import { h } from "../../console/dom.js";
import { wordsFor } from "../../console/forms.js";
import { tool } from "../../console/tokens/tool.js";
import { callSign } from "../../console/words.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Desk, Setting, Values} from "../../console/types.js" */
/** @import {Locomotive, Wagon} from "./types.js" */

/** A thing, how it is, and what can be done to it. @param {string} name @param {Child} state @param {Child[]} tools */
export function card(name, state, ...tools) {
  return h("section", { class: "yard-card", key: name, "aria-label": name }, h("h3", null, name), h("p", null, state), h("div", { class: "tools" }, tools));
}

/** A button for an action that is about no one thing. @param {Desk} desk @param {string} name @param {Values} values @param {string} words */
export function plainTool({ act, setting }, name, values, words) {
  const onclick = (/** @type {MouseEvent} */ event) => event.detail < 2 && act(name, values);
  return name in setting.actions && h("button", { type: "button", class: "tool", key: words, "data-do": name, onclick }, words);
}

/** A call that goes out at a touch, with both parties named. @param {Desk} desk @param {string | null} to @param {string} phrase @param {Values} values @param {string} words */
export function quickCall({ act, setting }, to, phrase, values, words) {
  const onclick = (/** @type {MouseEvent} */ event) => event.detail < 2 && act("say", { to, phrase, values });
  return setting.phrases[phrase]?.can_say && h("button", { type: "button", class: "tool", key: `${phrase} ${to} ${values.work ?? values.by}`, "data-do": "say", "data-target": phrase, onclick }, words);
}

/** How one of a phrase's blanks is said. @param {Setting} setting @param {string} phrase @param {string} name @param {import("../../console/types.js").Value} value */
export function said({ phrases }, phrase, name, value) {
  const blank = phrases[phrase]?.blanks.find((one) => one.name === name);
  return blank ? wordsFor(blank, value) : String(value ?? "");
}

/** @param {Setting} setting @param {string | null} road */
export const roadName = ({ line }, road) => line.roads[road ?? ""]?.name?.replace(/^(?=[a-z])/, "the ") ?? "no road named";

/** @param {Wagon} wagon */
export function wagonWords({ handbrake, holds, chocked, has_air, hoses, askew, damaged, defect }) {
  const tested = holds === null ? "untested" : "holds";
  return [
    holds === false ? `Handbrake ${handbrake ? "on" : "off"}, does not hold` : `Handbrake ${handbrake ? `on, ${tested}` : "off"}`,
    chocked && "chocked",
    has_air ? !hoses && "hoses not joined" : "no air brake",
    askew && "coupler out of line",
    damaged && "damaged",
    defect && (defect === "air_brake" ? "air brake to be repaired" : "to be repaired"),
  ]
    .filter(Boolean)
    .join(" · ");
}

/** @param {Desk} desk @param {Wagon} wagon */
export function securingTools(desk, { id: vehicle, handbrake, chocked }) {
  return [
    tool(desk, "handbrake", vehicle, { vehicle, on: !handbrake }, handbrake ? "Release handbrake" : "Apply handbrake"),
    handbrake && tool(desk, "prove_handbrake", vehicle, { vehicle }, "Test it"),
    tool(desk, "chock", vehicle, { vehicle, on: !chocked }, chocked ? "Remove chocks" : "Chock"),
  ];
}

/** The tags on a throttle. Anyone can lift any of them. @param {Desk} desk @param {Locomotive} locomotive */
export function tags(desk, { train, tags: hung }) {
  const { setting } = desk;
  /** @param {string} whose */
  const tag = (whose) => {
    const owner = whose === setting.seat ? "Yours" : callSign(setting, whose);
    return h("div", { class: "safety-tag", key: whose }, h("b", null, "Work on train in progress"), owner, tool(desk, "lift_tag", whose, { train, whose }, "Take off", `the tag: ${owner}`));
  };
  return [hung.map(tag), !hung.includes(setting.seat) && tool(desk, "place_tag", train, { train }, "Hang your tag")];
}
