// The radio: the channel, the calls that await a turn, the composer, and the box for typing.

import { h, render } from "../dom.js";
import { makeFeed } from "../feed.js";
import { timeOfDay, titled } from "../format.js";
import { CHANNELS, callSign } from "../words.js";
import { makeComposer } from "./composer.js";
import { awaits, makeOpenCalls } from "./open-calls.js";
import { makeTyping } from "./typing.js";
import { makeVoice } from "./voice.js";

/** @import {Channel, Desk, DrillEvent, Panel, Radio, Setting, Unsure} from "../types.js" */

const HEARD_BY = {
  open: "Everyone hears it",
  secondary: "Drivers and people on the ground hear it; Train Control does not",
  direct: "Only the party that you call hears it",
};

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountRadio(container, desk) {
  const { setting } = desk;
  const state = h("div", { role: "alert" });
  const knobs = h("div", { class: "radio-knobs" });
  const transcript = makeFeed("channel", "Calls on the channel");
  const work = h("div", { class: "radio-work", tabindex: -1 });
  const box = h("div", { class: "radio-box" });
  container.append(h("div", { class: "radio" }, knobs, state, transcript.element, work, box));

  /** @type {Radio} */
  let radio = { working: true, emergency_by: null, open_calls: [] };
  // A call that awaits this seat takes the composer's place, until the composer is asked for.
  let composing = false;
  let awaiting = "";
  /** @type {Channel} */
  let channel = "open";
  // The first calls to arrive are the drill's past, and are not spoken.
  let caughtUp = false;
  const composer = makeComposer(desk, draw, () => channel, sentByForm);
  const openCalls = makeOpenCalls(desk, draw, sentByForm);
  // Somebody who only looks on has no microphone and no speaker.
  const typing = desk.type && makeTyping(desk, desk.type, { redraw: draw, channel: () => channel, openForm });
  const voice = desk.type && makeVoice(setting, draw);

  function draw() {
    const hadFocus = work.contains(document.activeElement);
    render(knobs, voice && [tuner(setting, channel, tune), voice.draw()]);
    render(box, typing?.draw());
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

  /** @param {Channel} to */
  function tune(to) {
    channel = to;
    draw();
  }

  /** @param {string | undefined} typed the words from which the form was begun */
  function sentByForm(typed) {
    composing = false;
    if (typed) typing?.sent(typed);
  }

  /** @param {Unsure} heard */
  function openForm({ values }) {
    const call = radio.open_calls.find(({ id }) => id === values.call);
    if (call) openCalls.fill(call, values.values, values.typed);
    else composer.fill(values);
    composing = !call;
    draw();
    work.focus();
  }

  function putAside() {
    composing = false;
    typing?.follow(composing);
    draw();
  }

  /** @param {string | null} seat */
  function address(seat) {
    composing = true;
    typing?.follow(composing);
    if (seat) composer.address(seat);
    draw();
  }

  return {
    update(view) {
      const before = awaiting;
      radio = view.radio;
      const calls = radio.open_calls.filter((call) => awaits(call, setting.seat));
      awaiting = calls.map((call) => call.id).join();
      typing?.update(calls);
      // A call half made is never snatched away.
      if (awaiting !== before) composing = composer.isBegun();
      draw();
    },
    hear(events) {
      const calls = events.filter((event) => event.sender);
      transcript.add(calls.map((call) => line(setting, call)));
      if (caughtUp) voice?.hear(calls);
      caughtUp = true;
    },
    address(seat, begun) {
      if (begun) composer.fill({ ...begun, to: seat });
      if (seat || begun) address(seat);
      work.focus();
    },
  };
}

/** @param {Setting} setting @param {Channel} tuned @param {(channel: Channel) => void} tune */
function tuner(setting, tuned, tune) {
  const onTheGround = !["controller", "operations_manager"].includes(setting.role);
  /** @type {Channel[]} */
  const channels = onTheGround ? ["open", "secondary", "direct"] : ["open", "direct"];
  return h(
    "div",
    { class: "chips", role: "radiogroup", "aria-label": "Channel" },
    h("span", { class: "knob-label", "aria-hidden": true }, "Channel"),
    channels.map((channel) =>
      h(
        "label",
        { class: "chip", key: channel, title: HEARD_BY[channel] },
        h("input", { type: "radio", name: "channel", value: channel, checked: channel === tuned, onchange: () => tune(channel) }),
        h("span", null, titled(channel)),
      ),
    ),
  );
}

/** @param {Setting} setting @param {DrillEvent} event */
function line(setting, event) {
  const [party, label] =
    event.sender === setting.seat ? ["own", "You"]
    : event.to === setting.seat ? ["addressed", `${callSign(setting, event.sender)} to you`]
    : ["overheard", "Overheard"];
  return h(
    "li",
    { "data-party": party, "data-kind": event.kind, "data-channel": event.channel, "data-emergency": event.emergency },
    h(
      "span",
      { class: "call-head" },
      h("time", null, timeOfDay(setting, event.at)),
      ` ${label} `,
      h("span", { class: "call-channel" }, event.emergency ? "Emergency" : CHANNELS[event.channel ?? "open"]),
    ),
    h("span", { class: "call-words" }, event.text),
  );
}
