// A row for each key of the panel: what it shows, and what can be done with it.

import { h, render } from "../../console/dom.js";
import { tool } from "../../console/tokens/tool.js";
import { postOf } from "../../console/words.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Desk, Location, Panel, Yard} from "../../console/types.js" */
/** @import {SignalPanel, Signalled} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountKeys(container, desk) {
  const { line } = desk.setting;
  return {
    /** @param {Signalled} view */
    update({ signal_panel: panel, yard }) {
      const places = (panel?.works ?? []).map((id) => line.locations[id]);
      render(
        container,
        h(
          "div",
          { class: "panel-keys" },
          panel && places.map((place) => h("section", { key: place.id }, h("h3", null, place.name), h("ul", null, keysAt(desk, panel, place, yard)))),
          !places.length && h("p", { class: "muted" }, "You work no panel."),
          yard && !panel?.works.includes(yard.location) && onTheGround(desk, yard),
          panel && box(desk, panel),
        ),
      );
    },
  };
}

/** @param {string} id @param {string} name @param {string} state @param {(string | false)[]} notes @param {Child[]} tools */
function row(id, name, state, notes, ...tools) {
  return h(
    "li",
    { key: id, "data-key": id },
    h("span", null, h("b", null, id), " ", h("small", null, name)),
    h("span", { class: "key-state", "data-state": state }, state, notes.map((note) => note && h("em", null, ` ${note}`))),
    h("span", { class: "tools" }, tools),
  );
}

/** @param {Desk} desk @param {SignalPanel} panel @param {Location} place @param {Yard | undefined} yard */
function keysAt(desk, panel, place, yard) {
  const { line } = desk.setting;
  /** @param {string} key */
  const blocking = (key) => tool(desk, "block_key", key, { key, on: !panel.blocked.includes(key) }, panel.blocked.includes(key) ? "Unblock" : "Block", key);
  const isBlocked = (/** @type {string} */ key) => panel.blocked.includes(key) && "blocked";
  if (!place.is_station) {
    const released = panel.released.includes(place.id);
    const turn = tool(desk, "turn_release", place.id, { siding: place.id, released: !released }, released ? "Restore" : "Release", place.name);
    return row(place.code, "Releasing switch", released ? "REVERSE" : "NORMAL", [isBlocked(place.id)], turn, blocking(place.id));
  }
  const signals = Object.values(line.signals).filter(({ location, designation }) => location === place.id && designation !== "automatic" && designation !== "distant");
  return [
    signals.map(({ id, name }) => {
      const [keyed, cleared] = [panel.keyed.includes(id), panel.cleared.includes(id)];
      const notes = [keyed && !cleared && "key turned", panel.locked.includes(id) && "half-staff out", isBlocked(id)];
      return row(id, name, cleared ? "PROCEED" : "STOP", notes, tool(desk, "key_signal", id, { signal: id, clear: !keyed }, keyed ? "Put back" : "Clear", id), blocking(id));
    }),
    Object.values(line.points)
      .filter(({ location }) => location === place.id)
      .map(({ id, name }) => {
        const lie = panel.reverse.includes(id) ? "normal" : "reverse";
        const notes = [panel.clipped.includes(id) && "clipped", panel.jammed.includes(id) && "failed", isBlocked(id)];
        const turn = tool(desk, "key_points", id, { points: id, lie }, `Set ${lie}`, id);
        return row(id, name, lie === "normal" ? "REVERSE" : "NORMAL", notes, turn, blocking(id), yard?.points[id] && byHand(desk, id, yard, false));
      }),
  ];
}

/** @param {Desk} desk @param {string} points @param {Yard} yard @param {boolean} hasNoKey */
function byHand(desk, points, yard, hasNoKey) {
  const { lie, clipped, jammed } = yard.points[points];
  const other = lie === "normal" ? "reverse" : "normal";
  return [
    tool(desk, "clip_points", points, { points, on: !clipped }, clipped ? "Unclip" : "Clip", points),
    (jammed || hasNoKey) && tool(desk, "set_points", points, { points, lie: other, by_hand: jammed }, `Set ${other} by hand`, points),
  ];
}

/** @param {Desk} desk @param {Yard} yard */
function onTheGround(desk, yard) {
  const { line } = desk.setting;
  const rows = Object.entries(yard.points).map(([id, { lie, clipped }]) => row(id, line.points[id].name, lie.toUpperCase(), [clipped && "clipped"], byHand(desk, id, yard, true)));
  return rows.length > 0 && h("section", null, h("h3", null, `On the ground at ${line.locations[yard.location].name}`), h("ul", null, rows));
}

/** @param {Desk} desk @param {SignalPanel} panel */
function box(desk, panel) {
  const out = panel.switched_out.includes(postOf(desk.setting) ?? "");
  return h("div", { class: "tools" }, tool(desk, "switch_box", String(!out), { out: !out }, `Switch the box ${out ? "in" : "out"}`));
}
