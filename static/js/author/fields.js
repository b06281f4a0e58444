// Controls that each change one key of the draft in place, and so leave every other as it was.

import { h } from "../console/dom.js";
import { labelOf } from "./words.js";

/** @import {Child} from "../console/dom.js" */
/** @import {Editor, Field, Options, Path, Row} from "./types.js" */

const IN_YAML = Symbol("beyond a form");
const NUMBER = /^-?(\d{1,12}\.?\d*|\.\d+)$/;

/** What each row's controls held before the edit in hand. @type {WeakMap<Row, Map<string, any>>} */
const before = new WeakMap();

/** @param {unknown} value @returns {value is Row} */
export const isRow = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {unknown} list @returns {Row[]} */
export const rowsOf = (list) => (Array.isArray(list) ? list.filter(isRow) : []);

/** @param {Row} row @param {string} key */
function read(row, key) {
  const [outer, inner] = key.split(".");
  const value = row[outer] ?? undefined;
  if (!inner || value === undefined) return value;
  return isRow(value) ? (value[inner] ?? undefined) : IN_YAML;
}

/** Undefined takes the key out, and with it a parent that is left empty. @param {Row} row @param {string} key @param {any} value */
export function write(row, key, value) {
  const [outer, inner] = key.split(".");
  if (inner) {
    write((row[outer] ??= {}), inner, value);
    if (!Object.keys(row[outer]).length) delete row[outer];
  } else if (value === undefined) delete row[outer];
  else row[outer] = value;
}

/** Half-typed figures such as "12." stay as text until the control is left. @param {string} text @param {boolean} isFinal */
function figure(text, isFinal) {
  const number = NUMBER.test(text.trim()) ? Number(text) : null;
  return number !== null && (isFinal || String(number) === text) ? number : text;
}

/** @param {Field} field */
export const labelFor = (field) => field.label ?? labelOf(field.key.split(".").at(-1) ?? "");

/** @param {Editor} editor @param {Path} path */
export const isAtFault = ({ problem }, path) => problem?.path.join("/") === path.join("/");

/** @param {Editor} editor @param {Row} row @param {Path} path @param {Field} field @param {string} [name] for a screen reader */
export function control(editor, row, path, field, name) {
  const value = read(row, field.key);
  const place = [...path, ...field.key.split(".")];
  const common = { key: field.key, "aria-label": name, "data-path": place.join("/"), "aria-invalid": isAtFault(editor, place) || null };

  /** @param {any} next @param {boolean} isFinal */
  function set(next, isFinal) {
    const earlier = before.get(row) ?? new Map();
    before.set(row, earlier);
    if (!earlier.has(field.key)) earlier.set(field.key, read(row, field.key));
    write(row, field.key, next);
    field.typed?.(row, earlier.get(field.key));
    if (isFinal) {
      field.settled?.(row, earlier.get(field.key));
      earlier.delete(field.key);
    }
    editor.changed();
  }

  if (!fits(value, field)) return h("input", { ...common, key: "locked", disabled: true, value: "Set in YAML" });
  if (field.kind === "several") return several(value ?? [], field, common, set);
  if (field.options) return select(value, field.options, field.unset, common, set);
  if (field.kind === "tick") {
    const onchange = (/** @type {any} */ { target: { checked } }) => set(checked === Boolean(field.byDefault) ? undefined : checked && structuredClone(field.on ?? true), true);
    return h("input", { ...common, type: "checkbox", checked: Boolean(value ?? field.byDefault), onchange });
  }
  /** @param {boolean} isFinal */
  const take = (isFinal) => (/** @type {any} */ { target: { value: text } }) => set(text === "" ? undefined : field.kind === "number" ? figure(text, isFinal) : text, isFinal);
  const typing = { ...common, value: String(value ?? ""), placeholder: field.unset, oninput: take(false), onchange: take(true) };
  return field.kind === "prose" ? h("textarea", { ...typing, rows: 2 }) : h("input", { ...typing, autocomplete: "off", inputmode: field.kind === "number" ? "decimal" : null });
}

/** @param {any} value @param {Field} field */
function fits(value, { kind }) {
  if (value === undefined) return true;
  if (kind === "several") return Array.isArray(value);
  if (kind === "tick") return typeof value === "boolean" || isRow(value);
  return !["object", "symbol"].includes(typeof value);
}

/** Whatever the draft holds is on offer too, be it a `$name` or a mistake. @param {Options} options @param {any[]} held @returns {Options} */
function including(options, held) {
  const strays = held.filter((one) => one !== undefined && !options.some(([value]) => value === one));
  return [...options, .../** @type {Options} */ (strays.map((one) => [one, String(one)]))];
}

/** @param {any} value @param {Options} options @param {string | undefined} unset @param {Row} common @param {(next: any, isFinal: boolean) => void} set */
function select(value, options, unset, common, set) {
  const all = including(options, [value]);
  const onchange = (/** @type {any} */ { target }) => set(all.find(([one]) => String(one) === target.value)?.[0], true);
  return h(
    "select",
    { ...common, value: String(value ?? ""), onchange },
    (unset || value === undefined) && h("option", { key: "", value: "" }, unset ?? "Choose…"),
    all.map(([one, words]) => h("option", { key: `=${one}`, value: String(one), selected: one === value }, words)),
  );
}

/** @param {any[]} chosen @param {Field} field @param {Row} common @param {(next: any, isFinal: boolean) => void} set */
function several(chosen, field, common, set) {
  /** @param {any} one */
  function toggle(one) {
    const next = chosen.includes(one) ? chosen.filter((other) => other !== one) : [...chosen, one];
    set(next.length ? next : undefined, true);
  }
  return h(
    "details",
    { ...common, class: "several" },
    h("summary", null, chosen.join(", ") || (field.unset ?? "None")),
    h("div", null, including(field.options ?? [], chosen).map(([one, words]) => h("label", { key: one }, h("input", { type: "checkbox", checked: chosen.includes(one), onchange: () => toggle(one) }), words))),
  );
}

/** Labelled controls, side by side. @param {Editor} editor @param {Row} row @param {Path} path @param {(Field | false)[]} fields @param {Child} [more] */
export function fieldsOf(editor, row, path, fields, more) {
  return h(
    "div",
    { class: "blanks" },
    fields.map((field) => {
      if (!field) return null;
      const isGroup = field.kind === "several";
      const look = { key: field.key, class: `blank${field.wide || isGroup || field.kind === "prose" ? " blank-wide" : ""}` };
      return h(isGroup ? "div" : "label", look, h("span", null, labelFor(field)), control(editor, row, path, field, labelFor(field)));
    }),
    more,
  );
}
