// Names and short descriptions that several panels share.

import { km, timeOfDay } from "./format.js";

/** @import {Authority, CommonSetting, Leg, Setting} from "./types.js" */

export const ROADS = { main: "main line", loop: "loop", siding: "siding", yard_limit: "yard limit" };

export const CHANNELS = { open: "Open channel", secondary: "Secondary channel", direct: "Direct call" };

const TOKENS = {
  staff: "staff",
  ticket: "ticket",
  spa: "Special Proceed Authority",
  manual_block: "manual block",
  none: "no token",
};

/** @param {CommonSetting} setting @param {string | null} seat */
export function callSign(setting, seat) {
  return setting.seats.find(({ id }) => id === seat)?.call_sign ?? "";
}

/** @param {CommonSetting} setting @param {string} train */
export function driverOf(setting, train) {
  return setting.seats.find((seat) => seat.train === train)?.id ?? null;
}

/** The location at which this seat is posted, if any. @param {Setting} setting */
export function postOf(setting) {
  return setting.seats.find(({ id }) => id === setting.seat)?.location ?? null;
}

/** @param {Setting} setting */
export function seatTitle(setting) {
  const sign = callSign(setting, setting.seat);
  return setting.role === "driver" ? `Driver of ${sign}` : sign;
}

/** A location's or a section's name. @param {CommonSetting} setting @param {string} place */
export function nameOf({ line }, place) {
  return (line.locations[place] ?? line.sections[place]).name;
}

/** @param {Setting} setting @param {Leg} leg */
export function legWords(setting, leg) {
  const place = leg.to ? nameOf(setting, leg.to) : `${leg.km} km`;
  return leg.depart_min ? `${place}, due out ${timeOfDay(setting, leg.depart_min * 60_000)}` : place;
}

/** @param {Setting} setting @param {Authority} held */
export function authorityWords(setting, held) {
  const from = held.origin ? nameOf(setting, held.origin) : `Within ${nameOf(setting, held.section)}`;
  const short = held.turn_at === null ? `assist ${held.other_train}` : km(held.turn_at);
  return [
    `${from} to ${held.to ? nameOf(setting, held.to) : short}${held.road ? ` ${ROADS[held.road]}` : ""}`,
    TOKENS[held.token],
    held.to && held.other_train && `to meet ${held.other_train}`,
    held.not_before && `not before ${timeOfDay(setting, held.not_before)}`,
  ]
    .filter(Boolean)
    .join(", ");
}
