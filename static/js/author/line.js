// The line: its locations, and the sections that follow from them.

import { h } from "../console/dom.js";
import { DIRECTIONS, firstFree, places, stationsOf } from "./choices.js";
import { fieldsOf, isRow, labelFor, rowsOf, write } from "./fields.js";
import { button, inYaml, part, table } from "./lists.js";
import { named } from "./words.js";

/** @import {Editor, Field, Row} from "./types.js" */

const COLOURS = ["red", "green", "white", "yellow"];
const APERTURES = ["round", "triangle", "square", "diamond"];
const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** Locations whose id and code still follow the name as it is typed. @type {WeakMap<Row, string[]>} */
const following = new WeakMap();
/** Sections that an edit took away, in case the next keystroke brings them back. @type {Map<string, {section: Row, staff: any}>} */
const setAside = new Map();

/** @param {Row} section */
const idOf = ({ between }) => (Array.isArray(between) ? between.join("-") : "");

/** @param {Row} line @param {Row} place */
function christen(line, place) {
  if (!place.id) following.set(place, place.code ? ["id"] : ["id", "code"]);
  const others = rowsOf(line.locations).filter((other) => other !== place);
  const words = String(place.name ?? "").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().match(/[a-z][a-z0-9]*/g) ?? ["place"];
  const stem = words.join("-").slice(0, 24);
  const initials = `${words.length > 1 ? words.map((word) => word[0]).join("") : stem}x`.replace(/[^a-z]/g, "").slice(0, 2).toUpperCase();
  /** @type {Record<string, (n: number) => string>} */
  const series = {
    id: (n) => (n > 1 ? `${stem}${n}` : stem),
    code: (n) => initials + (n > 1 ? LETTERS[(n - 2) % 26] : "") + (n > 27 ? LETTERS[Math.floor(n / 26)] : ""),
  };
  for (const key of following.get(place) ?? []) place[key] = firstFree(series[key], others.map((other) => other[key]));
}

/** One section between each pair of stations, each keeping what it had. @param {Row} data */
function resection(data) {
  const line = data.layout;
  const staffs = isRow(data.staffs) ? data.staffs : {};
  const old = rowsOf(line.sections);
  const hasStaffs = old.length ? old.some(({ colour }) => colour) : data.rulebook === "othr";
  for (const section of old) setAside.set(idOf(section), { section, staff: staffs[idOf(section)] });
  const stations = stationsOf(data);
  const sections = stations.slice(1).map((far, index) => {
    const fresh = { between: [stations[index].id, far.id] };
    return /** @type {Row} */ (setAside.get(idOf(fresh))?.section ?? fresh);
  });
  sections.forEach((section, index) => {
    const known = setAside.get(idOf(section));
    if (known?.staff !== undefined) staffs[idOf(section)] = known.staff;
    if (!hasStaffs || old.includes(section)) return;
    for (const [key, all] of Object.entries({ colour: COLOURS, aperture: APERTURES })) {
      const inTurn = [section[key], ...all.slice(index % all.length), ...all];
      section[key] = inTurn.find((one) => one && one !== sections[index - 1]?.[key] && one !== sections[index + 1]?.[key]);
    }
  });
  for (const section of old) if (!sections.includes(section)) delete staffs[idOf(section)];
  line.sections = sections;
}

/** @param {Editor} editor */
function locations(editor) {
  const { data } = editor;
  const line = data.layout;
  /** @type {Field[]} */
  const fields = [
    { key: "name", typed: (place) => [christen(line, place), resection(data)], settled: (place) => following.delete(place) },
    { key: "code" },
    { key: "km", kind: "number" },
    { key: "yard_m", kind: "number", typed: () => resection(data) },
    { key: "loop_m", kind: "number" },
    { key: "siding.length_m", label: "Siding (m)", kind: "number", settled: faceSiding },
    { key: "siding.entered", options: DIRECTIONS, unset: "–" },
    { key: "signals", options: named(["semaphores", "indicators"]), unset: "None" },
    { key: "distant_sign", kind: "tick", on: { wait_s: 60, max_kmh: 20 } },
    { key: "track_indicator", kind: "tick" },
  ];

  /** @param {Row} place */
  function faceSiding(place) {
    if (place.siding?.length_m === undefined) delete place.siding;
    else place.siding.entered ??= line.locations[0] === place ? "up" : "down";
  }

  function sort() {
    line.locations.sort((/** @type {Row} */ a, /** @type {Row} */ b) => (a.km ?? Infinity) - (b.km ?? Infinity));
    resection(data);
    editor.changed();
  }

  const list = { owner: line, path: ["layout", "locations"], noun: "location", make: () => ({ yard_m: 900, loop_m: 500, signals: "semaphores" }), removed: () => resection(data) };
  const heads = fields.map(labelFor);
  return table(editor, list, heads, (_, cell) => fields.map((field) => cell(field)), button("Put in kilometre order", sort));
}

/** @param {Editor} editor */
function sectionTable(editor) {
  const { data } = editor;
  const names = new Map(places(data));
  const list = { owner: data.layout, path: ["layout", "sections"], noun: "section" };
  return table(editor, list, ["Section", "Staff colour", "Aperture", "Tickets", "Staff starts at"], (section, cell) => {
    const ends = Array.isArray(section.between) ? section.between.map((id) => names.get(id) ?? id) : [];
    return [
      h("th", { scope: "row" }, ends.join(" – ")),
      cell({ key: "colour", label: "Staff colour", options: named(COLOURS), unset: "No staff", settled: () => write(section, "aperture", section.colour && (section.aperture ?? "round")) }),
      cell({ key: "aperture", options: named(APERTURES), unset: "–" }),
      cell({ key: "tickets", kind: "tick", byDefault: true }),
      section.colour ? cell({ key: `staffs.${idOf(section)}`, label: "Staff starts at", options: places(data), unset: `Its up end, ${ends[0]}` }, data, []) : h("td"),
    ];
  });
}

/** @param {Editor} editor */
export function lineSheet(editor) {
  const line = editor.data.layout;
  if (!isRow(line)) return inYaml();
  /** @type {Field[]} */
  const figures = ["line_kmh", "turnout_kmh", "sighting_m", "signal_sighting_m"].map((key) => ({ key, kind: "number" }));
  return [
    part("Locations", "In kilometre order: down trains run from the first row to the last. For a lone siding, leave out the yard, loop and signals. A siding faces the trains that can run straight in.", locations(editor)),
    rowsOf(line.sections).length > 0 && part("Sections and staffs", "There is a section between each pair of stations. Neighbouring staffs differ in colour and in aperture.", sectionTable(editor)),
    part("The whole line", "These hold from end to end.", fieldsOf(editor, line, ["layout"], [{ key: "name", label: "Name of the line" }, ...figures, { key: "note", kind: "prose" }])),
  ];
}
