// Guided mode: the next step, the control that takes it, and a breach explained.

import { mainButton, showDialog } from "./dialog.js";
import { h, render } from "./dom.js";
import { wordsFor } from "./forms.js";
import { callSign } from "./words.js";

/** @import {Blank, Coaching, DrillEvent, Setting} from "./types.js" */

const ONE_CONTROL = ["set_points", "clip_points", "work_signal", "block", "hand_over", "take_staff", "hand_paper", "show_paper", "endorse"];
const IDLE = { text: "There is nothing for you to do just now.", do: null, values: {} };
const SIGN_OFF = { text: "Your work is done. Sign off.", do: "sign_off", values: {} };

/** @param {HTMLElement} strip @param {Setting} setting */
export function mountCoach(strip, setting) {
  // A style rule, unlike a class, survives whenever a panel redraws itself.
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  let marked = "";
  return {
    /** Returns a selector for the controls that it marks. @param {Coaching | null} advice @param {boolean} workDone @param {boolean} maySkip */
    show(advice, workDone, maySkip) {
      const step = advice ?? (workDone ? SIGN_OFF : IDLE);
      strip.hidden = false;
      render(
        strip,
        h("strong", { class: "coach-badge" }, "Coach"),
        h("p", null, h("span", { class: "coach-step" }, step.text), " ", h("span", { class: "coach-how" }, (step.do || maySkip) && how(setting, step))),
      );
      const selector = controlsFor(step);
      if (selector !== marked) sheet.replaceSync(`${selector} { outline: var(--coached); outline-offset: 1px; animation: var(--coached-pulse); }`);
      marked = selector;
      return selector;
    },
    leave() {
      strip.hidden = true;
      sheet.replaceSync("");
      return "";
    },
  };
}

/** @param {DrillEvent[]} breaches */
export function explain(breaches) {
  return showDialog({
    eyebrow: "Coach",
    title: breaches.length > 1 ? "Those were breaches" : "That was a breach",
    kind: "sheet-danger",
    body: breaches.map((breach) =>
      h(
        "dl",
        { class: "facts breach" },
        h("dt", null, "What happened"),
        h("dd", null, h("strong", null, breach.text)),
        h("dt", null, "What to do"),
        h("dd", null, breach.should),
        h("dt", null, "Reference"),
        h("dd", null, `${breach.duty}, ${breach.reference} `, h("span", { class: `badge badge-${breach.critical ? "danger" : "caution"}` }, breach.critical ? "Critical" : "Minor")),
        breach.interpretation && [h("dt", null, "Interpretation"), h("dd", null, h("details", null, h("summary", null, "How the rule is read here"), breach.interpretation))],
      ),
    ),
    buttons: mainButton("Carry on"),
  });
}

/** @param {Setting} setting @param {Coaching} step */
function how(setting, step) {
  if (!step.do) return "Skip passes over the wait.";
  const { values } = step;
  if (step.do === "say") {
    const phrase = setting.phrases[values.phrase];
    const blanks = blankWords(phrase.blanks, values.values ?? {});
    const parts = [`Calling: ${callSign(setting, values.to)}`, `This is: ${callSign(setting, setting.seat)}`, `“${phrase.title}”`, blanks];
    return parts.filter(Boolean).join(" · ");
  }
  if (step.do === "read_back") return Object.values(values.values ?? {}).flat().some((value) => typeof value === "object")
    ? "Write it on the form, line by line, from what you were told."
    : "Fill in the form on the radio from what you were told, or type it.";
  if (step.do === "drive") return driving(setting, values.kmh, values.stop_at);
  if (step.do === "fill_in") return blankWords(setting.sheets[values.sheet].blanks, values.values ?? {});
  if (step.do === "amend") {
    const sheet = Object.values(setting.sheets).find(({ offered, blanks }) => offered && Object.keys(values.values ?? {}).every((name) => blanks.some((blank) => blank.name === name)));
    return blankWords(sheet?.blanks ?? [], values.values ?? {});
  }
  // The advice already names the control that takes a simple action.
  const blanks = setting.actions[step.do] ?? [];
  return blanks.length < 2 || ONE_CONTROL.includes(step.do) ? "" : blankWords(blanks, values);
}

/** @param {Setting} setting @param {number} kmh @param {unknown} stop in kilometres */
function driving({ line }, kmh, stop) {
  if (!kmh) return "Press Brake.";
  if (typeof stop !== "number") return `In the cab, press ${kmh} km/h.`;
  const at = Math.round(stop * 1_000_000);
  const place = Object.values(line.locations).find(({ lo, hi }) => lo <= at && at <= hi);
  return `In the cab, have the stop at ${stop} km${place ? ` (under ${place.name})` : ""}, and press ${kmh} km/h.`;
}

/** @param {Blank[]} blanks @param {Record<string, any>} values */
function blankWords(blanks, values) {
  const given = blanks.filter((blank) => !blank.row && (values[blank.name] ?? null) !== null);
  return given.map((blank) => `${blank.label}: ${wordsFor(blank, values[blank.name])}`).join(" · ");
}

/** @param {Coaching} step */
function controlsFor(step) {
  if (!step.do) return '[data-do="skip"]';
  const named = step.do === "say" ? [step.values.phrase] : Object.values(step.values);
  const targets = named.map((value) => `[data-target~="${CSS.escape(String(value))}"]`);
  return `[data-do~="${CSS.escape(step.do)}"]:is(${[...targets, ":not([data-target])"].join(", ")})`;
}
