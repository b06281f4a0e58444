// Carries a train on from the last picture of it.

import { MAIN, signOf } from "./scale.js";

/** @import {Line, Span, TrainMark} from "../console/types.js" */

const KMH = 3.6;

/** @param {TrainMark} train */
export const isMoving = (train) => train.kmh > 0 || train.acceleration > 0;

/**
 * A braking train stays where it stops, and a powering one never outruns the line.
 * @param {Line} line @param {TrainMark} train @param {number} elapsed Milliseconds since the picture.
 * @returns {TrainMark}
 */
export function carriedOn(line, train, elapsed) {
  if (elapsed <= 0 || !isMoving(train) || !train.pieces.length) return train;
  const [seconds, speed, rate] = [elapsed / 1000, train.kmh / KMH, train.acceleration];
  const limit = rate < 0 ? 0 : Math.max(speed, line.line_kmh / KMH);
  const changing = rate ? Math.min(seconds, (limit - speed) / rate) : 0;
  const reached = Math.max(0, speed + rate * changing);
  const run = (((speed + reached) / 2) * changing + reached * (seconds - changing)) * 1000;
  const { lo, hi } = line.roads[MAIN];
  const head = Math.max(lo, Math.min(hi, train.head + signOf(train.direction) * run));
  return { ...train, head, kmh: reached * KMH, pieces: piecesUnder(line, train, head) };
}

/** @param {Line} line @param {TrainMark} train @param {number} head @returns {Span[]} */
function piecesUnder(line, train, head) {
  const down = train.direction === "down";
  const [lo, hi] = down ? [head - train.length, head] : [head, head + train.length];
  const [road, from, to] = train.pieces[train.pieces.length - 1];
  const ends = line.roads[road];
  /** @type {Span[]} The leading road to its end, then the one that it joins. */
  const ahead = down
    ? [
        [road, from, ends.hi],
        [ends.joins?.[1] ?? MAIN, ends.hi, Infinity],
      ]
    : [
        [road, ends.lo, to],
        [ends.joins?.[0] ?? MAIN, -Infinity, ends.lo],
      ];
  return [...train.pieces.slice(0, -1), ...ahead]
    .map(([id, a, b]) => /** @type {Span} */ ([id, Math.max(a, lo), Math.min(b, hi)]))
    .filter(([, a, b]) => a < b);
}
