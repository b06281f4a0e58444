// What the draft itself offers to choose from.

import { rowsOf } from "./fields.js";
import { named } from "./words.js";

/** @import {Options, Row} from "./types.js" */

export const DIRECTIONS = named(["down", "up"]);

/** @param {Row} data */
export const locationsOf = (data) => rowsOf(data.layout?.locations).filter(({ id }) => id);

/** @param {Row} data */
export const stationsOf = (data) => locationsOf(data).filter(({ yard_m }) => yard_m);

/** @param {Row} data @returns {Options} */
export const places = (data) => locationsOf(data).map(({ id, name }) => [id, String(name ?? id)]);

/** @param {Row} data @returns {Options} */
export const trains = (data) => rowsOf(data.trains).flatMap(({ number }) => (number ? [/** @type {[any, string]} */ ([number, String(number)])] : []));

/** @param {Row} data @returns {Options} */
export const seats = (data) => rowsOf(data.seats).map(({ id, train }) => [id, train ? `${id} (${train})` : String(id)]);

/** The first of a series that is not taken. @param {(n: number) => string} series @param {unknown[]} taken */
export function firstFree(series, taken) {
  let n = 1;
  while (taken.includes(series(n))) n += 1;
  return series(n);
}
