// Faults and slips, from the lists that the engine offers for this line.

import { seats, trains } from "./choices.js";
import { fieldsOf, isRow, rowsOf } from "./fields.js";
import { cards, part } from "./lists.js";
import { named } from "./words.js";

/** @import {Blank} from "../console/types.js" */
/** @import {Editor, Field, Options, Path, Row} from "./types.js" */

const COMMON_TO_FAULTS = ["kind", "after", "of_train", "delay_s", "when"];
const SOMETIMES = "$sometimes";

/** @param {Row} data @returns {Field} */
function howOften(data) {
  /** @param {Row} row */
  function settled({ when }) {
    if (when === SOMETIMES && isRow((data.vary ??= {}))) data.vary.sometimes ??= { chance: 0.5 };
  }
  return { key: "when", unset: "Every run", options: [[SOMETIMES, "In some runs"], [false, "Never"]], settled };
}

/** The draft's own names are offered, since a preview has a `$name` filled in. @param {Row} data @param {Blank} blank @returns {Field} */
function fieldFor(data, { name, label, kind, required, options }) {
  const field = { key: name, label, unset: required ? undefined : "–" };
  if (kind === "train" || kind === "seat") return { ...field, options: kind === "train" ? trains(data) : seats(data) };
  if (kind === "several") return { ...field, kind, options };
  if (kind === "km" || kind === "number") return { ...field, kind: "number" };
  return options.length ? { ...field, options } : field;
}

/** @param {Editor} editor @param {Row} fault @param {Path} path */
function faultCard(editor, fault, path) {
  const { data, preview } = editor;
  /** @type {Options} */
  const kinds = Object.entries(preview?.faults ?? {}).map(([name, { title }]) => [name, title]);
  const blanks = preview?.faults[fault.kind]?.blanks ?? [];
  const emptied = () => Object.keys(fault).forEach((key) => COMMON_TO_FAULTS.includes(key) || delete fault[key]);
  return fieldsOf(editor, fault, path, [
    { key: "kind", label: "What goes wrong", options: kinds, settled: emptied },
    ...blanks.filter(({ row }) => !row).map((blank) => fieldFor(data, blank)),
    { key: "after", options: named(preview?.events ?? []), unset: "The start of the drill", settled: (row) => row.after || delete row.of_train },
    Boolean(fault.after) && { key: "of_train", options: trains(data), unset: "Any" },
    { key: "delay_s", kind: "number", unset: "0" },
    howOften(data),
  ]);
}

/** @param {Editor} editor @param {Row} slip @param {Path} path */
function slipCard(editor, slip, path) {
  const { data, preview } = editor;
  const role = rowsOf(data.seats).find(({ id }) => id === slip.seat)?.role;
  /** @type {Options} */
  const kinds = Object.entries(preview?.slips ?? {}).filter(([, { roles }]) => roles.includes(role)).map(([name, { summary }]) => [name, summary]);
  return fieldsOf(editor, slip, path, [{ key: "seat", options: seats(data) }, howOften(data), { key: "kind", label: "The mistake", options: kinds, wide: true }]);
}

/** @param {Editor} editor */
export function troubleSheet(editor) {
  const owner = editor.data;
  return [
    part("Faults", "Equipment that fails, at a time or after an event.", cards(editor, { owner, path: ["faults"], noun: "fault", make: () => ({}) }, (fault, path) => faultCard(editor, fault, path))),
    part(
      "Slips",
      "A mistake that a bot makes once, for the trainee to catch. A person in that seat is left to make their own.",
      cards(editor, { owner, path: ["slips"], noun: "slip", make: () => ({ seat: seats(owner)[0]?.[0] }) }, (slip, path) => slipCard(editor, slip, path)),
    ),
  ];
}
