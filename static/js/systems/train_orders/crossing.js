// What a crew has agreed with the other train's, what it has seen of that train, and its own consist.

import { h, s } from "../../console/dom.js";
import { timeOfDay } from "../../console/format.js";
import { tool } from "../../console/tokens/tool.js";
import { nameOf } from "../../console/words.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Desk, Setting} from "../../console/types.js" */
/** @import {Journey, Meeting, OrdersView} from "./types.js" */

/** @param {string} term @param {Child} words */
const fact = (term, words) => h("div", { key: term }, h("dt", null, term), h("dd", null, words));

/** @param {Desk} desk @param {OrdersView} view @param {Journey} journey */
export function drawCrossings(desk, { cab, yard }, journey) {
  const { meetings } = journey.crew;
  const inSight = (yard?.trains ?? []).map(({ number }) => number).filter((number) => number !== journey.movement);
  return [...new Set([...meetings.map(({ train }) => train), ...inSight])].map((train) => {
    const meeting = meetings.find((one) => one.train === train);
    const isHere = Boolean(cab?.location) && (meeting?.location ?? cab?.location) === cab?.location;
    const isUnsafe = isHere && journey.no_roll_by.includes(cab?.location ?? "");
    return h(
      "section",
      { class: "ta-cross", key: train, "aria-label": `Meeting ${train}` },
      h("h3", null, meeting ? `${train}, at ${nameOf(desk.setting, meeting.location)}` : train),
      meeting && h("dl", null, known(desk.setting, meeting)),
      isUnsafe && h("p", null, "There is nowhere safe to stand beside the line here."),
      isHere &&
        h(
          "div",
          { class: "tools" },
          tool(desk, "watch_roll_by", train, { train }, "Watch it roll by"),
          tool(desk, "check_end_marker", train, { train }, "Look at its rear"),
          tool(desk, "wave_in", train, { train }, "Handsignal it in"),
        ),
    );
  });
}

/** @param {Setting} setting @param {Meeting} meeting */
function known(setting, meeting) {
  const agreed = [meeting.first && `${meeting.first} enters first.`, meeting.admits_itself && "The second admits itself."].filter(Boolean).join(" ");
  const called = meeting.called_at === null ? null : `Called at ${timeOfDay(setting, meeting.called_at)}. No answer.`;
  const radio = meeting.heard ? agreed || "Its crew has been heard." : called;
  const defects = new Map(setting.phrases.roll_by_defect.blanks.find(({ name }) => name === "defect")?.options);
  const rollBy = meeting.rolled_by ? `Seen: ${defects.get(meeting.defect ?? "") ?? "no defect"}.` : "Standing by to watch.";
  return [
    radio && fact("Radio", `${radio}${meeting.admitted ? " You have been admitted." : ""}`),
    meeting.loco_seen && fact("Leading", h("span", { class: "ta-plate" }, meeting.loco_seen)),
    meeting.watching && fact("Roll-by", rollBy),
    meeting.marker !== "unchecked" && fact("Rear", rear(meeting.marker === "in_place")),
  ];
}

/** The end of a wagon, with the daytime marker on its coupler if it has one. @param {boolean} hasMarker */
function rear(hasMarker) {
  return s(
    "svg",
    { class: "ta-rear", viewBox: "0 0 64 56", role: "img", "aria-label": hasMarker ? "A white disc on the last vehicle" : "Nothing on the last vehicle" },
    s("path", { class: "ta-rear-under", d: "M14 42h6v11h-6zM44 42h6v11h-6zM4 53h56v2H4z" }),
    s("path", { class: "ta-rear-body", d: "M10 10q22-12 44 0v24l-4 8H14l-4-8z" }),
    s("path", { class: "ta-rear-ribs", d: "M16 9v33M22 7v35M16 16h6M16 24h6M16 32h6" }),
    s("rect", { class: "ta-rear-under", x: 28, y: 40, width: 8, height: 6 }),
    hasMarker && s("circle", { class: "ta-rear-disc", cx: 32, cy: 36, r: 7 }),
  );
}

/** @param {Desk} desk @param {Journey} journey */
export function drawOwnTrain(desk, journey) {
  const { crew } = journey;
  const { setting } = desk;
  /** @param {string[]} places */
  const names = (places) => [...new Set(places)].map((place) => nameOf(setting, place)).join(", ");
  return h(
    "section",
    { class: "ta-cross", key: "own", "aria-label": "Your train" },
    h("h3", null, `Your train, ${journey.movement}`),
    h(
      "dl",
      null,
      fact("Leading", [h("span", { class: "ta-plate" }, journey.loco), journey.is_alone && " Driver only"]),
      fact("Consist ends", journey.last_vehicle),
      crew.last_vehicle_seen && fact("Found last", crew.last_vehicle_seen),
      crew.walking_until !== null && fact("Examining", `Until about ${timeOfDay(setting, crew.walking_until)}.`),
      journey.shunts.length > 0 && fact("To shunt at", names(journey.shunts)),
      crew.permits.length > 0 && fact("May shunt at", names(crew.permits.map(({ location }) => location))),
    ),
    h("div", { class: "tools" }, h("button", { type: "button", class: "tool", "data-do": "walk_the_train", onclick: () => desk.act("walk_the_train") }, "Walk back and examine it")),
  );
}
