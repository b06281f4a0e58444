// Calls that await a read-back or its confirmation. Only their words are known here, so the
// receiver fills in a blank form, and the sender compares by reading.

import { h } from "../dom.js";
import { capital } from "../format.js";
import { filled, missing } from "../forms.js";
import { CHANNELS, callSign } from "../words.js";
import { once, slip, stillBlank, writtenElsewhere } from "./slip.js";

/** @import {Child} from "../dom.js" */
/** @import {Call, Desk, Values} from "../types.js" */

/** @typedef {{values: Values, typed?: string, tried: boolean, refusing: boolean, submit(event: Event): void}} Draft */

/** Whether the next turn is this seat's. @param {Call} call @param {string} seat */
export const awaits = (call, seat) => call.status === (call.to === seat ? "sent" : "read_back");

/** @param {Desk} desk @param {() => void} redraw @param {(typed: string | undefined) => void} onSent */
export function makeOpenCalls({ setting, act }, redraw, onSent) {
  /** @type {Map<number, Draft>} */
  const drafts = new Map();
  /** @type {Set<number>} One of these that awaits a read-back again has been corrected. */
  const readBack = new Set();

  /** @param {Call} call */
  function draftOf(call) {
    const { blanks } = setting.phrases[call.phrase];
    /** @type {Draft} */
    const draft = drafts.get(call.id) ?? {
      values: {},
      tried: false,
      refusing: false,
      submit: once(async () => {
        draft.tried = true;
        const complete = missing(blanks, draft.values).length === 0;
        // If it is corrected, the next read-back starts from a blank form again.
        if (complete && (await act("read_back", { call: call.id, values: filled(blanks, draft.values), typed: draft.typed }))) {
          drafts.delete(call.id);
          onSent(draft.typed);
        }
        redraw();
      }),
    };
    drafts.set(call.id, draft);
    return draft;
  }

  /** @param {Draft} draft @param {Partial<Draft>} changes */
  function change(draft, changes) {
    Object.assign(draft, changes);
    redraw();
  }

  /** @param {Call} call @param {string} name @param {string} label @param {Values} [values] */
  function turn(call, name, label, values) {
    const onclick = () => act(name, { call: call.id, ...values });
    return h("button", { type: "button", class: "button button-small", "data-do": name, "data-target": call.id, onclick }, label);
  }

  /** @param {Call} call */
  function toReadBack(call) {
    const draft = draftOf(call);
    const phrase = setting.phrases[call.phrase];
    if (draft.refusing) {
      const reasons = setting.actions.refuse[0].options;
      return [
        h("p", { class: "open-call-note" }, "Refuse it, because:"),
        h("div", { class: "reasons" }, reasons.map(([reason, words]) => turn(call, "refuse", capital(words), { reason }))),
        h("button", { type: "button", class: "link-button", onclick: () => change(draft, { refusing: false }) }, "Back to the read-back"),
      ];
    }
    const refuse = h("button", { type: "button", class: "button button-small", "data-do": "refuse", onclick: () => change(draft, { refusing: true }) }, "Refuse…");
    const pane = writtenElsewhere.get(call.phrase);
    if (pane) return h("div", { class: "radio-actions" }, h("p", { class: "open-call-note" }, `Take it down under ${pane}.`), refuse);
    return h(
      "form",
      { "aria-label": "Read back", novalidate: true, onsubmit: draft.submit },
      slip(`read-back-${call.id}`, phrase, draft.values, (values) => change(draft, { values }), h("span", null, "Your copy")),
      h(
        "div",
        { class: "radio-actions" },
        stillBlank(draft.tried ? missing(phrase.blanks, draft.values) : []),
        refuse,
        h("button", { class: "button button-small button-primary transmit", "data-do": "read_back", "data-target": call.id }, "Read back"),
      ),
    );
  }

  /** @param {Call} call @param {boolean} brief @returns {Child} */
  function received(call, brief) {
    const sender = callSign(setting, call.sender);
    if (call.status === "read_back") return h("p", { class: "open-call-note" }, `You have read back to ${sender}, who has yet to answer.`);
    return [quote(readBack.has(call.id) ? `Negative. ${sender} says again` : `${sender} said${call.channel === "open" ? "" : ` (${CHANNELS[call.channel].toLowerCase()})`}`, call.words), !brief && toReadBack(call)];
  }

  /** @param {Call} call @returns {Child} */
  function sent(call) {
    const receiver = callSign(setting, call.to);
    const withdraw = turn(call, "withdraw", "Withdraw");
    if (call.status === "sent") {
      const note = `${setting.phrases[call.phrase].title}: ${receiver} has yet to read back.`;
      return h("div", { class: "radio-actions" }, h("p", { class: "open-call-note" }, note), withdraw);
    }
    return [
      quote("You said", call.words),
      quote(`${receiver} read back`, call.read_back_words),
      h("div", { class: "radio-actions" }, withdraw, turn(call, "correct", "Negative, say again"), turn(call, "confirm", "Confirm")),
    ];
  }

  return {
    /** Begin a read-back from as much of a typed one as was understood. @param {Call} call @param {Values} values @param {string} typed */
    fill(call, values, typed) {
      Object.assign(draftOf(call), { values, typed, tried: true, refusing: false });
    },
    /** @param {Call[]} calls @param {boolean} brief leave the room to the composer */
    draw(calls, brief) {
      for (const id of drafts.keys()) if (!calls.some((call) => call.id === id && call.status === "sent")) drafts.delete(id);
      for (const call of calls) if (call.status === "read_back") readBack.add(call.id);
      return calls.map((call) =>
        h("div", { class: "open-call", key: call.id, "data-status": call.status }, call.sender === setting.seat ? sent(call) : received(call, brief)),
      );
    },
  };
}

/** @param {string} who @param {string} words */
function quote(who, words) {
  return h("p", { class: "quote" }, h("span", { class: "call-head" }, who), h("span", { class: "call-words" }, words));
}
