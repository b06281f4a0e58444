// Where a seat's picture of the line parts from the truth, and the calls that it has open.

import { h, render } from "../console/dom.js";
import { km } from "../console/format.js";
import { callSign } from "../console/words.js";
import { carriedOn } from "../diagram/motion.js";
import { whereabouts } from "../diagram/words.js";

/** @import {Line, Panel, Picture, Radio, Setting, TrainMark, View} from "../console/types.js" */
/** @typedef {[thing: string, known: string, truly: string]} Gap */

/** Trains move between updates, so the comparison is made again after this much drill time. */
const REFRESH_MS = 2000;

/** @param {HTMLElement} container @param {Setting} setting @param {() => Picture | undefined} truth @returns {Panel} */
export function mountGaps(container, setting, truth) {
  /** @type {View | undefined} */
  let view;
  let drawnAt = 0;

  /** @param {number} now */
  function draw(now) {
    const truly = truth();
    if (!view || !truly) return;
    drawnAt = now;
    const gaps = gapsBetween(setting.line, view.picture, truly, now);
    render(
      container,
      h("div", null, gaps.length ? table(gaps) : h("p", { class: "muted" }, "It has every train and staff where it truly is.")),
      h("ul", { "aria-label": "Its radio" }, radioWords(setting, view.radio).map((words) => h("li", null, words))),
    );
  }

  return {
    update(next) {
      view = next;
      draw(next.now);
    },
    frame(now) {
      if (now - drawnAt >= REFRESH_MS) draw(now);
    },
  };
}

/** @param {Gap[]} gaps */
function table(gaps) {
  return h(
    "table",
    { class: "ruled" },
    h("thead", null, h("tr", null, ["Differs", "This seat has it", "In truth"].map((name) => h("th", { scope: "col" }, name)))),
    h("tbody", null, gaps.map(([thing, known, truly]) => h("tr", null, h("th", { scope: "row" }, thing), h("td", null, known), h("td", null, truly)))),
  );
}

/** @param {Line} line @param {Picture} known @param {Picture} truth @param {number} now @returns {Gap[]} */
function gapsBetween(line, known, truth, now) {
  /** @param {Picture} picture @param {string} number */
  function trainIn(picture, number) {
    const train = picture.trains.find((each) => each.number === number);
    return train ? placeOf(line, carriedOn(line, train, now - picture.at)) : "out of sight";
  }
  /** @type {Gap[]} */
  const compared = truth.trains.map(({ number }) => [number, trainIn(known, number), trainIn(truth, number)]);
  for (const mark of known.tokens.filter(({ kind }) => kind === "staff")) {
    const real = truth.tokens.find(({ kind, section }) => kind === "staff" && section === mark.section);
    if (real) compared.push([`${line.sections[mark.section].name} staff`, whereabouts(line, mark), whereabouts(line, real)]);
  }
  for (const spot of truth.obstructions) {
    if (!known.obstructions.some((other) => km(other) === km(spot))) compared.push(["Obstruction", "not known", `at ${km(spot)}`]);
  }
  return compared.filter(([, theirs, truly]) => theirs !== truly);
}

/** No finer than a report would put it, so that a true report is never called a gap. @param {Line} line @param {TrainMark} train */
function placeOf(line, { head, pieces, section, disabled }) {
  const yard = Object.values(line.locations).find(({ lo, hi, is_station }) => is_station && lo < head && head < hi);
  const road = line.roads[pieces.at(-1)?.[0] ?? "main"];
  const place = road.berth && road.kind !== "main" ? line.locations[road.berth.location] : pieces.length > 0 && yard;
  const between = section ? line.sections[section] : Object.values(line.sections).find(({ lo, hi }) => lo <= head && head <= hi);
  const where = place ? `at ${place.name}, ${road.kind === "main" ? "main line" : road.kind}` : between ? `in ${between.name}` : `at ${km(head)}`;
  return disabled ? `${where}, disabled` : where;
}

/** @param {Setting} setting @param {Radio} radio */
function radioWords(setting, { working, open_calls }) {
  const open = open_calls.map(({ sender, to, status }) => {
    if (sender === setting.seat) {
      return status === "sent" ? `It awaits a read-back from ${callSign(setting, to)}.` : `It has a read-back from ${callSign(setting, to)} to check.`;
    }
    return status === "sent" ? `It has a call from ${callSign(setting, sender)} to read back.` : `It awaits ${callSign(setting, sender)}’s answer to its read-back.`;
  });
  return working ? open : ["Its radio is dead."];
}
