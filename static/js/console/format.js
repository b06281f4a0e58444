// The engine's millimetres and milliseconds, as railway people write them.

const DAY = 86_400_000;

/** @param {number} value */
const two = (value) => String(Math.floor(value)).padStart(2, "0");

/**
 * The drill's own time of day, which has nothing to do with the browser's zone.
 * @param {{clock_start: number}} setting @param {number} ms @param {{seconds?: boolean}} [options]
 */
export function timeOfDay(setting, ms, { seconds = false } = {}) {
  const at = ((((setting.clock_start + ms) % DAY) + DAY) % DAY) / 1000;
  const minutes = `${two(at / 3600)}:${two((at / 60) % 60)}`;
  return seconds ? `${minutes}:${two(at % 60)}` : minutes;
}

/** A place on the line: "207.9 km". @param {number} mm @param {number} [places] */
export function km(mm, places = 1) {
  return `${(mm / 1_000_000).toFixed(places)} km`;
}

/** A length: "1,250 m". @param {number} mm */
export function metres(mm) {
  return `${(Math.round(mm / 1000) || 0).toLocaleString("en-AU")} m`;
}

/** @param {string} text */
export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** An engine name as words: "operations_manager" is "Operations manager". @param {string} name */
export function titled(name) {
  return capital(name.replaceAll("_", " "));
}
