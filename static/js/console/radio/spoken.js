// A call's text as it is said on the air: "five bravo golf two", "fourteen thirty".

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen
  fifteen sixteen seventeen eighteen nineteen`.split(/\s+/);
const TENS = ["twenty", "thirty", "forty", "fifty"];
const ALPHABET = `alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november
  oscar papa quebec romeo sierra tango uniform victor whiskey x-ray yankee zulu`.split(/\s+/);

/** @param {string} text @param {string[]} trains their numbers, since one may have no letter in it */
export function railwayWords(text, trains) {
  return text
    .replace(/\b([01]\d|2[0-3]):([0-5]\d)\b/g, (_, hours, minutes) => `${pair(hours)} ${minutes === "00" ? "hundred" : pair(minutes)}`)
    .replace(/\bkm\/h\b/g, "kilometres an hour")
    .replace(/\b(\d+(?:\.\d+)?) km\b/g, (_, distance) => `${spelt(distance)} kilometres`)
    .replace(/\b[A-Z]*\d[A-Z\d]*\b/g, (name) => (/[A-Z]/.test(name) || trains.includes(name) ? spelt(name) : name))
    .replace(/\b(STOP|CAUTION|PROCEED)\b/g, (aspect) => aspect.toLowerCase())
    .replaceAll("–", " to ");
}

/** The hours or the minutes of a time. @param {string} digits */
function pair(digits) {
  const value = Number(digits);
  if (value < 10) return spelt(digits);
  if (value < 20) return SMALL[value];
  return TENS[Math.floor(value / 10) - 2] + (value % 10 ? ` ${SMALL[value % 10]}` : "");
}

/** @param {string} characters */
function spelt(characters) {
  return [...characters].map((each) => (each === "." ? "point" : (SMALL[Number(each)] ?? ALPHABET[parseInt(each, 36) - 10]))).join(" ");
}
