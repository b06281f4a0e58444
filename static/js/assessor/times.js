// A time of day, as an assessor types it.

import { timeOfDay } from "../console/format.js";

/** @import {CommonSetting, Value} from "../console/types.js" */

const DAY = 86_400_000;
// A phone's number pad has no colon, so 930 is 09:30.
const TYPED = /^([01]?\d|2[0-3])[:. ]?([0-5]\d)(?:[:. ]?([0-5]\d))?$/;

/** Milliseconds from the drill's start, or what is wrong with it. @param {CommonSetting} setting @param {Value} typed */
export function drillTime(setting, typed) {
  const [, hours, minutes, seconds = 0] = TYPED.exec(String(typed ?? "").trim()) ?? [];
  if (!hours) return "Give the time on the 24-hour clock, such as 14:30.";
  const sinceMidnight = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  const at = (sinceMidnight - setting.clock_start + DAY) % DAY;
  return at <= setting.time_limit ? at : `This drill runs from ${timeOfDay(setting, 0)} to ${timeOfDay(setting, setting.time_limit)}.`;
}
