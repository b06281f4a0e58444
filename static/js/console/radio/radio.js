// The radio: the channel, the calls that await a turn, and the composer.

import { h, render } from "../dom.js";
import { makeFeed } from "../feed.js";
import { timeOfDay } from "../format.js";
import { callSign } from "../words.js";
import { makeComposer } from "./composer.js";
import { makeOpenCalls } from "./open-calls.js";

/** @import {Desk, DrillEvent, Panel, Radio, Setting} from "../types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountRadio(container, desk) {
  const { setting } = desk;
  const state = h("div", { role: "alert" });
  const channel = makeFeed("channel", "Calls on the channel");
  const work = h("div", { class: "radio-work", tabindex: -1 });
  container.append(h("div", { class: "radio" }, state, channel.element, work));

  /** @type {Radio} */
  let radio = { working: true, emergency_by: null, open_calls: [] };
  // A call that awaits this seat takes the composer's place, until the composer is asked for.
  let composing = false;
  let awaiting = "";
  const composer = makeComposer(desk, draw, () => (composing = false));
  const openCalls = makeOpenCalls(desk, draw);

  function draw() {
    const hadFocus = work.contains(document.activeElement);
    render(
      state,
      !radio.working && h("p", { class: "radio-state radio-dead" }, h("strong", null, "Radio dead. "), "Nobody can hear you, and you hear nobody."),
      radio.emergency_by &&
        h("p", { class: "radio-state radio-emergency" }, h("strong", null, "Emergency. "), `${callSign(setting, radio.emergency_by)} has the channel.`),
    );
    render(
      work,
      openCalls.draw(radio.open_calls, composing),
      awaiting && !composing
        ? h("button", { type: "button", class: "button button-small another-call", "data-do": "say", onclick: () => address(null) }, "Make another call")
        : composer.draw(awaiting ? putAside : null),
    );
    // The control that was used has often gone, and the keyboard should stay on the radio.
    if (hadFocus && !work.contains(document.activeElement)) work.focus({ preventScroll: true });
  }

  function putAside() {
    composing = false;
    draw();
  }

  /** @param {string | null} seat */
  function address(seat) {
    composing = true;
    if (seat) composer.address(seat);
    draw();
  }

  return {
    update(view) {
      const before = awaiting;
      radio = view.radio;
      awaiting = radio.open_calls.filter((call) => call.status === (call.to === setting.seat ? "sent" : "read_back")).map((call) => call.id).join();
      // A call half made is never snatched away.
      if (awaiting !== before) composing = composer.isBegun();
      draw();
    },
    hear: (events) => channel.add(events.filter((event) => event.sender).map((event) => line(setting, event))),
    address(seat) {
      if (seat) address(seat);
      work.focus();
    },
  };
}

/** @param {Setting} setting @param {DrillEvent} event */
function line(setting, event) {
  const [party, label] =
    event.sender === setting.seat ? ["own", "You"]
    : event.to === setting.seat ? ["addressed", `${callSign(setting, event.sender)} to you`]
    : ["overheard", "Overheard"];
  return h(
    "li",
    { "data-party": party, "data-kind": event.kind },
    h("span", { class: "call-head" }, h("time", null, timeOfDay(setting, event.at)), " ", label),
    h("span", { class: "call-words" }, event.text),
  );
}
