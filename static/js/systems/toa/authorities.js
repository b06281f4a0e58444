// A desk's TOAs: what was asked, what was given, the calls about each, and the blocking facilities.

import { h, render } from "../../console/dom.js";
import { capital, km, timeOfDay } from "../../console/format.js";
import { wordsFor } from "../../console/forms.js";
import { callSign, nameOf } from "../../console/words.js";
import { makeCalls } from "./calls.js";

/** @import {Desk, Panel, Setting, Values} from "../../console/types.js" */
/** @import {DeskSide, Terms, ToaDesk, ToaView} from "./types.js" */

/** @param {Terms} terms @returns {Values} */
const valuesOf = ({ limits, starts, until, behind }) => ({ ...limits, starts, until, behind });

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountAuthorities(container, desk) {
  const { setting } = desk;
  /** @type {ToaDesk | undefined} */
  let book;
  const call = makeCalls(desk, draw);
  const colleague = setting.seats.find(({ role }) => role === (setting.role === "controller" ? "operations_manager" : "controller"))?.id;

  /** Each desk gets those that are its own to make. @param {DeskSide} toa @param {ToaDesk["twas"]} twas */
  function calls(toa, twas) {
    const [{ holder }, permit] = [toa, toa.permits.at(-1)];
    const given = { holder };
    if (toa.ended_at !== null) return toa.staff_from && [call("replace_the_staff", holder), call("ask_after_the_staff", holder)];
    if (toa.terms) {
      return [
        call("toa_issued", colleague, { given }),
        ["take_the_staff", "answer_repeat", "answer_blocking", "grant_extension"].map((phrase) => call(phrase, holder)),
        call("new_expiry", colleague, { given }),
      ];
    }
    return [
      call("request_again", holder),
      setting.trains.length > 0 && call("watch_for_train", holder),
      call("consult_twa", holder),
      twas.map((twa) => call("ask_twa_holder", twa.holder)),
      call("ask_to_issue", colleague, { given }),
      call("authorise_toa", colleague, { given, source: toa.request && { label: "Copy from the request", values: toa.request } }),
      call("issue_toa", holder, { source: permit && { label: "Copy what was authorised", values: valuesOf(permit) } }),
    ];
  }

  /** @param {string} action @param {string} key @param {string} id @param {string} name @param {boolean} on */
  const facility = (action, key, id, name, on) =>
    h(
      "button",
      { type: "button", class: "toa-facility", "aria-pressed": on, "data-do": action, "data-target": id, onclick: () => desk.act(action, { [key]: id, on: !on }) },
      name,
      h("b", null, on ? "Blocked" : "Open"),
    );

  function draw() {
    if (!book) return;
    const { entries, twas, blocked } = book;
    const roads = setting.actions.block_road?.[0].options ?? [];
    render(
      container,
      h(
        "div",
        { class: "toa-job" },
        !entries.length && h("p", { class: "muted" }, "Nobody has asked for a TOA."),
        twas.map(({ holder, stretch }) => h("p", { class: "toa-notice" }, `TWA current from ${km(stretch.lo)} to ${km(stretch.hi)}, held by ${callSign(setting, holder)}.`)),
        entries.map(({ toa }, index) => h("section", { class: "toa-stage", key: index }, entry(setting, toa), h("div", { class: "tools" }, calls(toa, twas)))).toReversed(),
        h(
          "section",
          { class: "toa-stage", key: "blocking", "aria-label": "Blocking facilities" },
          h("h3", null, "Blocking facilities"),
          h(
            "div",
            { class: "toa-facilities" },
            Object.values(setting.line.sections).map(({ id, name }) => facility("block", "section", id, name, blocked.includes(id))),
            roads.map(([id, name]) => facility("block_road", "road", id, name.replace(/^the /, ""), blocked.includes(id))),
          ),
        ),
      ),
    );
  }

  return {
    update(/** @type {ToaView} */ view) {
      book = view.toa_desk;
      draw();
    },
  };
}

/** @param {Setting} setting @param {DeskSide} toa */
function entry(setting, toa) {
  const terms = toa.terms ?? toa.permits.at(-1);
  const shown = { ...toa.request, ...(terms && valuesOf(terms)) };
  const blanks = [...setting.sheets.toa_form.blanks, ...(setting.phrases.request_toa?.blanks ?? [])];
  /** @param {Values} values @param {string} name */
  const words = (values, name) => {
    const blank = blanks.find((one) => one.name === name);
    return blank && (values[name] ?? null) !== null ? capital(wordsFor(blank, values[name])) : "";
  };
  /** @param {Values} values @param {string[]} names */
  const joined = (values, ...names) => names.map((name) => words(values, name)).filter(Boolean).join("; ");
  const units = Object.keys(toa.passed).map((train) => setting.trains.find(({ number }) => number === train)?.locomotive ?? train);
  const rows = [
    ["Officer", [callSign(setting, toa.holder), shown.officer].filter(Boolean).join(", ")],
    ["Work", [words(shown, "work"), shown.km && `at ${shown.km} km`].filter(Boolean).join(" ")],
    ["From", words(shown, "start") || "Not given"],
    ["To", words(shown, "end") || "Not given"],
    ["Track", words(shown, "track")],
    ["Times", `${shown.starts ?? "Not given"} to ${toa.terms ? timeOfDay(setting, toa.expires) : (shown.until ?? "not given")}`],
    ["Protection", words(shown, "protection")],
    ["Behind", words(shown, "behind")],
    ["Unit reported", units.join(", ")],
    ["TWA agrees", toa.twa_agrees.map((holder) => callSign(setting, holder)).join(", ")],
    ["Staff from", toa.staff_from && nameOf(setting, toa.staff_from)],
    ["Officer repeated", toa.repeat?.correct === null && joined(toa.repeat.values, "number", "start", "end", "track", "starts", "until")],
    ["Wants until", toa.extension_asked],
  ];
  const stage = toa.ended_at !== null ? "Handed back" : toa.terms ? "In force" : terms ? "Authorised" : "Requested";
  return h(
    "article",
    { class: "paper", "aria-label": "Track Occupancy Authority" },
    h("header", null, h("h3", null, toa.number === null ? "TOA" : `TOA ${toa.number}`), h("span", { class: "paper-code" }, stage)),
    h("dl", null, rows.map(([label, said]) => said && h("div", null, h("dt", null, label), h("dd", null, said)))),
  );
}
