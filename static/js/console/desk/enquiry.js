// Looking up what is known of the block beyond a signal.

import { h, render } from "../dom.js";
import { capital, timeOfDay } from "../format.js";
import { field, wordsFor } from "../forms.js";
import { showRefusal } from "../notices.js";
import { nameOf, postOf } from "../words.js";

/** @import {Desk, Enquiry, Panel, Value} from "../types.js" */

/** @type {Record<string, string>} */
const SHORT = {
  diagram: "Track diagram",
  movements: "Movements",
  work_on_track: "Work on track",
  last_report: "Last report",
  far_end: "The far end",
};

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountEnquiry(container, { setting, act }) {
  const [anySignal, records] = setting.actions.consult;
  const post = postOf(setting);
  const own = Object.values(setting.line.signals).filter(({ location }) => location === post);
  /** @type {[string, string][]} */
  const options = post ? own.map(({ id }) => [id, id]) : anySignal.options;
  const signals = { ...anySignal, label: "Beyond", options };
  /** @type {Value} */
  let signal = null;
  /** @type {Enquiry[]} */
  let made = [];

  /** @param {string} record */
  function consult(record) {
    if (signal) act("consult", { signal, record });
    else showRefusal("Choose the signal that you are asking about.");
  }

  /** @param {Value} chosen */
  function choose(chosen) {
    signal = chosen;
    draw();
  }

  /** @param {Enquiry} enquiry */
  function answer({ at, block, source, answer: words }) {
    const head = `${timeOfDay(setting, at)} ${nameOf(setting, block)} · ${SHORT[source] ?? wordsFor(records, source)}`;
    return h("li", null, h("span", { class: "call-head" }, head), words);
  }

  function draw() {
    render(
      container,
      h(
        "div",
        { class: "enquiry" },
        field("enquiry", signals, signal, choose),
        h(
          "div",
          { class: "enquiry-records", role: "group", "aria-label": "Records to consult" },
          records.options.map(([record, words]) =>
            h(
              "button",
              { type: "button", class: "button button-small", title: capital(words), "data-do": "consult", "data-target": record, onclick: () => consult(record) },
              SHORT[record] ?? capital(words),
            ),
          ),
        ),
        h("ol", { class: "enquiry-answers", "aria-live": "polite" }, made.toReversed().map(answer)),
      ),
    );
  }

  return {
    update(view) {
      made = view.enquiries?.made ?? [];
      draw();
    },
  };
}
