// The drill's own page, its seats and its goals.

import { firstFree, places, seats, stationsOf, trains } from "./choices.js";
import { fieldsOf, rowsOf } from "./fields.js";
import { cards, drop, part } from "./lists.js";
import { named } from "./words.js";

/** @import {Editor, Options, Path, Row} from "./types.js" */

const ON_FOOT = ["handsignaller", "protection_officer", "shunter"];
const ROLES = named(["driver", "controller", "signaller", "operations_manager", ...ON_FOOT]);

/** @param {Editor} editor */
export function aboutSheet(editor) {
  return part(
    "About the drill",
    "The summary is shown in the catalogue, and the briefing when someone signs on.",
    fieldsOf(editor, editor.data, [], [
      { key: "title", wide: true },
      { key: "topic", unset: "Our own drills" },
      { key: "rulebook", options: editor.rulebooks },
      { key: "starts", unset: "09:00" },
      { key: "time_limit_min", kind: "number", unset: "90" },
      { key: "sighting_m", label: "Fog or dark: see (m)", kind: "number", unset: "Clear" },
      { key: "summary", kind: "prose" },
      { key: "briefing", kind: "prose" },
    ]),
  );
}

/** @param {Row} data */
function addSeat(data) {
  const taken = rowsOf(data.seats);
  const location = stationsOf(data).find(({ id }) => !taken.some((seat) => seat.location === id))?.id;
  return { id: firstFree((n) => `signaller-${n}`, taken.map(({ id }) => id)), role: "signaller", location };
}

/** Carries a seat's new id, or its going, to the slips and goals that name it. @param {Row} data @param {any} was @param {any} now */
function rename(data, was, now) {
  if (rowsOf(data.seats).some(({ id }) => id === was)) return;
  if (now === undefined) drop(data, "slips", ({ seat }) => seat === was);
  for (const slip of rowsOf(data.slips)) if (slip.seat === was) slip.seat = now;
  for (const goal of rowsOf(data.goals)) {
    if (Array.isArray(goal.seats)) goal.seats = goal.seats.map((id) => (id === was ? now : id)).filter(Boolean);
  }
}

/** A post that the new role cannot have would be an error with no control to mend it. @param {Row} seat */
function repost(seat) {
  if (seat.role !== "driver") delete seat.train;
  if (!ON_FOOT.includes(seat.role)) delete seat.km;
  if (![...ON_FOOT, "signaller"].includes(seat.role)) delete seat.location;
}

/** @param {Editor} editor @param {Row} seat @param {Path} path */
function seatCard(editor, seat, path) {
  const { data, preview } = editor;
  const onFoot = ON_FOOT.includes(seat.role);
  const isOpen = seat.playable !== false;
  /** @type {Options} */
  const duties = (preview?.duties ?? []).filter(({ roles }) => roles.includes(seat.role) || roles.includes("all")).map(({ id, text }) => [id, `${id}: ${text}`]);
  return fieldsOf(editor, seat, path, [
    { key: "role", options: ROLES, settled: repost },
    seat.role === "driver" && { key: "train", options: trains(data) },
    (onFoot || seat.role === "signaller") && { key: "location", options: places(data), unset: onFoot ? "By the line" : undefined, settled: (row) => row.location && delete row.km },
    onFoot && !seat.location && { key: "km", kind: "number" },
    { key: "id", settled: (row, was) => row.id && rename(data, was, row.id) },
    seat.role !== "driver" && { key: "call_sign", unset: "From the post" },
    isOpen && { key: "minor_allowed", kind: "number", unset: "1" },
    { key: "playable", kind: "tick", byDefault: true },
    isOpen && { key: "briefing", kind: "prose" },
    isOpen && { key: "requires", kind: "several", options: duties, unset: "None yet. After a check, the bots can fill these in." },
  ]);
}

/** @param {Editor} editor */
export function seatsSheet(editor) {
  const { data } = editor;
  const list = { owner: data, path: ["seats"], noun: "seat", make: () => addSeat(data), removed: (/** @type {Row} */ seat) => rename(data, seat.id, undefined) };
  const help = "A bot takes any seat that no person does. A signaller makes a station attended; elsewhere, drivers work the ground themselves.";
  return part("Seats", help, cards(editor, list, (seat, path) => seatCard(editor, seat, path)));
}

/** @param {Editor} editor */
export function goalsSheet(editor) {
  const { data, preview } = editor;
  const list = { owner: data, path: ["goals"], noun: "goal", make: () => ({ train: trains(data)[0]?.[0] }) };
  const kinds = named(preview?.goals.filter((kind) => kind !== "work_done") ?? []);
  return part(
    "Goals",
    "The drill is complete when every goal is met.",
    cards(editor, list, (goal, path) =>
      fieldsOf(editor, goal, path, [
        { key: "text", label: "What the trainee is told", wide: true },
        { key: "until", options: kinds, unset: "The train’s work is done" },
        { key: "train", options: trains(data), unset: "None" },
        ("of" in goal || ![undefined, "work_done", "recovered"].includes(goal.until)) && { key: "of" },
        { key: "seats", label: "Whose goal it is", kind: "several", options: seats(data), unset: "Its driver, and everyone who is not a driver" },
      ]),
    ),
  );
}
