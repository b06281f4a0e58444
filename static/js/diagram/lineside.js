// Points, signals, tokens and obstructions, as far as a picture knows them.

import { s } from "../console/dom.js";
import { km } from "../console/format.js";
import { Y, pathOf, signOf } from "./scale.js";
import { at, lamp, obstruction, token } from "./symbols.js";
import { boardOf } from "./track.js";
import { pointsWords, signalWords, tokenWords } from "./words.js";

/** @import {Picture, TokenMark} from "../console/types.js" */
/** @import {Scale} from "./scale.js" */

/** The leg that is not set fades out. Where the lie is unknown, both are broken. @param {Scale} scale @param {Picture} picture */
export function drawPoints(scale, picture) {
  return Object.values(scale.line.points).map((points) => {
    const lie = picture.points[points.id];
    // Each end of a crossover draws its own half.
    const reach = scale.line.roads[points.branch].is_crossover ? (points.at + points.clearance) / 2 : points.clearance;
    const [lo, hi] = [points.at, reach].sort((a, b) => a - b);
    const [cx, cy] = scale.spot(points.through, points.at);
    /** @param {string} road */
    const leg = (road) => pathOf(scale.along([road, lo, hi]));
    const [set, unset] = lie === "reverse" ? [points.branch, points.through] : [points.through, points.branch];
    return s(
      "g",
      { class: `dg-points is-${lie ?? "unknown"}` },
      s("title", null, pointsWords(scale.line, points, lie)),
      s("path", { class: "dg-leg-bed", d: leg(set) + leg(unset) }),
      s("path", { class: "dg-leg-unset", d: leg(unset) }),
      s("path", { class: "dg-leg-set", d: leg(set) }),
      s("circle", { cx, cy, r: 3.2 }),
    );
  });
}

/** Each signal stands on the left of the trains that it faces. @param {Scale} scale @param {Picture} picture */
export function drawSignals(scale, picture) {
  return Object.values(scale.line.signals).map((signal) => {
    const [aspect, way] = [picture.signals[signal.id], signOf(signal.direction)];
    return s(
      "g",
      {
        class: aspect ? "dg-signal" : "dg-signal is-unknown",
        transform: at(...scale.spot(signal.road, signal.at)),
      },
      s("title", null, signalWords(scale.line, signal, aspect)),
      s("path", { class: "dg-post", d: `M${-19 * way} ${-3 * way}V${-15 * way}h${7 * way}` }),
      s("g", { transform: at(-6 * way, -15 * way) }, lamp(signal.designation, aspect)),
      s("text", { class: "dg-signal-id", x: -10 * way, y: 3 - 28 * way }, signal.id),
    );
  });
}

/** A token at a station hangs beside the nameboard, on the side of its section. @param {Scale} scale @param {Picture} picture */
export function drawTokens(scale, picture) {
  const { locations, sections } = scale.line;
  return Object.values(locations).map((place) => {
    const { x, half } = boardOf(scale, place);
    const hung = new Map([
      [-1, 0],
      [1, 0],
    ]);
    return distinct(picture.tokens.filter((mark) => mark.location === place.id && !mark.train)).map(
      (mark) => {
        const side = sections[mark.section].hi <= place.at ? -1 : 1;
        const before = hung.get(side) ?? 0;
        hung.set(side, before + 1);
        return s(
          "g",
          { transform: at(x + side * (half + 13 + 18 * before), Y.board + 11) },
          s("title", null, tokenWords(scale.line, mark)),
          token(sections[mark.section], mark.kind),
        );
      },
    );
  });
}

/** @param {Scale} scale @param {Picture} picture */
export function drawObstructions(scale, picture) {
  return picture.obstructions.map((spot) =>
    s(
      "g",
      { transform: at(scale.x(spot), Y.main - 1) },
      s("title", null, `Obstruction at ${km(spot)}`),
      obstruction(),
    ),
  );
}

/** One of each kind for each section: a pile of tickets is drawn as one. @param {TokenMark[]} marks */
export function distinct(marks) {
  return [...new Map(marks.map((mark) => [`${mark.section} ${mark.kind}`, mark])).values()];
}
