// The yard where a seat is on the ground: its diagram, its levers and the gear kept beside them.

import { find, h, render, s } from "../dom.js";
import { drawApparatus, drawGround, yardPlan } from "./diagram.js";
import { drawFrame, leversOf, otherLie } from "./levers.js";
import { watchSize, wayOf } from "./plan.js";
import { anyMoving, drawTrain, stockOf } from "./trains.js";

/** @import {Desk, Line, Panel, Setting, Values, View, Yard} from "../types.js" */
/** @import {Lever} from "./levers.js" */
/** @import {Plan} from "./plan.js" */

const AWAY = "Plan only: you are not on the ground";

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountYard(container, desk) {
  const { setting } = desk;
  const ownTrain = setting.seats.find((seat) => seat.id === setting.seat)?.train;
  const layers = ["ground", "trains", "apparatus"].map((name) => s("g", { class: `layer-${name}` }));
  render(
    container,
    h(
      "div",
      { class: "yard" },
      h("p", { class: "yard-people" }),
      h("div", { class: "yard-diagram" }, s("svg", { role: "group", "aria-label": "Yard diagram" }, layers)),
      h("div", { class: "lever-frame", role: "group", "aria-label": "Lever frame" }),
      h("div", { class: "yard-gear" }),
    ),
  );
  const part = (/** @type {string} */ name) => find(container, `.${name}`);
  const work = (/** @type {Lever} */ lever) => desk.act(lever.do, lever.values);

  /** @type {View | undefined} */
  let view;
  /** @type {Plan | undefined} */
  let plan;
  let size = { width: 400, height: 140 };
  let drawnAt = 0;

  function draw() {
    const place = view && placeToShow(setting.line, view);
    if (!view || !place) return;
    const { yard, picture } = view;
    const levers = yard ? leversOf(setting, yard) : [];
    plan = yardPlan(setting.line, place, size.width, size.height);
    render(part("yard-people"), h("b", null, place.name), " ", yard ? whoIsHere(setting, yard) : AWAY);
    render(part("layer-ground"), drawGround(plan, place, picture));
    render(part("layer-apparatus"), drawApparatus(plan, place, picture, levers, work));
    render(part("lever-frame"), drawFrame(levers, work));
    render(part("yard-gear"), yard && gear(desk, view, yard));
    drawTrains(view.now);
  }

  /** @param {number} now */
  function drawTrains(now) {
    if (!view || !plan) return;
    const [on, { picture }] = [plan, view];
    drawnAt = now;
    render(
      part("layer-trains"),
      picture.trains.map((train) => drawTrain(on, picture, train, now, { stock: stockOf(setting.trains, train.number), own: train.number === ownTrain })),
    );
  }

  watchSize(part("yard-diagram"), (width, height) => {
    size = { width, height };
    draw();
  });
  return {
    update(next) {
      view = next;
      draw();
    },
    frame(now) {
      if (view && !view.ending && now !== drawnAt && anyMoving(view.picture)) drawTrains(now);
    },
  };
}

/** Off the ground, a driver is shown the plan of the next place, from route knowledge. @param {Line} line @param {View} view */
function placeToShow(line, { yard, cab }) {
  const here = yard?.location ?? cab?.location;
  if (here || !cab) return here ? line.locations[here] : undefined;
  const way = wayOf(cab.direction);
  const ahead = Object.values(line.locations).filter(({ at }) => (at - cab.head) * way > 0);
  return ahead.sort((a, b) => (a.at - b.at) * way).at(0);
}

/** @param {Setting} setting @param {Yard} yard */
function whoIsHere(setting, yard) {
  const others = setting.seats
    .filter((seat) => yard.people.includes(seat.id) && seat.id !== setting.seat)
    .map((seat) => (seat.train ? `driver of ${seat.train}` : seat.role));
  const facts = [
    yard.attended ? "Attended" : "Unattended",
    others.length ? `also here: ${others.join(", ")}` : "nobody else here",
    !yard.frame_unlocked && "ground frame locked",
  ];
  return facts.filter(Boolean).join(" · ");
}

/** Clips, a bar for jammed points, blocking facilities and handsignals, as far as this seat's role has them. @param {Desk} desk @param {View} view @param {Yard} yard */
function gear(desk, view, yard) {
  const { line, actions } = desk.setting;
  /** @param {string} name @param {string} target @param {Values} values @param {string} words */
  const button = (name, target, values, words) =>
    name in actions &&
    h("button", { type: "button", class: "tool", "data-do": name, "data-target": target, onclick: () => desk.act(name, values) }, words);
  const sections = Object.values(line.sections).filter((section) => section.ends.includes(yard.location));
  const stopSignals = Object.keys(yard.signals).map((id) => line.signals[id]).filter((signal) => signal.designation !== "distant");
  return [
    Object.entries(yard.points).map(([points, { lie, clipped, jammed }]) => [
      button("clip_points", points, { points, on: !clipped }, `${clipped ? "Unclip" : "Clip"} ${points}`),
      jammed && button("set_points", points, { points, lie: otherLie(lie), by_hand: true }, `Move ${points} by hand`),
    ]),
    sections.map(({ id, name }) => {
      const blocked = view.orders?.blocked.includes(id);
      return button("block", id, { section: id, on: !blocked }, `${blocked ? "Lift blocking on" : "Block"} ${name}`);
    }),
    yard.trains.map(({ number, direction }) =>
      stopSignals
        .filter((signal) => signal.direction === direction)
        .map(({ id }) => button("handsignal", id, { signal: id, train: number }, `Handsignal ${number} past ${id}`)),
    ),
  ];
}
