// The forms that inject a fault, and give a bot a slip.

import { h } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";
import { fields, filled, missing } from "../console/forms.js";
import { choice, showForm } from "./sheet.js";
import { drillTime } from "./times.js";

/** @import {Blank, Values} from "../console/types.js" */
/** @import {Holding, Post} from "./types.js" */

const WHEN = choice("when", "When", [["now", "Now"], ["later", "At a time"]]);
const TIME = { name: "time", label: "Time", kind: "time", required: true, options: [] };

/** @param {Blank[]} blanks @param {Values} values */
function stillBlank(blanks, values) {
  const labels = missing(blanks, values).map(({ label }) => label);
  return labels.length ? `Still blank: ${labels.join(", ")}.` : "";
}

/** @param {Post} post */
export function injectFault({ mischief, setting, ask, now }) {
  const faults = mischief?.faults ?? {};
  const kinds = choice("fault", "Fault", Object.entries(faults).map(([name, { title }]) => [name, title]));
  const own = (/** @type {Values} */ values) => faults[String(values.fault)]?.blanks ?? [];
  const blanks = (/** @type {Values} */ values) => [kinds, ...own(values), WHEN, ...(values.when === "later" ? [TIME] : [])];
  return showForm({
    title: "Inject a fault",
    verb: "Inject",
    values: { when: "now" },
    draw: (values, change) => [
      h("p", { class: "help" }, "Nobody is told. Each seat finds out as it would on the railway."),
      fields("fault", blanks(values), values, change),
      values.when === "later" && h("p", { class: "help" }, `By the drill’s clock, which shows ${timeOfDay(setting, now())}.`),
    ],
    submit(values) {
      const at = values.when === "later" ? drillTime(setting, values.time) : undefined;
      const wrong = stillBlank(blanks(values), values) || (typeof at === "string" && at);
      return wrong || ask({ type: "inject", fault: values.fault, values: filled(own(values), values), at });
    },
  });
}

/** @param {Post} post @param {Holding[]} seats */
export function giveSlip({ mischief, settings, ask }, seats) {
  /** @param {string} seat @returns {[string, string][]} */
  const slipsFor = (seat) =>
    Object.entries(mischief?.slips ?? {})
      .filter(([, { roles }]) => roles.includes(settings[seat].role))
      .map(([kind, { summary }]) => [kind, summary]);
  const bots = choice("seat", "Bot", seats.filter(({ id, holder }) => !holder && slipsFor(id).length).map(({ id, label }) => [id, label]));
  const blanks = (/** @type {Values} */ { seat }) => (seat ? [bots, choice("kind", "Slip", slipsFor(String(seat)))] : [bots]);
  return showForm({
    title: "Give a bot a slip",
    verb: "Give the slip",
    values: {},
    draw: (values, change) =>
      bots.options.length
        ? [
            h("p", { class: "help" }, "The bot makes this mistake once, at its next chance, for a trainee to catch. It counts against nobody."),
            fields("slip", blanks(values), values, (next) => change(next.seat === values.seat ? next : { seat: next.seat })),
          ]
        : h("p", null, "People hold every seat that could make a slip. Hand one to a bot first."),
    submit: (values) => stillBlank(blanks(values), values) || ask({ type: "slip", ...values }),
  });
}
