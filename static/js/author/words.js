// What the forms call each key, and a problem put in those words.

import { capital } from "../console/format.js";

/** @import {Options, Problem, Row} from "./types.js" */

/** @type {Record<string, string>} */
const LABELS = {
  after: "Comes after",
  at: "Starts at",
  code: "Code",
  delay_s: "Delay (s)",
  depart_min: "Not before (min)",
  distant_sign: "Distants",
  entered: "Siding faces",
  km: "Kilometre",
  layout: "Line",
  length_m: "Length (m)",
  line_kmh: "Line speed (km/h)",
  loop_m: "Loop (m)",
  max_kmh: "Top speed (km/h)",
  minor_allowed: "Minor breaches allowed",
  of: "Concerning",
  of_train: "Of train",
  playable: "A person may take it",
  requires: "Duties to show",
  sighting_m: "Train seen from (m)",
  signal_sighting_m: "Signal seen from (m)",
  starts: "Start time",
  time_limit_min: "Time limit (min)",
  to: "Go to",
  track_indicator: "Track indicator",
  turnout_kmh: "Turnout speed (km/h)",
  until: "Met when",
  when: "How often",
  yard_m: "Yard (m)",
};

/** What a pattern asks for, since the engine gives only the pattern. @type {Record<string, string>} */
const PATTERNS = {
  code: "should be two to four capital letters",
  id: "should be small letters, digits and hyphens, beginning with a letter",
  locomotive: "should be two to eight capital letters and digits",
  number: "should be two to eight capital letters and digits",
  starts: "should be a 24-hour time, such as 09:30",
};

/** @param {string} name */
export const spelt = (name) => capital(name.replaceAll("_", " "));

/** @param {string} key */
export const labelOf = (key) => (Object.hasOwn(LABELS, key) ? LABELS[key] : spelt(key));

/** @param {string[]} names @returns {Options} */
export const named = (names) => names.map((name) => [name, spelt(name)]);

/** A location's id is made from its name, so it is the name that is missing. @param {Problem | null} problem */
export function asSeen(problem) {
  if (problem?.path[1] !== "locations" || problem.cause !== "'id' is missing") return problem;
  return { cause: "'name' is missing", path: [...problem.path.slice(0, -1), "name"] };
}

/** @param {Problem} problem @param {Row} data */
export function problemWords({ cause, path }, data) {
  const key = String(path.at(-1));
  /** @type {any} */
  let within = data;
  const steps = path.map((step) => {
    within = within?.[step];
    if (typeof step === "string") return labelOf(step);
    const name = within?.number ?? within?.name ?? within?.id;
    return `row ${step + 1}${typeof name === "string" ? ` (${name})` : ""}`;
  });
  const plain = cause.includes("should match pattern") && PATTERNS[key] ? PATTERNS[key] : cause.replace(`'${key}': input `, "").replace(`'${key}' is missing`, "this is missing");
  const said = plain.replace(/(?<!got )'([a-z_]+)'/g, (quoted, name) => (Object.hasOwn(LABELS, name) ? `“${LABELS[name]}”` : quoted));
  return steps.length ? `${steps.join(", ")}: ${said}.` : `${capital(said)}.`;
}
