// The Train Authority form. The controller composes on it, and the driver takes dictation on it.
// Every stock phrase can go on any line of either part, whether or not it belongs there.

import { h } from "../../console/dom.js";
import { capital } from "../../console/format.js";
import { field, filled } from "../../console/forms.js";

/** @import {Blank, Setting, Values} from "../../console/types.js" */
/** @import {Draft, Issue, Part} from "./types.js" */

export const PHRASE = "train_authority";

const MOST_LINES = 12;
const FIRST_NOTE = "track_force";
const ADDRESS = ["number", "train", "date", "loco", "location"];
const TYPED = { number: "numeric", km: "decimal", time: "numeric", text: "text" };

/** @param {string} date @returns {Draft} */
export const blankDraft = (date) => ({ address: { date }, instructions: [], supporting: [], nil: false });

/** As an earlier one was written, but for its number. @param {Issue} issue @param {string} date @returns {Draft} */
export function draftLike({ values }, date) {
  const { instructions = [], supporting = [], nil, ...address } = values;
  return { address: { ...address, number: null, date }, instructions, supporting, nil: Boolean(nil) };
}

/** @param {Setting} setting */
function blanksOf(setting) {
  const { blanks } = setting.phrases[PHRASE];
  const row = blanks.find(({ name }) => name === "instructions")?.row ?? [];
  return { address: blanks.filter((blank) => !blank.row && blank.name !== "nil"), row, wording: new Map(row[0].options) };
}

/** The values of the call. @param {Setting} setting @param {Draft} draft */
export function valuesOf(setting, draft) {
  const { address, row } = blanksOf(setting);
  /** @param {Blank[]} blanks @param {Values} values */
  const tidy = (blanks, values) => filled(blanks, { ...values, loco: String(values.loco ?? "").trim().toUpperCase() });
  return {
    ...tidy(address, draft.address),
    instructions: draft.instructions.map((line) => tidy(row, line)),
    supporting: draft.supporting.map((line) => tidy(row, line)),
    nil: draft.nil ? "yes" : null,
  };
}

/** @param {Setting} setting @param {string} form @param {Draft} draft @param {(draft: Draft) => void} onChange */
export function drawPad(setting, form, draft, onChange) {
  const { address } = blanksOf(setting);
  const machines = address.filter((blank) => blank.name === "machines" && blank.options.length);
  /** @param {string} name @param {Values[string]} value */
  const write = (name, value) => onChange({ ...draft, address: { ...draft.address, [name]: value } });
  const nil = h("input", { type: "checkbox", name: "nil", checked: draft.nil, onchange: () => onChange({ ...draft, nil: !draft.nil }) });
  return [
    h(
      "div",
      { class: "ta-address", role: "group", "aria-label": "Address" },
      address
        .filter(({ name }) => ADDRESS.includes(name))
        .map((blank) => h("label", { key: blank.name }, h("span", null, blank.label), control(blank, draft.address, write))),
    ),
    machines.map((blank) => field(form, blank, draft.address.machines ?? null, (value) => write("machines", value))),
    part(setting, "instructions", "Authority", draft, onChange, null),
    part(setting, "supporting", "Supporting information", draft, onChange, h("label", { class: "ta-nil" }, nil, "Nil")),
  ];
}

/**
 * @param {Setting} setting @param {Part} name @param {string} title @param {Draft} draft
 * @param {(draft: Draft) => void} onChange @param {Node | null} aside
 */
function part(setting, name, title, draft, onChange, aside) {
  const lines = draft[name];
  /** @param {Values[]} next */
  const set = (next) => onChange({ ...draft, [name]: next });
  /** @param {Event} event */
  function add({ target }) {
    const list = /** @type {HTMLSelectElement} */ (target);
    const kind = list.value;
    list.value = "";
    if (kind) set([...lines, { kind }]);
    /** @type {HTMLElement | null | undefined} */
    const first = list.closest(".ta-part")?.querySelector("li:last-child :is(select, input)");
    first?.focus();
  }
  // "Take" speaks of the last place that the train was sent to.
  let here = draft.address.location;
  const items = lines.map((line, index) => {
    here = line.location ?? here;
    /** @param {string} label @param {string} sign @param {Values[]} next */
    const button = (label, sign, next) => h("button", { type: "button", key: sign, "aria-label": `${label} line ${index + 1}`, title: label, onclick: () => set(next) }, sign);
    return h(
      "li",
      { key: `${index} ${line.kind}` },
      h("span", { class: "ta-words" }, words(setting, line, String(here), index > 0, (blank, value) => set(lines.with(index, { ...line, [blank]: value })))),
      index > 0 && button("Move up", "↑", lines.toSpliced(index - 1, 2, line, lines[index - 1])),
      button("Strike out", "×", lines.toSpliced(index, 1)),
    );
  });
  return h(
    "div",
    { class: "ta-part", key: name, "data-part": name, role: "group", "aria-label": title },
    h("div", { class: "ta-part-head" }, h("h4", null, title), aside),
    h("ol", null, items),
    lines.length < MOST_LINES && h("select", { class: "ta-add", "aria-label": `Add a line: ${title}`, onchange: add }, h("option", { value: "" }, "Add a line…"), stockPhrases(setting, name)),
  );
}

/** @param {Setting} setting @param {Part} name */
function stockPhrases(setting, name) {
  const kinds = [...blanksOf(setting).wording];
  const split = kinds.findIndex(([kind]) => kind === FIRST_NOTE);
  /** @param {string} label @param {[string, string][]} some */
  const group = (label, some) =>
    h("optgroup", { label }, some.map(([kind, said]) => h("option", { value: kind }, kind === "remark" ? "In other words…" : said.replace(/{\w+}/g, "…"))));
  const groups = [group("Instructions", kinds.slice(0, split)), group("Notes", kinds.slice(split))];
  return name === "instructions" ? groups : groups.toReversed();
}

/**
 * A stock phrase, with a control in each of its gaps.
 * @param {Setting} setting @param {Values} line @param {string} here @param {boolean} follows
 * @param {(name: string, value: string | null) => void} write
 */
function words(setting, line, here, follows, write) {
  const { row, wording } = blanksOf(setting);
  const said = wording.get(String(line.kind)) ?? "";
  const berths = setting.line.locations[here]?.berths ?? {};
  /** @param {Blank} blank @returns {Blank} */
  const local = (blank) => {
    const names = new Map(Object.entries(berths).map(([kind, { road }]) => [kind, setting.line.roads[road].name]));
    return blank.name === "road" ? { ...blank, options: blank.options.map(([kind, usual]) => [kind, names.get(kind) ?? usual]) } : blank;
  };
  return (follows && line.kind === "proceed" ? said.replace("Proceed", "then proceed") : said).split(/{(\w+)}/).map((piece, index) => {
    const blank = index % 2 ? row.find(({ name }) => name === piece) : null;
    return blank ? control(local(blank), line, write) : piece.trim() && h("span", null, piece.trim());
  });
}

/** @param {Blank} blank @param {Values} values @param {(name: string, value: string | null) => void} write */
function control(blank, values, write) {
  const attrs = { key: blank.name, name: blank.name, "aria-label": blank.label, value: String(values[blank.name] ?? "") };
  /** @param {Event} event */
  const entered = ({ target }) => write(blank.name, /** @type {HTMLInputElement} */ (target).value || null);
  const inputmode = TYPED[/** @type {keyof typeof TYPED} */ (blank.kind)];
  if (inputmode) return h("input", { ...attrs, type: "text", inputmode, autocomplete: "off", maxlength: blank.name === "text" ? 200 : 10, oninput: entered });
  /** @param {string} said */
  const shown = (said) => (blank.kind === "location" ? said.toUpperCase() : blank.name === "train" ? capital(said) : said);
  return h("select", { ...attrs, onchange: entered }, h("option", { value: "" }, ""), blank.options.map(([value, said]) => h("option", { value }, shown(said))));
}
