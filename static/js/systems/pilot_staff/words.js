// The method's things in words, taken from the blanks of its own calls.

import { wordsFor } from "../../console/forms.js";

/** @import {Setting, Value} from "../../console/types.js" */
/** @import {Section, Stretch} from "./types.js" */

/** @param {Setting} setting @param {string} phrase @param {string} name */
export const blankOf = (setting, phrase, name) => setting.phrases[phrase]?.blanks.find((blank) => blank.name === name);

/** @param {Setting} setting @param {string} phrase @param {string} name @param {Value} value */
export function said(setting, phrase, name, value) {
  const blank = blankOf(setting, phrase, name);
  return blank ? wordsFor(blank, value) : String(value).replaceAll("_", " ");
}

/** @param {Setting} setting @param {Stretch} stretch */
export function stretchWords({ line }, stretch) {
  return `the ${line.roads[stretch.line].name}, ${line.locations[stretch.start].name} to ${line.locations[stretch.end].name}`;
}

/** @param {Setting} setting @param {Section} section */
export function sectionWords(setting, section) {
  const word = (/** @type {"entry" | "exit" | "staff"} */ name) => said(setting, "propose_working", name, section[name]);
  return stretchWords(setting, section) + (section.staff && `, from ${word("entry")} to ${word("exit")}, with ${word("staff")}`);
}
