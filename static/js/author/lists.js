// The draft's lists, as a ruled table or as a card for each row.

import { h } from "../console/dom.js";
import { control, isAtFault, isRow, labelFor } from "./fields.js";

/** @import {Child} from "../console/dom.js" */
/** @import {Editor, Field, Path, Row} from "./types.js" */

/**
 * The list is the last key of `path`, in `owner`.
 * @typedef {{owner: Row, path: Path, noun: string, make?: () => Row, removed?: (row: Row) => void}} List
 *   Without `make`, rows can be neither added nor removed.
 */

/** @type {WeakMap<Row, number>} */
const keys = new WeakMap();
let issued = 0;

/** @param {Row} row */
function keyOf(row) {
  if (!keys.has(row)) keys.set(row, issued++);
  return keys.get(row);
}

/** @param {string} title @param {string} help @param {Child[]} parts */
export function part(title, help, ...parts) {
  return h("section", { key: title, class: "author-part", "aria-label": title }, h("h2", null, title), h("p", { class: "help" }, help), parts);
}

/** @param {string} words @param {() => void} onclick @param {string} [name] */
export function button(words, onclick, name) {
  return h("button", { key: words, type: "button", class: "button button-small", "aria-label": name, onclick }, words);
}

export const inYaml = () => h("p", { class: "muted" }, "This is set in the YAML.");

/** Adds to a list that may not be there yet, unless a `$name` stands for it. @param {Row} owner @param {string} key @param {Row} row */
export function append(owner, key, row) {
  if (Array.isArray((owner[key] ??= []))) owner[key].push(row);
}

/** @param {Row} owner @param {string} key @param {(row: Row) => boolean} isGone */
export function drop(owner, key, isGone) {
  if (Array.isArray(owner[key])) owner[key] = owner[key].filter((row) => !(isRow(row) && isGone(row)));
}

/**
 * @param {Editor} editor @param {List} list
 * @param {(row: Row, path: Path, marks: Row, name: string, remove: Child) => Child} draw
 */
function drawRows(editor, { owner, path, noun, make, removed }, draw) {
  const key = String(path.at(-1));
  return (owner[key] ?? []).map((/** @type {Row} */ row, /** @type {number} */ index) => {
    const [place, name] = [[...path, index], `${noun} ${index + 1}`];
    function remove() {
      owner[key].splice(index, 1);
      removed?.(row);
      editor.changed();
    }
    const marks = { key: keyOf(row), "data-path": place.join("/"), "data-at-fault": isAtFault(editor, place), tabindex: -1 };
    return draw(row, place, marks, name, make && button("Remove", remove, `Remove ${name}`));
  });
}

/** @param {Editor} editor @param {List} list @param {() => Child} drawAll @param {Child} [more] */
function listed(editor, { owner, path, noun, make }, drawAll, more) {
  const key = String(path.at(-1));
  const rows = owner[key] ?? [];
  if (!Array.isArray(rows) || !rows.every(isRow)) return inYaml();
  function add() {
    append(owner, key, make?.() ?? {});
    editor.changed();
  }
  return [rows.length > 0 && drawAll(), make && h("div", { key: "add", class: "actions", "data-path": path.join("/") }, button(`Add a ${noun}`, add), more)];
}

/**
 * @param {Editor} editor @param {List} list @param {string[]} heads
 * @param {(row: Row, cell: (field: Field, of?: Row, at?: Path) => Child) => Child[]} cells @param {Child} [more]
 */
export function table(editor, list, heads, cells, more) {
  const body = () =>
    drawRows(editor, list, (row, path, marks, name, remove) =>
      h(
        "tr",
        marks,
        cells(row, (field, of = row, at = path) => h("td", { "data-label": labelFor(field) }, control(editor, of, at, field, `${labelFor(field)}, ${name}`))),
        remove && h("td", { class: "row-action" }, remove),
      ),
    );
  const head = h("tr", null, heads.map((words) => h("th", { scope: "col" }, words)), list.make && h("td"));
  return listed(editor, list, () => h("div", { key: "rows", class: "scrolls" }, h("table", { class: `register stacks author-${list.noun}s` }, h("thead", null, head), h("tbody", null, body()))), more);
}

/** @param {Editor} editor @param {List} list @param {(row: Row, path: Path) => Child} inside */
export function cards(editor, list, inside) {
  const each = () =>
    drawRows(editor, list, (row, path, marks, name, remove) =>
      h("div", { ...marks, class: `author-row author-${list.noun}`, role: "group", "aria-label": name }, h("b", { class: "eyebrow" }, name), h("div", null, inside(row, path)), remove),
    );
  return listed(editor, list, () => h("div", { key: "rows" }, each()));
}
