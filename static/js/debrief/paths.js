// The debrief's train graph: where the trains truly ran, against what one seat knew of them.

import { h, s } from "../console/dom.js";
import { keyItem } from "../diagram/key.js";
import { carriedOn } from "../diagram/motion.js";
import { alongside, labels, marker, mountSheet, trace } from "../diagram/sheet.js";
import { at, liveryOf } from "../diagram/symbols.js";

/** @import {Line, Picture, TrainMark} from "../console/types.js" */
/** @import {Axes, Moment} from "../diagram/sheet.js" */
/** @import {Mark, Stored} from "./recording.js" */
/** @typedef {{how: "seen" | "placed" | "somewhere", train: TrainMark, moments: Moment[]}} Spell A time for which a train was known in one way. */

const CURVE_STEPS = 6;

/** @param {HTMLElement} container @param {Stored} stored @param {Picture[]} truth @param {(time: number) => void} onSeek */
export function mountPaths(container, { setting, duration, marks }, truth, onSeek) {
  const flagged = marks.filter(({ kind }) => kind === "own" || kind === "incident");
  const sheet = mountSheet(container, setting, { key: drawKey(flagged.length > 0), onSeek });
  const ran = spellsOf(setting.line, truth, duration);

  /** @param {Axes} axes @param {Spell} spell */
  function drawKnown(axes, { how, train, moments }) {
    if (how === "seen") return trace(axes, "seen", moments);
    if (how === "placed")
      return [
        trace(axes, "placed", moments),
        marker(axes, liveryOf(setting, train.number).marker, moments[0], "limit"),
      ];
    const { lo, hi } = setting.line.sections[train.section ?? ""];
    const [from, to] = [axes.x(moments[0][0]), axes.x(moments[moments.length - 1][0])];
    return s("rect", {
      class: "tg-somewhere",
      x: from,
      y: axes.y(lo),
      width: to - from,
      height: axes.y(hi) - axes.y(lo),
    });
  }

  /** @param {Spell} spell @param {import("../console/dom.js").Child} drawn */
  const inLivery = ({ train }, drawn) => s("g", { class: liveryOf(setting, train.number).name }, drawn);

  return {
    frame: sheet.frame,
    /** @param {Picture[] | null} knowledge @param {string} description */
    show(knowledge, description) {
      const known = spellsOf(setting.line, knowledge ?? [], duration);
      container.classList.toggle("shows-knowledge", knowledge !== null);
      sheet.show(duration, description, (axes) => [
        s(
          "g",
          null,
          known.map((spell) => inLivery(spell, drawKnown(axes, spell))),
        ),
        s(
          "g",
          null,
          ran.map((spell) => inLivery(spell, trace(axes, "true", spell.moments))),
        ),
        labels(
          axes,
          setting,
          ran.map(({ train, moments }) => [train.number, alongside(moments)]),
        ),
        flagged.map((mark) => drawMark(axes, mark)),
      ]);
    },
  };
}

/** @param {Line} line @param {Picture[]} pictures @param {number} duration */
function spellsOf(line, pictures, duration) {
  /** @type {Spell[]} */
  const spells = [];
  /** @type {Map<string, Spell>} */
  let open = new Map();
  pictures.forEach((picture, index) => {
    const lasts = (pictures[index + 1]?.at ?? duration) - picture.at;
    const before = open;
    open = new Map();
    for (const train of picture.trains) {
      const how =
        train.known_by === "sight" ? "seen" : !train.pieces.length && train.section ? "somewhere" : "placed";
      let spell = before.get(train.number);
      if (!spell || spell.how !== how || (how !== "seen" && spell.train.head !== train.head)) {
        spell = { how, train, moments: [] };
        spells.push(spell);
      }
      const steps = train.acceleration ? CURVE_STEPS : 1;
      for (let step = 0; step <= steps; step += 1) {
        const elapsed = (lasts * step) / steps;
        spell.moments.push([picture.at + elapsed, centreOf(carriedOn(line, train, elapsed))]);
      }
      open.set(train.number, spell);
    }
  });
  return spells;
}

/** A train's head changes ends when it turns back; its centre makes no such jump. @param {TrainMark} train */
function centreOf({ head, length, direction }) {
  return head + (direction === "down" ? -length : length) / 2;
}

/** @param {Axes} axes @param {Mark} mark */
function drawMark(axes, mark) {
  return s("path", {
    class: "tg-breach",
    d: `M0 0V${axes.bottom - axes.top + 10}`,
    transform: at(axes.x(mark.at), axes.top - 5),
  });
}

/** @param {boolean} hasMarks */
function drawKey(hasMarks) {
  /** @param {string} kind */
  const stroke = (kind) => s("path", { class: `tg-${kind} livery-0`, d: "M-10 0h20" });
  const known = [
    keyItem("In sight", 26, stroke("seen")),
    keyItem("As last reported", 26, stroke("placed")),
    keyItem(
      "Somewhere in the section",
      22,
      s("rect", { class: "tg-somewhere livery-0", x: -10, y: -6, width: 20, height: 12 }),
    ),
  ];
  for (const item of known) item.classList.add("of-knowledge");
  return [
    keyItem("True path", 26, stroke("true")),
    known,
    hasMarks && keyItem("Breach or incident", 6, s("path", { class: "tg-breach", d: "M0-8v16" })),
    h("li", { class: "of-truth" }, "Choose a seat to compare what it knew."),
  ];
}
