// Whatever is within reach of someone on foot, and the way to everything else.

import { makeActionForm } from "../../console/action-form.js";
import { h, render } from "../../console/dom.js";
import { capital, metres, timeOfDay } from "../../console/format.js";
import { whereabouts } from "../../console/ground/ground.js";
import { tool } from "../../console/tokens/tool.js";
import { callSign } from "../../console/words.js";
import { card, plainTool, roadName, securingTools, tags, wagonWords } from "./parts.js";
import { cabOf, landmarks, mark } from "./scene.js";

/** @import {Desk, Direction, Panel} from "../../console/types.js" */
/** @import {Between, Crossing, Gear, OnTheGround, Scene, YardView} from "./types.js" */
/** @typedef {(lo: number, hi?: number) => boolean} IsNear */

/** @type {Direction[]} */
const ENDS = ["up", "down"];
const BETWEEN = { couple_vehicles: "Couple", connect_air: "Join the air", uncouple_vehicles: "Uncouple", open_brake_pipe: "Open the brake pipe", align_coupler: "Align the coupler", repair_vehicle: "Start the repair" };

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountToHand(container, desk) {
  const { setting } = desk;
  /** @type {YardView | undefined} */
  let view;
  const goTo = makeActionForm(desk, "go", "Walk", draw);

  function draw() {
    const { shunting, ground } = view ?? {};
    if (!view || !shunting || !ground) return;
    const { at } = ground;
    const body = at === null ? h("p", { class: "whereabouts", role: "status" }, whereabouts(setting, ground)) : [withinReach(desk, view, shunting, at), destinations(desk, shunting, at), goTo()];
    render(container, h("div", { class: "yard-cards" }, body));
  }

  return {
    update(next) {
      view = next;
      draw();
    },
  };
}

/** @param {Desk} desk @param {YardView} view @param {OnTheGround} ground @param {number} at */
function withinReach(desk, view, { scene, reach, end_markers }, at) {
  const { line, seat } = desk.setting;
  const { yard } = scene;
  /** @type {IsNear} */
  const isNear = (lo, hi = lo) => lo - reach <= at && at <= hi + reach;
  const locomotives = Object.values(yard.locomotives).filter((one) => isNear(cabOf(scene, one)));
  const wagons = Object.keys(yard.wagons).filter((id) => isNear(...scene.extents[id]));
  return [
    yard.between[seat] && between(desk, scene, yard.between[seat]),
    wagons.toSorted((a, b) => scene.extents[a][0] - scene.extents[b][0]).map((id) => wagon(desk, scene, id, isNear)),
    Object.keys(scene.lies).map((id) => isNear(line.points[id].at) && points(desk, scene, id, Boolean(view.yard?.points[id]?.jammed))),
    Object.values(yard.gear).map((one) => isNear(one.at) && gear(desk, one)),
    Object.entries(scene.aspects).map(([signal, aspect]) => {
      const pull = !view.yard?.signals[signal]?.pulled;
      return isNear(line.signals[signal].at) && card(`Signal ${signal}`, aspect.toUpperCase(), tool(desk, "work_shunt_signal", signal, { signal, pull }, pull ? "Clear it" : "Put it back"));
    }),
    Object.values(yard.crossings).map((one) => isNear(one.at) && crossing(desk, one)),
    locomotives.map((one) => (one.shunter ? card(`Cab of ${one.train}`, one.tags.length ? "On the throttle:" : "No tags on the throttle.", tags(desk, one)) : card(`Rear of ${one.train}`, end_markers.includes(one.train) ? "It has its end marker." : "It has no end marker."))),
    track(desk, scene, at, isNear),
  ];
}

/** @param {Desk} desk @param {Scene} scene @param {Between} place */
function between(desk, { yard }, { vehicle, end, repair_ends }) {
  const rake = Object.values(yard.rakes).find(({ wagons }) => wagons.includes(vehicle));
  const pipe = rake ? ` It is detached, with its brake pipe ${rake.pipe_open ? "open" : "shut"}.` : " It is coupled to a locomotive.";
  const state = `At the ${capital(end)} end of ${vehicle}.${repair_ends ? ` The work will be done at ${timeOfDay(desk.setting, repair_ends)}.` : pipe}`;
  const tools = Object.entries({ ...BETWEEN, step_clear: "Step clear" }).map(([name, words]) => plainTool(desk, name, {}, words));
  return h("div", { class: "is-between" }, card("You are between the vehicles", state, tools));
}

/** @param {Desk} desk @param {Scene} scene @param {string} vehicle @param {IsNear} isNear */
function wagon(desk, { yard, extents }, vehicle, isNear) {
  const rake = Object.values(yard.rakes).find(({ wagons }) => wagons.includes(vehicle));
  const ends = ENDS.filter((_, index) => isNear(extents[vehicle][index]));
  const outer = ends.filter((end) => rake?.wagons.at(end === "up" ? 0 : -1) === vehicle);
  return card(
    vehicle,
    [wagonWords(yard.wagons[vehicle]), rake ? ` · detached, pipe ${rake.pipe_open ? "open" : "shut"}` : " · attached"],
    securingTools(desk, yard.wagons[vehicle]),
    !yard.between[desk.setting.seat] && ends.map((end) => tool(desk, "go_between", vehicle, { vehicle, end }, `Go in at the ${capital(end)} end`)),
    outer.map((end) => {
      const on = !rake?.flags.includes(end);
      return tool(desk, "red_flag", vehicle, { vehicle, end, on }, `${on ? "Flag" : "Unflag"} the ${capital(end)} end`);
    }),
  );
}

/** @param {Desk} desk @param {Scene} scene @param {string} id @param {boolean} isJammed */
function points(desk, { lies, locked }, id, isJammed) {
  const { through, branch } = desk.setting.line.points[id];
  const [now, other] = (lies[id] === "normal" ? [through, branch] : [branch, through]).map((road) => roadName(desk.setting, road));
  const isLocked = locked.includes(id);
  return card(
    `${id} points`,
    `${capital(lies[id])}: set for ${now}${isLocked ? " · locked" : ""}`,
    tool(desk, "set_points", id, { points: id, lie: lies[id] === "normal" ? "reverse" : "normal", by_hand: isJammed }, `${isJammed ? "Bar over" : "Set"} for ${other}`),
    tool(desk, "clip_points", id, { points: id, on: !isLocked }, isLocked ? "Unlock" : "Lock"),
  );
}

/** @param {Desk} desk @param {Gear} one */
function gear(desk, { id, kind, what, state, locked }) {
  const name = capital(what.replace(/^the /, ""));
  if (kind === "derail") {
    const throwIt = tool(desk, "set_derail", id, { derail: id, on: state === "off" }, state === "on" ? "Throw it off" : "Put it on");
    return card(name, `${capital(state)} the rail${locked ? " · locked" : ""}`, throwIt, tool(desk, "lock_derail", id, { derail: id, on: !locked }, locked ? "Unlock" : "Lock"));
  }
  const ways = Object.entries({ open: "Swing it open", latched: "Open and latch it", shut: "Shut it" }).filter(([to]) => to !== state);
  return card(name, state === "latched" ? "Open, and latched back" : capital(state), ways.map(([to, words]) => tool(desk, "set_gate", to, { gate: id, to }, words)));
}

/** @param {Desk} desk @param {Crossing} one */
function crossing(desk, { id, name, has_warning, warning_since, held_by, traffic }) {
  const { setting } = desk;
  const isHolding = held_by === setting.seat;
  const lights = warning_since === null ? "Warning off" : `Warning since ${timeOfDay(setting, warning_since, { seconds: true })}`;
  return card(
    name,
    [has_warning ? lights : "No warning equipment", traffic === "stopped" ? " · traffic stopped" : " · traffic still moving", held_by && ` · held by ${isHolding ? "you" : callSign(setting, held_by)}`],
    has_warning && tool(desk, "work_crossing_warning", id, { crossing: id, on: warning_since === null }, warning_since === null ? "Start the warning" : "Cancel the warning"),
    tool(desk, "hold_traffic", id, { crossing: id, on: !isHolding }, isHolding ? "Wave the traffic on" : "Stop the traffic"),
  );
}

/** For someone who can put a gang on the track. @param {Desk} desk @param {Scene} scene @param {number} at @param {IsNear} isNear */
function track(desk, { facility, yard }, at, isNear) {
  const { setting } = desk;
  const gang = yard.track_work[setting.seat];
  const signed = (/** @type {string} */ road) => Object.values(yard.signs).some((sign) => sign.road === road && isNear(sign.at));
  const beside = facility.roads.filter((road) => setting.line.roads[road].lo < at && at < setting.line.roads[road].hi);
  return [
    gang && card("Your gang", `At work on ${roadName(setting, gang.road)}.`, plainTool(desk, "stop_yard_work", {}, "Take the gang off")),
    facility.roads
      .filter((road) => signed(road) || (beside.includes(road) && "start_yard_work" in setting.actions))
      .map((road) =>
        card(
          capital(setting.line.roads[road].name ?? road),
          signed(road) && "A stop sign stands here.",
          tool(desk, "erect_stop_sign", road, { road }, "Stand a stop sign"),
          signed(road) && tool(desk, "remove_stop_sign", road, { road }, "Take the sign away"),
          !gang && tool(desk, "start_yard_work", road, { road }, "Put the gang on here"),
        ),
      ),
  ];
}

/** @param {Desk} desk @param {OnTheGround} ground @param {number} own */
function destinations(desk, ground, own) {
  const places = landmarks(desk.setting.line, ground).map((one) => ({ ...one, spot: Math.min(Math.max(own, one.at), one.hi ?? one.at) }));
  /** @param {number} spot */
  const go = (spot) => {
    mark.set(null);
    desk.act("go", { km: spot / 1_000_000 });
  };
  return h(
    "div",
    { class: "yard-places", role: "group", "aria-labelledby": "yard-places" },
    h("h3", { id: "yard-places" }, "Walk to"),
    places
      .filter(({ spot }) => spot !== own)
      .map(({ id, name, spot }) =>
        h("button", { type: "button", class: "tool", key: id, "data-do": "go", "data-target": spot / 1_000_000, onclick: () => go(spot) }, name, " ", h("small", null, spot < own ? `← ${metres(own - spot)}` : `${metres(spot - own)} →`)),
      ),
  );
}
