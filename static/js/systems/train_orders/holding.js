// A holder's pane: taking down a Train Authority, those that are held, and the cross in hand.

import { h, render } from "../../console/dom.js";
import { once } from "../../console/radio/slip.js";
import { drawCopy } from "./copy.js";
import { drawCrossings, drawOwnTrain } from "./crossing.js";
import { blankDraft, draftLike, drawPad, PHRASE, valuesOf } from "./pad.js";

/** @import {Call, Desk, Panel} from "../../console/types.js" */
/** @import {Draft, Journey, OrdersView} from "./types.js" */

/** The one that is being dictated to this seat. @param {OrdersView} view @param {string} seat */
export const dictation = ({ radio }, seat) => radio.open_calls.find((call) => call.phrase === PHRASE && call.to === seat);

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountHolding(container, desk) {
  const { setting } = desk;
  /** @type {OrdersView | undefined} */
  let view;
  /** @type {Draft | null} What was written stays on the form, to be put right if it is corrected. */
  let draft = null;
  /** @type {Call | undefined} */
  let call;

  /** @param {Draft} next */
  function write(next) {
    draft = next;
    draw();
  }

  const onsubmit = once(async () => {
    const form = draft ?? blankDraft(view?.journey?.date ?? "");
    if (call) await desk.act("read_back", { call: call.id, values: valuesOf(setting, form) });
  });

  /** @param {Call} open @param {Journey} journey */
  function takingDown(open, { date, crew }) {
    if (open.status === "read_back") return h("p", { class: "ta-to", key: "waiting" }, "You have read it back. It is not in force until Train Control confirms it.");
    const last = crew.copies.at(-1);
    return h(
      "form",
      { class: "paper ta-form", key: open.id, "aria-label": "Take down a Train Authority", novalidate: true, onsubmit },
      h("p", { class: "ta-dictated" }, open.words),
      h("header", null, h("h3", null, "Train Authority"), h("span", { class: "paper-code" }, "Your copy")),
      drawPad(setting, "take-down", draft ?? blankDraft(date), write),
      h(
        "div",
        { class: "form-actions" },
        !draft && last && h("button", { type: "button", key: "again", class: "link-button", onclick: () => write(draftLike(last, date)) }, "Start from the last one"),
        h("button", { class: "button button-small button-primary", "data-do": "read_back", "data-target": open.id }, "Read back"),
      ),
    );
  }

  function draw() {
    const journey = view?.journey;
    if (!view || !journey) return;
    const live = journey.crew.copies.filter(({ status }) => status === "live");
    render(
      container,
      h(
        "div",
        { class: "clipboard" },
        call && takingDown(call, journey),
        live.map((copy) => drawCopy(setting, copy)),
        !live.length && !call && h("p", { class: "ta-to", key: "none" }, "You hold no Train Authority."),
        view.cab && [drawCrossings(desk, view, journey), drawOwnTrain(desk, journey)],
      ),
    );
  }

  return {
    /** @param {OrdersView} next */
    update(next) {
      const before = call?.id;
      [view, call] = [next, dictation(next, setting.seat)];
      if (call?.id !== before) [draft, container.scrollTop] = [null, 0];
      draw();
    },
  };
}
