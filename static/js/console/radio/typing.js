// A call in the trainee's own words. The text stays in the box, even across a reload, until it has gone to air.

import { h } from "../dom.js";
import { jotting } from "../memory.js";
import { CHANNELS, callSign } from "../words.js";
import { once } from "./slip.js";

/** @import {Call, Channel, Desk, Unsure} from "../types.js" */

/**
 * @typedef {object} RadioSet the rest of the radio
 * @property {() => void} redraw
 * @property {() => Channel} channel
 * @property {(heard: Unsure) => void} openForm with as much as was understood
 */

/** As the server keeps it. @param {string} text */
const tidy = (text) => text.trim().replace(/\s+/g, " ");

/** @param {Desk} desk @param {NonNullable<Desk["type"]>} transmit @param {RadioSet} set */
export function makeTyping({ setting, act }, transmit, set) {
  const jotted = jotting(setting.seat, "typed");
  const jottedFor = jotting(setting.seat, "answering");
  let text = jotted.get();
  /** @type {Call[]} */
  let awaiting = [];
  /** @type {Call | undefined} The call that the words answer. */
  let answering;
  /** @type {{heard: Unsure, text: string} | null} */
  let doubt = null;
  let overtaken = false;
  let sending = false;

  /** @param {Call} call */
  const otherParty = (call) => (call.to === setting.seat ? call.sender : call.to);

  /** @param {string} next */
  function write(next) {
    text = next;
    jotted.set(text);
    if (!text) [doubt, overtaken] = [null, false];
    set.redraw();
  }

  /** Whatever has been typed since stays. @param {string} words */
  function sent(words) {
    [doubt, overtaken] = [null, false];
    const rest = tidy(text).startsWith(tidy(words)) ? tidy(text).slice(tidy(words).length).trimStart() : text;
    if (!rest) answering = awaiting[0];
    write(rest);
  }

  const submit = once(async () => {
    const words = text;
    if (!words.trim()) return;
    // An emergency waits for no read-back.
    if (/^\W*emergency(?! cover)/i.test(words)) answering = undefined;
    sending = true;
    const answer = await transmit(words, answering ? { call: answering.id } : { channel: set.channel() });
    sending = false;
    if (answer.type === "ack") sent(words);
    else doubt = answer.type === "unsure" ? { heard: answer, text: words } : null;
    set.redraw();
  });

  const talk = once(async () => {
    if (!doubt) return;
    const { heard, text: words } = doubt;
    const parties = answering
      ? { to: otherParty(answering), caller: setting.seat, channel: answering.channel }
      : { to: heard.values.to ?? null, caller: heard.values.caller ?? null, channel: set.channel() };
    const values = heard.values.phrase === "talk" ? heard.values.values : { text: tidy(words) };
    if (await act("say", { ...parties, phrase: "talk", values, typed: tidy(words) })) sent(words);
  });

  /** @param {Unsure} heard */
  function toForm(heard) {
    doubt = null;
    set.openForm(heard);
  }

  /** @param {Call | undefined} call */
  function aim(call) {
    [answering, doubt, overtaken] = [call, null, false];
    set.redraw();
  }

  /** @param {Call} call */
  const purpose = (call) => `${call.to === setting.seat ? "Read back to" : "Answer"} ${callSign(setting, otherParty(call))}`;

  function hint() {
    if (!answering) return `Or type a call (${CHANNELS[set.channel()].toLowerCase()})`;
    return answering.to === setting.seat ? "Or type your read-back" : "Or type “correct” or “negative”";
  }

  function questions() {
    if (overtaken && !sending) return h("p", null, "The call that you were answering has closed. These words would now go as a new call.");
    if (!doubt) return null;
    const { heard } = doubt;
    // Once the words have been changed, these offers would be for the old ones.
    const disabled = text !== doubt.text;
    const button = { type: "button", class: "button button-small", disabled };
    return [
      h("p", null, h("strong", null, "Not sent. "), "Mend it, or choose below."),
      h("ul", null, heard.questions.map((question) => h("li", null, question.text))),
      h(
        "div",
        { class: "radio-actions" },
        heard.do && h("button", { ...button, key: "form", onclick: () => toForm(heard) }, "Finish on the form"),
        h("button", { ...button, key: "talk", onclick: talk }, "Send as plain talk"),
      ),
    ];
  }

  function purposes() {
    const chip = (/** @type {Call | undefined} */ call) =>
      h(
        "label",
        { class: "chip", key: call?.id ?? "new" },
        h("input", { type: "radio", name: "typing-for", checked: call?.id === answering?.id, onchange: () => aim(call) }),
        h("span", null, call ? purpose(call) : "New call"),
      );
    return h("div", { class: "chips", key: "for", role: "radiogroup", "aria-label": "These words are" }, awaiting.map(chip), chip(undefined));
  }

  return {
    sent,
    /** An empty box follows the form above it. @param {boolean} composing */
    follow(composing) {
      if (!text) answering = composing ? undefined : awaiting[0];
    },
    /** Words half typed keep their purpose, whatever comes in. @param {Call[]} calls those that await this seat */
    update(calls) {
      const fresh = calls.find((call) => !awaiting.some(({ id }) => id === call.id));
      awaiting = calls;
      if (answering && !calls.some(({ id }) => id === answering?.id)) {
        [answering, doubt, overtaken] = [text ? undefined : calls[0], null, text !== ""];
      } else if (fresh && !answering) {
        answering = text ? calls.find(({ id }) => String(id) === jottedFor.get()) : fresh;
      }
    },
    draw() {
      jottedFor.set(text && answering ? String(answering.id) : "");
      return h(
        "form",
        { class: "typing", "aria-label": "Type a call", onsubmit: submit },
        h("div", { class: "doubt", key: "doubt", role: "alert" }, questions()),
        awaiting.length > 0 && text !== "" && purposes(),
        h(
          "div",
          { class: "typing-row", key: "row" },
          h("textarea", {
            rows: 1,
            "aria-label": "Your words",
            "aria-keyshortcuts": "T",
            placeholder: hint(),
            autocomplete: "off",
            autocorrect: "off",
            spellcheck: "false",
            enterkeyhint: "send",
            value: text,
            oninput: (/** @type {Event} */ event) => write(/** @type {HTMLTextAreaElement} */ (event.target).value),
            onkeydown: (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && !event.isComposing && submit(event),
          }),
          h("button", { class: "button button-small" }, "Send"),
        ),
      );
    },
  };
}
