// Making a call: who is called, who is calling, the phrase, and its blanks.
// It starts empty for every call, since naming both parties is part of what is judged.

import { h } from "../dom.js";
import { fields, filled, missing } from "../forms.js";
import { once, slip, stillBlank, writtenElsewhere } from "./slip.js";

/** @import {Blank, Channel, Desk, Phrase, Setting, Values} from "../types.js" */

// No seat's id can hold a space.
export const UNSAID = "left out";
const TRANSMIT = { open: "Transmit", secondary: "Transmit on secondary", direct: "Transmit direct" };
const GROUP_ORDER = ["Authorities", "Reports", "Instructions", "General", "Signals at STOP", "Trouble", "Emergency"];

/**
 * @param {Desk} desk @param {() => void} redraw @param {() => Channel} channel
 * @param {(typed: string | undefined) => void} onSent
 */
export function makeComposer({ setting, act }, redraw, channel, onSent) {
  const parties = partyBlanks(setting);
  const groups = grouped(setting.phrases);
  /** @type {() => {named: Values, group: string, phrase: string, values: Values, tried: boolean, typed?: string}} */
  const blank = () => ({ named: {}, group: "", phrase: "", values: {}, tried: false });
  let draft = blank();

  /** @param {Partial<typeof draft>} changes */
  function change(changes) {
    draft = { ...draft, ...changes };
    redraw();
  }

  const gaps = () => [...missing(parties, draft.named), ...missing(setting.phrases[draft.phrase].blanks, draft.values)];

  const transmit = once(async () => {
    const { named, phrase, values, typed } = draft;
    if (!phrase) return;
    if (gaps().length) {
      change({ tried: true });
      return;
    }
    const [to, caller] = [named.to, named.caller].map((seat) => (seat === UNSAID ? null : seat));
    if (await act("say", { to, caller, phrase, values: filled(setting.phrases[phrase].blanks, values), channel: channel(), typed })) {
      onSent(typed);
      change(blank());
    }
  });

  function picker() {
    const [, phrases] = groups.find(([group]) => group === draft.group) ?? groups[0];
    const tabs = groups.map(([group, within]) => {
      // A closed group stands in for its phrases, so that the coach can point to it.
      const holds = within === phrases ? {} : { "data-do": "say", "data-target": within.map(([name]) => name).join(" ") };
      const attrs = { type: "button", key: group, "data-group": group, "aria-pressed": within === phrases, ...holds };
      return h("button", { ...attrs, onclick: () => change({ group }) }, group);
    });
    return [
      h("div", { class: "phrase-groups", role: "group", "aria-label": "Kind of call" }, tabs),
      h(
        "div",
        { class: "phrase-list", role: "group", "aria-label": "Phrase" },
        phrases.map(([name, { title }]) =>
          h("button", { type: "button", class: "phrase", "data-do": "say", "data-target": name, onclick: () => change({ phrase: name, values: {}, tried: false }) }, title),
        ),
      ),
    ];
  }

  function form() {
    const back = h("button", { type: "button", class: "link-button", onclick: () => change({ phrase: "", typed: undefined }) }, "Change phrase");
    return [
      slip(`say-${draft.phrase}`, setting.phrases[draft.phrase], draft.values, (values) => change({ values }), back),
      h(
        "div",
        { class: "radio-actions" },
        stillBlank(draft.tried ? gaps() : []),
        h("button", { class: "button button-small button-primary transmit", "data-do": "say", "data-target": draft.phrase }, TRANSMIT[channel()]),
      ),
    ];
  }

  return {
    isBegun: () => draft.phrase !== "",
    /** Begin from as much of a typed call as was understood. @param {Record<string, any>} said */
    fill({ to, caller, phrase, values, typed }) {
      const chosen = phrase && phrase !== "talk" ? { phrase, values, tried: true } : {};
      draft = { ...blank(), named: { to, caller }, typed, ...chosen };
    },
    /** @param {string} to */
    address(to) {
      draft = { ...draft, named: { ...draft.named, to } };
    },
    /** @param {(() => void) | null} putAside given while another call awaits this seat */
    draw(putAside) {
      return h(
        "form",
        { class: "composer", key: "composer", "aria-label": "Make a call", novalidate: true, onsubmit: transmit },
        putAside && h("button", { type: "button", class: "link-button", onclick: putAside }, "Back to the call that is waiting"),
        h("div", { class: "parties" }, fields("party", parties, draft.named, (named) => change({ named }))),
        draft.phrase ? form() : h("div", { class: "phrases", key: "phrases" }, picker()),
      );
    },
  };
}

/** @param {Setting} setting @returns {Blank[]} */
export function partyBlanks(setting) {
  /** @param {string} name @param {string} label @param {Setting["seats"]} seats @returns {Blank} */
  const party = (name, label, seats) => ({
    name,
    label,
    kind: "seat",
    required: true,
    options: [...seats.map((seat) => /** @type {[string, string]} */ ([seat.id, seat.call_sign])), [UNSAID, "Leave out"]],
  });
  return [party("to", "Calling", setting.seats.filter((seat) => seat.id !== setting.seat)), party("caller", "This is", setting.seats)];
}

/** @param {Record<string, Phrase>} phrases @returns {[string, [string, Phrase][]][]} */
function grouped(phrases) {
  const sayable = Object.entries(phrases).filter(([name, phrase]) => phrase.can_say && !writtenElsewhere.has(name));
  const names = new Set(sayable.map(([, phrase]) => phrase.group));
  return [...names]
    .sort((a, b) => GROUP_ORDER.indexOf(a) - GROUP_ORDER.indexOf(b))
    .map((group) => [group, sayable.filter(([, phrase]) => phrase.group === group)]);
}
