// The track indicator diagram. Where a seat has the keys, its signals and points can be touched.

import { s } from "../../console/dom.js";
import { driverOf } from "../../console/words.js";
import { mountDiagram } from "../../diagram/diagram.js";
import { keyItem } from "../../diagram/key.js";
import { pathOf, signOf } from "../../diagram/scale.js";
import { at } from "../../diagram/symbols.js";

/** @import {Child} from "../../console/dom.js" */
/** @import {Desk, Panel, Picture} from "../../console/types.js" */
/** @import {Scale} from "../../diagram/scale.js" */
/** @import {SignalPanel, Signalled} from "./types.js" */

/**
 * @param {HTMLElement} container @param {Desk} desk
 * @param {(scale: Scale, picture: Picture) => Child} [more] another system's drawing, over this one
 * @returns {Panel}
 */
export function mountIndicator(container, desk, more) {
  /** @type {SignalPanel | undefined} */
  let panel;
  const diagram = mountDiagram(container, desk.setting, {
    onTrain: (train) => desk.call(driverOf(desk.setting, train)),
    key: [
      keyItem("Occupied", 22, s("path", { class: "dg-occupied", d: "M-10 0h20" })),
      keyItem("Blocked key", 16, s("rect", { class: "key-collar", x: -5, y: -5, width: 10, height: 10 })),
    ],
    overlay: (scale, picture) => [panel && [circuits(scale, panel), keys(scale, desk, panel)], more?.(scale, picture)],
  });
  return {
    /** @param {Signalled} view */
    update(view) {
      panel = view.signal_panel;
      diagram.update(view.picture);
    },
    frame: diagram.frame,
  };
}

/** @param {Scale} scale @param {SignalPanel} panel */
function circuits(scale, panel) {
  return panel.unindicated.map((n) => s("path", { class: "circuit-dark", d: pathOf(scale.along(panel.circuits[n])) }, s("title", null, "This track circuit shows nothing")));
}

/** The pane of keys gives the keyboard the same choices. @param {Scale} scale @param {Desk} desk @param {SignalPanel} panel */
function keys(scale, { act }, { works, keyed, blocked, reverse }) {
  const { signals, points, locations } = scale.line;
  /** @param {string} id @param {string} place @param {number} x @param {number} y @param {() => void} turn */
  const key = (id, place, x, y, turn) =>
    s(
      "g",
      { key: id, transform: at(x, y), "aria-hidden": true },
      blocked.includes(id) && s("rect", { class: "key-collar", x: -9, y: -9, width: 18, height: 18, rx: 2 }, s("title", null, `${id} is blocked`)),
      works.includes(place) && s("circle", { class: "key-touch", r: 11, "data-key": id, onclick: turn }, s("title", null, `Work ${id}`)),
    );
  return [
    Object.values(signals)
      .filter(({ designation }) => designation !== "automatic" && designation !== "distant")
      .map(({ id, location, road, at: spot, direction }) => {
        const [[x, y], way] = [scale.spot(road, spot), signOf(direction)];
        return key(id, location, x - 6 * way, y - 15 * way, () => act("key_signal", { signal: id, clear: !keyed.includes(id) }));
      }),
    Object.values(points)
      .filter(({ location }) => locations[location].is_station)
      .map(({ id, location, through, at: spot }) =>
        key(id, location, ...scale.spot(through, spot), () => act("key_points", { points: id, lie: reverse.includes(id) ? "normal" : "reverse" })),
      ),
  ];
}
