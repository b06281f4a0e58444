// The line diagram. It draws a picture and nothing else, so it shows only what a seat knows.

import { h, render, s } from "../console/dom.js";
import { drawAreas, drawMarkers, drawOccupants, drawOccupied, drawPeople } from "./besides.js";
import { drawKey } from "./key.js";
import { drawObstructions, drawPoints, drawSignals, drawTokens } from "./lineside.js";
import { carriedOn, isMoving } from "./motion.js";
import { Y, scaleOf } from "./scale.js";
import { drawClaims, drawSections } from "./sections.js";
import { drawPlaces, drawTrack } from "./track.js";
import { drawTrains } from "./trains.js";
import { describe } from "./words.js";

/** @import {Picture, CommonSetting} from "../console/types.js" */
/** @import {Child} from "../console/dom.js" */
/** @import {Scale} from "./scale.js" */

/** A followed train is brought back to the middle when it comes this near the edge. */
const EDGE = 50;

/**
 * @param {HTMLElement} container @param {CommonSetting & {seat?: string}} setting
 * @param {{onTrain?: (number: string) => void, onSection?: (id: string) => void,
 *   overlay?: (scale: Scale, picture: Picture) => Child, key?: HTMLElement[]}} [extras] The overlay is drawn over all else.
 */
export function mountDiagram(container, setting, { onTrain, onSection, overlay, key } = {}) {
  const { line } = setting;
  const [places, sections, claims, track, lineside, trains, over] = Array.from({ length: 7 }, () => s("g"));
  const svg = s(
    "svg",
    { class: "dg", role: "group", "aria-label": line.name },
    places,
    sections,
    claims,
    track,
    lineside,
    trains,
    over,
  );
  const scroller = h(
    "div",
    { class: "dg-scroll", tabindex: 0, role: "group", "aria-label": "Line diagram" },
    svg,
  );
  const words = h("ul");
  const inWords = h("details", { class: "dg-words" }, h("summary", null, "In words"), words);
  container.replaceChildren(
    h("div", { class: "diagram" }, scroller, h("div", { class: "dg-foot" }, drawKey(key), inWords)),
  );

  let room = scroller.clientWidth;
  let scale = scaleOf(line, room);
  /** @type {Picture | null} */
  let picture = null;
  let now = 0;
  let followed = setting.seats.find((seat) => seat.id === setting.seat);
  /** Where the followed seat last was, or null if the view has yet to find it. @type {number | null} */
  let followedAt = null;

  function drawFixed() {
    svg.setAttribute("viewBox", `0 0 ${scale.width} ${Y.bottom}`);
    svg.setAttribute("width", String(Math.floor(scale.width * scale.zoom)));
    svg.setAttribute("height", String(Math.ceil(Y.bottom * scale.zoom)));
    render(places, drawPlaces(scale, setting));
    render(track, drawTrack(scale));
  }

  function drawKnown() {
    if (!picture) return;
    render(sections, drawSections(scale, picture, onSection));
    render(claims, drawAreas(scale, picture), drawClaims(scale, setting, picture));
    render(over, overlay?.(scale, picture));
    render(
      lineside,
      drawPoints(scale, picture),
      drawOccupied(scale, picture),
      drawSignals(scale, picture),
      drawTokens(scale, picture),
      drawObstructions(scale, picture),
      drawMarkers(scale, picture),
      drawOccupants(scale, picture),
      drawPeople(scale, setting, picture),
    );
    render(
      words,
      describe(line, picture).map((sentence) => h("li", null, sentence)),
    );
    drawMoving(picture);
  }

  /** @param {Picture} known */
  function drawMoving(known) {
    const moved = known.trains.map((train) => carriedOn(line, train, now - known.at));
    render(trains, drawTrains(scale, setting, known, moved, onTrain));
    const own =
      moved.find((train) => train.number === followed?.train) ?? (followedAt === null ? moved[0] : null);
    const spot = known.people[followed?.id ?? ""] ?? (followed?.location ? line.locations[followed.location].at : own?.head);
    if (spot !== undefined) keepInView(scale.x(spot));
  }

  /** Someone who has scrolled away to look at something else is left there. @param {number} x */
  function keepInView(x) {
    if (x === followedAt || scale.width <= room || scale.zoom < 1 || !room) return;
    const left = scroller.scrollLeft;
    const wasInView = followedAt === null || (left <= followedAt && followedAt <= left + room);
    if (wasInView && (x < left + EDGE || x > left + room - EDGE)) scroller.scrollLeft = x - room / 2;
    followedAt = x;
  }

  drawFixed();
  new ResizeObserver(() => {
    if (scroller.clientWidth === room) return;
    [room, followedAt] = [scroller.clientWidth, null];
    scale = scaleOf(line, room);
    drawFixed();
    drawKnown();
  }).observe(scroller);

  return {
    /** @param {Picture} next */
    update(next) {
      [picture, now] = [next, next.at];
      drawKnown();
    },
    /** @param {number} time */
    frame(time) {
      if (time === now) return;
      now = time;
      if (picture?.trains.some(isMoving)) drawMoving(picture);
    },
    /** On a narrow screen, scroll to a seat's train or station and stay with it. @param {string | null} seat */
    follow(seat) {
      [followed, followedAt] = [setting.seats.find(({ id }) => id === seat), null];
      if (picture) drawMoving(picture);
    },
  };
}
