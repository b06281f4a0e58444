// Trains and their work. Each train brings its driver's seat and a goal, and takes them with it.

import { h } from "../console/dom.js";
import { DIRECTIONS, firstFree, places, stationsOf } from "./choices.js";
import { fieldsOf, rowsOf } from "./fields.js";
import { append, cards, drop, part } from "./lists.js";
import { named } from "./words.js";

/** @import {Editor, Path, Row} from "./types.js" */

/** The number by which the rest of the draft knows a train that has been renumbered. @type {WeakMap<Row, any>} */
const knownAs = new WeakMap();

/** @param {Row} data */
function addTrain(data) {
  const [others, stations] = [rowsOf(data.trains), stationsOf(data)];
  const number = firstFree((n) => `1A${String(2 * n - 1).padStart(2, "0")}`, others.map((train) => train.number));
  const id = firstFree((n) => `driver-${n}`, rowsOf(data.seats).map((seat) => seat.id));
  append(data, "seats", { id, role: "driver", train: number });
  append(data, "goals", { text: `Finish the work of ${number}.`, train: number });
  return { number, length_m: 100, working: others[0]?.working, direction: "down", at: stations[0]?.id, work: [{ to: stations[1]?.id }] };
}

/** @param {Row} data @param {Row} train */
function forget(data, { number }) {
  if (number === undefined || rowsOf(data.trains).some((other) => other.number === number)) return;
  const drivers = rowsOf(data.seats).filter((seat) => seat.train === number);
  drop(data, "slips", (slip) => drivers.some(({ id }) => id === slip.seat));
  for (const key of ["seats", "goals", "faults"]) drop(data, key, (row) => row.train === number);
}

/** @param {Row} data @param {Row} train @param {any} was */
function renumber(data, train, was) {
  const isTaken = (/** @type {any} */ number) => rowsOf(data.trains).some((other) => other !== train && other.number === number);
  const known = knownAs.get(train) ?? was;
  // Its seat and goal wait under the old number until the new one is its alone.
  const now = train.number && !isTaken(train.number) ? train.number : known;
  knownAs.set(train, now);
  if (known === undefined || isTaken(known)) return;
  for (const row of ["seats", "goals", "faults"].flatMap((key) => rowsOf(data[key]))) {
    for (const key of ["train", "of_train"]) if (row[key] === known) row[key] = now;
  }
}

/** @param {Row} data @param {Row} train @param {any} was */
function rewordGoals(data, { number }, was) {
  for (const goal of rowsOf(data.goals)) {
    if (was && number && goal.train === number && typeof goal.text === "string") goal.text = goal.text.split(was).join(number);
  }
}

/** @param {Editor} editor @param {Row} train @param {Path} path */
function trainCard(editor, train, path) {
  const { data, preview } = editor;
  const workings = preview?.workings.slice(1) ?? [];
  const isOut = train.at === undefined;
  const legs = { owner: train, path: [...path, "work"], noun: "leg", make: () => ({}) };
  return [
    fieldsOf(editor, train, path, [
      { key: "number", typed: (row, was) => renumber(data, row, was), settled: (row, was) => rewordGoals(data, row, was) },
      { key: "name", label: "Description", unset: "train" },
      { key: "length_m", kind: "number" },
      { key: "max_kmh", kind: "number", unset: "60" },
      { key: "direction", options: DIRECTIONS },
      { key: "at", options: places(data), unset: "Out in a section", settled: (row) => row.at && delete row.km },
      isOut ? { key: "km", kind: "number" } : { key: "road", options: named(["loop", "siding"]), unset: "Main line" },
      workings.length > 0 && { key: "working", options: named(workings), unset: "By Train Control’s authority" },
      workings.length > 0 && { key: "locomotive" },
    ]),
    ((isOut && !train.working) || train.authority) &&
      fieldsOf(editor, train, path, [
        { key: "authority.origin", label: "Holds authority from", options: places(data), unset: "–" },
        { key: "authority.to", label: "Holds authority to", options: places(data), unset: "–" },
        { key: "authority.token", options: [...named(["staff", "ticket"]), ["spa", "Special Proceed Authority"]], unset: "–" },
      ]),
    h(
      "div",
      { key: "work", class: "author-work" },
      cards(editor, legs, (leg, place) =>
        fieldsOf(editor, leg, place, [
          { key: "to", options: places(data), unset: "A spot in a section", settled: (row) => row.to && delete row.km },
          leg.to === undefined && { key: "km", kind: "number" },
          { key: "depart_min", kind: "number", unset: "0" },
        ]),
      ),
    ),
  ];
}

/** @param {Editor} editor */
export function trainsSheet(editor) {
  const { data } = editor;
  const list = { owner: data, path: ["trains"], noun: "train", make: () => addTrain(data), removed: (/** @type {Row} */ train) => forget(data, train) };
  const help = "Each train comes with a driver’s seat and a goal. Its work is a list of legs, each of which may run through several sections.";
  return part("Trains", help, cards(editor, list, (train, path) => trainCard(editor, train, path)));
}
