// The driver's cab: the line ahead, the speedometer, the controls and the card.

import { find, h, render, s } from "../dom.js";
import { metres } from "../format.js";
import { METRE, runOn, watchSize } from "../yard/plan.js";
import { anyMoving } from "../yard/trains.js";
import { drawCard } from "./card.js";
import { drawCrewWork, drawLocations, drawNotches, drawPlaces, exactKm } from "./controls.js";
import { distanceTo, placesAhead } from "./places.js";
import { SLIDE, drawCountry, drawLineside, drawRunning, sceneAt } from "./scene.js";
import { drawSpeedometer } from "./speedometer.js";
import { Throttle } from "./throttle.js";

/** @import {Cab, Desk, Panel, View} from "../types.js" */
/** @import {Place} from "./places.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountCab(container, desk) {
  const { setting } = desk;
  const { line } = setting;
  const throttle = new Throttle(desk, draw);
  render(container, skeleton(typedStop, () => throttle.setStop(null)));
  const part = (/** @type {string} */ name) => find(container, `.${name}`);

  /** @type {View | undefined} */
  let view;
  /** @type {Place | undefined} The last place picked, which gives the stop its name. */
  let picked;
  /** @type {string | undefined} The location that the driver has turned the strip to. */
  let turnedTo;
  /** @type {number | null} Where the head was when the lineside was last drawn. */
  let anchor = null;
  let size = { width: 700, height: 170 };
  let now = 0;

  /** @param {Place} place @returns {boolean} whether it lies ahead */
  function choose(place) {
    const cab = view?.cab;
    const ahead = Boolean(view && cab && distanceTo({ ...cab, ...runOn(cab, now - view.now) }, place.at) > 0);
    part("stop-fault").textContent = ahead ? "" : `${exactKm(place.at)} is not ahead of you.`;
    if (ahead) {
      picked = place;
      throttle.setStop(place.at);
    }
    return ahead;
  }

  /** @param {SubmitEvent} event */
  function typedStop(event) {
    event.preventDefault();
    const form = /** @type {HTMLFormElement} */ (event.currentTarget);
    const { valueAsNumber } = /** @type {HTMLInputElement} */ (find(form, "input"));
    if (choose({ at: Math.round(valueAsNumber * 1_000_000), name: "" })) form.reset();
  }

  function draw() {
    const cab = view?.cab;
    if (!view || !cab) return;
    const groups = placesAhead(line, cab);
    const open = groups.find(({ location }) => location.id === turnedTo) ?? groups.at(0);
    const turnTo = (/** @type {string} */ id) => {
      turnedTo = id;
      draw();
      part("stop-places").scrollLeft = 0;
    };
    render(part("stop-locations"), drawLocations(groups, open?.location, turnTo));
    render(part("stop-places"), drawPlaces(cab, open?.places ?? [], throttle.stop, choose));
    render(part("cab-desk"), drawNotches(line, cab, throttle));
    render(part("cab-card"), drawCard(setting, cab));
    render(part("cab-crew"), drawCrewWork(desk, cab, Boolean(view.yard)));
    part("stop-clear").hidden = throttle.stop === null;
    part("stop-set").classList.toggle("stop-unset", throttle.stop === null);
    anchor = null;
    drawMotion(view, cab);
  }

  /** @param {View} from @param {Cab} cab */
  function drawMotion({ now: then, picture }, cab) {
    const { head, kmh } = runOn(cab, now - then);
    const afresh = anchor === null;
    const scene = sceneAt(line, cab, head, size);
    if (anchor === null || Math.abs(head - anchor) > SLIDE) {
      anchor = head;
      render(part("layer-lineside"), drawLineside(scene, cab, picture, choose));
    }
    part("layer-lineside").setAttribute("transform", `translate(${(anchor - head) * scene.scale} 0)`);
    const speed = kmh / 3.6;
    const stopping = speed * setting.reaction + (speed ** 2 / (2 * cab.braking)) * METRE;
    const { stop } = throttle;
    render(part("layer-country"), drawCountry(scene));
    render(part("layer-running"), drawRunning(scene, cab, picture, { now, head, stopping, stop, timetable: setting.trains }));
    if (afresh || cab.acceleration) render(part("cab-dial"), drawSpeedometer(cab, kmh));
    render(
      part("cab-readings"),
      reading("Limit", `${cab.limit_kmh} km/h`),
      reading("Stops in", metres(stopping), "reading-stopping"),
      reading("Front at", (head / 1_000_000).toFixed(3)),
    );
    render(part("stop-words"), stopWords({ ...cab, head }, stop, picked?.at === stop ? picked.name : ""));
  }

  watchSize(part("cab-scene"), (width, height) => {
    size = { width, height };
    draw();
  });
  return {
    update(next) {
      if (next.cab?.direction !== view?.cab?.direction) turnedTo = undefined;
      if (next.cab?.moving !== view?.cab?.moving) part("stop-fault").textContent = "";
      view = next;
      now = next.now;
      if (next.cab) throttle.follow(next.cab);
      draw();
    },
    frame(time) {
      if (!view?.cab || view.ending || time === now || !anyMoving(view.picture)) return;
      now = time;
      drawMotion(view, view.cab);
    },
  };
}

/** @param {string} term @param {string} value @param {string} [name] */
function reading(term, value, name) {
  return h("div", { class: name }, h("dt", null, term), h("dd", null, value));
}

/** @param {Cab} cab @param {number | null} stop @param {string} name */
function stopWords(cab, stop, name) {
  if (stop === null) return [h("b", null, "No stop set."), cab.moving ? " The train runs on until you brake." : " Choose a place, then a speed."];
  const left = distanceTo(cab, stop);
  return [h("b", null, `Stop: ${name || exactKm(stop)}`), left < -METRE ? ` ${metres(-left)} behind` : ` in ${metres(left)}`];
}

/** @param {(event: SubmitEvent) => void} onsubmit @param {() => void} clearStop */
function skeleton(onsubmit, clearStop) {
  return h(
    "div",
    { class: "cab" },
    h(
      "div",
      { class: "cab-scene" },
      s(
        "svg",
        { role: "group", "aria-label": "The line ahead" },
        s("g", { class: "layer-country" }),
        s("g", { class: "layer-lineside" }),
        s("g", { class: "layer-running", "aria-hidden": true }),
      ),
      h("p", { class: "stop-fault", role: "alert" }),
    ),
    h("div", { class: "cab-gauges" }, h("div", { class: "cab-dial" }), h("dl", { class: "cab-readings" })),
    h(
      "div",
      { class: "cab-stops", role: "group", "aria-label": "Stopping place" },
      h("div", { class: "stop-locations", role: "group", "aria-label": "Places to stop at" }),
      h(
        "form",
        { class: "stop-typed", onsubmit },
        h("input", { type: "number", inputmode: "decimal", step: "any", min: 0, max: 5000, required: true, placeholder: "km", "aria-label": "Stop at kilometre" }),
        h("button", { class: "tool" }, "Set stop"),
      ),
      h("div", { class: "stop-places" }),
    ),
    h(
      "p",
      { class: "stop-set" },
      h("span", { class: "stop-words" }),
      h("button", { type: "button", class: "stop-clear", "aria-label": "Cancel the stop", onclick: clearStop }, "×"),
    ),
    h("div", { class: "cab-desk" }),
    h("div", { class: "cab-crew" }),
    h("dl", { class: "cab-card", tabindex: 0, "aria-label": "Driver's card" }),
  );
}
