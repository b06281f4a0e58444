// Trains, solid where they are seen and hollow where they are only reported, each with its tag.

import { s } from "../console/dom.js";
import { distinct } from "./lineside.js";
import { pressable } from "./pressable.js";
import { MAIN, Y, middleOf, pathOf, signOf, spread } from "./scale.js";
import { at, liveryOf, token } from "./symbols.js";
import { trainWords } from "./words.js";

/** @import {CommonSetting, Picture, Section, TrainMark} from "../console/types.js" */
/** @import {Scale, XY} from "./scale.js" */

const TAG = { width: 92, height: 29, gap: 5 };
const NOSE = 6;
/** In a section a train would be too short to see, so it is drawn back from its head this far. */
const LEAST_BODY = 9;

/**
 * @param {Scale} scale @param {CommonSetting} setting @param {Picture} picture
 * @param {TrainMark[]} trains The picture's trains, where they have got to by now.
 * @param {((train: string) => void) | undefined} onTrain
 */
export function drawTrains(scale, setting, picture, trains, onTrain) {
  const bodies = trains.map((train) => bodyOf(scale, train, trains));
  const tags = placeTags(scale, bodies);
  return trains.map((train, index) => {
    const [body, [x, y]] = [bodies[index], tags[index]];
    const [anchorX, anchorY] = middle(body);
    const edge = y < anchorY ? y + TAG.height : y;
    const classes = [
      "dg-train",
      `by-${train.known_by}`,
      liveryOf(setting, train.number).name,
      train.disabled && "is-disabled",
    ];
    return s(
      "g",
      {
        key: train.number,
        class: classes.filter(Boolean).join(" "),
        "data-train": train.number,
        ...pressable(trainWords(scale.line, picture.trains[index]), train.number, onTrain),
      },
      s("path", {
        class: "dg-leader",
        d: pathOf([
          [anchorX, anchorY],
          [Math.max(x - 38, Math.min(x + 38, anchorX)), edge],
        ]),
      }),
      !train.pieces.length && doubt(scale, train, anchorY),
      vehicle(body, signOf(train.direction)),
      s("g", { transform: at(x, y) }, tag(scale, picture, train)),
    );
  });
}

/** A body along these points, tail first, ending in a nose at the last. @param {XY[]} body @param {number} way */
export function vehicle(body, way) {
  const [headX, headY] = body[body.length - 1];
  const reach = Math.max(NOSE + LEAST_BODY, Math.abs(headX - body[0][0]));
  const from =
    reach > Math.abs(headX - body[0][0])
      ? [/** @type {XY} */ ([headX - way * reach, body[0][1]]), ...body]
      : body;
  const shoulder = headX - way * NOSE;
  const spine = from.filter(([x]) => way * (shoulder - x) > 0);
  const [lastX, lastY] = spine[spine.length - 1];
  spine.push([shoulder, lastY + ((headY - lastY) * (shoulder - lastX)) / (headX - lastX)]);
  /** @param {number} by @returns {XY[]} */
  const side = (by) => spine.map(([x, y]) => [x, y + by]);
  return s("path", {
    class: "dg-body",
    d: `${pathOf([...side(-5.5), [headX, headY], ...side(5.5).reverse()])}Z`,
  });
}

/** @param {Scale} scale @param {TrainMark} train @param {TrainMark[]} all @returns {XY[]} */
function bodyOf(scale, train, all) {
  const way = signOf(train.direction);
  if (train.pieces.length) {
    return train.pieces.flatMap((piece) => (way > 0 ? scale.along(piece) : scale.along(piece).reverse()));
  }
  // Trains that are somewhere in one section stand side by side.
  const fellows = all.filter((other) => !other.pieces.length && other.section === train.section);
  const centre = train.section
    ? somewhereIn(scale, scale.line.sections[train.section], way, all)
    : scale.x(train.head);
  const x = centre + (fellows.indexOf(train) - (fellows.length - 1) / 2) * 34;
  return [
    [x - way * 13, Y.main],
    [x + way * 13, Y.main],
  ];
}

/**
 * The middle of the section, unless that would put it beyond a train that it cannot have passed.
 * @param {Scale} scale @param {Section} section @param {number} way @param {TrainMark[]} all
 */
function somewhereIn(scale, section, way, all) {
  const inTheWay = all.filter(
    ({ head, pieces }) => pieces.at(-1)?.[0] === MAIN && section.lo < head && head < section.hi,
  );
  const limits = [middleOf(scale, section), ...inTheWay.map(({ head }) => scale.x(head) - way * 32)];
  return way > 0 ? Math.min(...limits) : Math.max(...limits);
}

/** It could be anywhere within this outline. @param {Scale} scale @param {TrainMark} train @param {number} y */
function doubt(scale, train, y) {
  if (!train.section) return null;
  const { lo, hi } = scale.line.sections[train.section];
  const [left, right] = [scale.x(lo) + 4, scale.x(hi) - 4];
  return s(
    "g",
    { class: "dg-doubt" },
    s("rect", { x: left, y: y - 6.5, width: right - left, height: 13, rx: 6.5 }),
  );
}

/** A train on a loop is tagged below the track, and any other above. @param {Scale} scale @param {XY[][]} bodies @returns {XY[]} */
function placeTags(scale, bodies) {
  /** @type {XY[]} */
  const tags = bodies.map(middle).map(([x, y]) => [x, y > Y.main + 1 ? Y.lowerTags + 3 : Y.upperTags]);
  for (const row of new Set(tags.map(([, y]) => y))) {
    const inRow = tags.filter(([, y]) => y === row);
    const places = spread(
      inRow.map(([x]) => x),
      TAG.width + TAG.gap,
      0,
      scale.width,
    );
    inRow.forEach((spot, index) => (spot[0] = places[index]));
  }
  return tags;
}

/** @param {XY[]} body @returns {XY} */
function middle(body) {
  const x = (body[0][0] + body[body.length - 1][0]) / 2;
  const next = Math.max(
    1,
    body.findIndex(([other]) => (other - x) * (body[0][0] - x) <= 0),
  );
  const [[x0, y0], [x1, y1]] = [body[next - 1], body[next]];
  return [x, x1 === x0 ? y0 : y0 + ((y1 - y0) * (x - x0)) / (x1 - x0)];
}

/** @param {Scale} scale @param {Picture} picture @param {TrainMark} train */
function tag(scale, picture, train) {
  const carried = distinct(picture.tokens.filter((mark) => mark.train === train.number)).slice(0, 2);
  const x = -6.5 * carried.length;
  return [
    s("rect", { class: "dg-tag", x: -TAG.width / 2, width: TAG.width, height: TAG.height, rx: 4 }),
    s(
      "text",
      { class: "dg-tag-number", x, y: 13 },
      train.direction === "down" ? `${train.number} ▸` : `◂ ${train.number}`,
    ),
    s("text", { class: "dg-tag-state", x, y: 24 }, stateOf(train)),
    carried.map((mark, index) =>
      s(
        "g",
        { transform: `${at(TAG.width / 2 - 10 - 13 * index, TAG.height / 2)} scale(.8)` },
        token(scale.line.sections[mark.section], mark.kind),
      ),
    ),
  ];
}

/** @param {TrainMark} train */
function stateOf(train) {
  if (train.disabled) return "DISABLED";
  if (train.known_by === "report") return train.pieces.length || !train.section ? "reported" : "in section";
  return train.kmh > 0 ? `${Math.max(1, Math.round(train.kmh))} km/h` : "at a stand";
}
