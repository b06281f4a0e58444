// A shunting locomotive's controls, the tags on its throttle, and the movement that has been called.

import { h, render } from "../../console/dom.js";
import { capital, metres } from "../../console/format.js";
import { callSign } from "../../console/words.js";
import { METRE, runOn, wayOf } from "../../console/yard/plan.js";
import { card, quickCall, roadName, said, securingTools, tags, wagonWords } from "./parts.js";

/** @import {Cab, Desk, Panel, Values} from "../../console/types.js" */
/** @import {Locomotive, ShuntCab, YardView} from "./types.js" */

const SPEEDS = [2, 5, 10, 15, 20];
const TOUCH = METRE / 2;

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountControls(container, desk) {
  const { setting } = desk;
  /** @type {YardView | undefined} */
  let view;
  let now = 0;
  /** Which of the stops on offer a speed is sent with. */
  let stopping = desk.mode === "guided" ? "half" : "none";

  /** @param {string} name @param {string} action @param {[string, Values, boolean][]} positions */
  function lever(name, action, positions) {
    const position = (/** @type {(typeof positions)[number]} */ [words, values, isSet]) =>
      h("button", { type: "button", key: words, "aria-pressed": isSet, "data-do": isSet ? null : action, "data-target": isSet ? null : values.to, onclick: () => isSet || desk.act(action, values) }, words);
    return h("div", { class: "cab-lever", role: "group", "aria-label": name }, h("span", null, name), h("div", null, positions.map(position)));
  }

  /** @param {Locomotive} locomotive */
  function levers({ brake, field_closed, reverser }) {
    return [
      lever("Independent brake", "independent_brake", [["Released", { on: false }, !brake], ["Full on", { on: true }, brake]]),
      lever("Generator field", "generator_field", [["Closed", { closed: true }, field_closed], ["Open", { closed: false }, !field_closed]]),
      lever("Reverser", "set_reverser", ["forward", "centre", "reverse", "out"].map((to) => [capital(to), { to }, reverser === to])),
    ];
  }

  /** @param {ShuntCab} plate @param {Cab} cab */
  function running({ locomotive: { move }, stops_at }, cab) {
    /** @type {Record<string, [string, number | null | undefined]>} */
    const stops = {
      half: ["Half way", move?.half],
      end: [move ? "As called" : "End of the road", move ? move.end + (move.aim === "couple" ? wayOf(move.direction) * TOUCH : 0) : stops_at],
    };
    const offered = Object.entries(stops).filter(([, [, at]]) => typeof at === "number");
    const at = stops[stopping]?.[1] ?? (stopping === "half" ? stops.end[1] : null);
    const chosen = offered.find(([, [, spot]]) => spot === at)?.[0] ?? "none";
    /** @param {number} kmh @param {number | null | undefined} spot */
    const drive = (kmh, spot) => desk.act("drive", { kmh, stop_at: kmh && typeof spot === "number" ? spot / 1_000_000 : null });
    /** @param {string} name @param {string} words @param {number | null | undefined} spot */
    const stop = (name, words, spot) => {
      const onclick = () => {
        stopping = name;
        draw();
        if (cab.set_kmh) drive(cab.set_kmh, spot);
      };
      return h("button", { type: "button", key: name, "aria-pressed": chosen === name && (!cab.set_kmh || cab.stop_at === (spot ?? null)), onclick }, words);
    };
    const speed = (/** @type {number} */ kmh) => h("button", { type: "button", "aria-pressed": cab.set_kmh === kmh, "data-do": "drive", "data-target": kmh, onclick: () => drive(kmh, at) }, kmh || "Stop");
    return [
      h("div", { class: "cab-lever", role: "group", "aria-label": "Stop at" }, h("span", null, "Stop at"), h("div", null, stop("none", "No stop", null), offered.map(([name, [words, spot]]) => stop(name, words, spot)))),
      h("div", { class: "cab-lever", role: "group", "aria-label": "Throttle, km/h" }, h("span", null, "Throttle, km/h"), h("div", null, [0, ...SPEEDS].map(speed))),
    ];
  }

  /** @param {ShuntCab} plate @param {Cab} cab @param {number} elapsed */
  function called({ locomotive: { move, side, admission, shunter } }, cab, elapsed) {
    const { head, kmh } = runOn(cab, elapsed);
    const speed = h("span", null, `${Math.round(kmh)} km/h${cab.propelling ? " · propelling: you cannot see the way" : ""}`);
    if (admission) return [h("b", null, `Admitted into ${roadName(setting, admission.road)}, at ${admission.kmh ?? "no stated"} km/h`), speed];
    if (!move || move.stopped) return [h("b", null, shunter ? "No movement is called" : "Not admitted"), speed];
    const lead = cab.direction === move.direction ? head : head - wayOf(cab.direction) * cab.length;
    const run = move.called - (move.end - lead) * wayOf(move.direction);
    const aim = move.aim ? `, to ${said(setting, "shunt_move", "aim", move.aim)}` : "";
    return [
      h("b", null, `${move.direction === side ? "Set back" : "Draw ahead"} for ${roadName(setting, move.road)}${aim}`),
      h("span", null, `Last call ${metres(move.called)}. Run since: ${metres(run)}.`),
      h("progress", { max: move.called || 1, value: Math.max(0, run), "aria-label": "Run since the last call" }),
      speed,
    ];
  }

  /** @param {Locomotive} locomotive */
  function people({ protecting, shunter }) {
    const asking = Object.entries(protecting).map(([seat, { work, given }]) => {
      const wanted = `three-step protection${work ? `, for ${said(setting, "request_three_step", "work", work)}` : ""}`;
      return card(callSign(setting, seat), given ? `Has ${wanted}.` : `Asks for ${wanted}.`, !given && quickCall(desk, seat, "three_step_given", {}, "Confirm it"));
    });
    return [asking, shunter && !asking.length && h("div", { class: "tools" }, quickCall(desk, shunter, "ask_shunter", {}, "Ask the shunter for instructions"))];
  }

  function draw() {
    const { shunt_cab: plate, cab } = view ?? {};
    if (!view || !plate || !cab) return;
    const { locomotive } = plate;
    render(
      container,
      h(
        "div",
        { class: "shunt-cab", "data-blind": cab.propelling, "data-inside": cab.road === "siding" },
        h("div", { class: "yard-cards" }, h("p", { class: "shunt-called" }, called(plate, cab, now - view.now)), levers(locomotive), running(plate, cab)),
        h(
          "div",
          { class: "yard-cards" },
          people(locomotive),
          card("On the throttle", !locomotive.tags.length && "No tags.", tags(desk, locomotive)),
          plate.wagons.map((wagon) => card(wagon.id, wagonWords(wagon), securingTools(desk, wagon))),
        ),
      ),
    );
  }

  return {
    update(next) {
      [view, now] = [next, next.now];
      draw();
    },
    frame(time) {
      if (!view?.cab?.moving || view.ending || Math.abs(time - now) < 200) return;
      now = time;
      draw();
    },
  };
}
