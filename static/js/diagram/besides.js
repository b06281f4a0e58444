// What is on and beside the line besides trains: areas, track circuits, markers, occupants and people.

import { s } from "../console/dom.js";
import { capital, km } from "../console/format.js";
import { callSign } from "../console/words.js";
import { markerArt, occupantArt, personArt } from "./art.js";
import { MAIN, Y, pathOf } from "./scale.js";
import { at } from "./symbols.js";
import { areaWords, markerWords } from "./words.js";

/** @import {CommonSetting, Picture} from "../console/types.js" */
/** @import {Scale} from "./scale.js" */

/** @param {Scale} scale @param {Picture} picture */
export function drawAreas(scale, { areas }) {
  const isDouble = Object.values(scale.line.roads).some(({ kind, lane }) => kind === "main" && lane > 0);
  return areas.map((area, index) => {
    const [left, y] = scale.spot(area.road ?? MAIN, area.lo);
    const width = Math.max(8, scale.x(area.hi) - left);
    const row = areas.slice(0, index).filter((other) => other.lo < area.hi && area.lo < other.hi).length;
    return s(
      "g",
      { class: `dg-area is-${area.kind}`, key: area.id, "data-area-id": area.id },
      s("title", null, areaWords(area)),
      s("rect", { x: left, y: y - 9, width, height: 18, rx: 3 }),
      s("text", { x: left + width / 2, y: (isDouble ? Y.bottom - 26 : Y.main + 33) + 11 * row }, area.label),
    );
  });
}

/** @param {Scale} scale @param {Picture} picture */
export function drawOccupied(scale, { occupied }) {
  return occupied.map((span) => s("path", { class: "dg-occupied", d: pathOf(scale.along(span)) }));
}

/** @param {Scale} scale @param {Picture} picture */
export function drawMarkers(scale, { markers }) {
  return markers.map((marker) =>
    s("g", { key: marker.id, transform: `${at(...scale.spot(marker.road ?? MAIN, marker.at))} scale(.7)` }, s("title", null, markerWords(marker)), markerArt(marker)),
  );
}

/** @param {Scale} scale @param {Picture} picture */
export function drawOccupants(scale, { occupants }) {
  return occupants.map((occupant) => {
    const { id, road, lo, hi, what } = occupant;
    const title = s("title", null, `${capital(what)} at ${km(lo, 2)}`);
    return s("g", { key: id, transform: at(...scale.spot(road, (lo + hi) / 2)) }, title, occupantArt(occupant, scale.x(hi) - scale.x(lo)));
  });
}

/** @param {Scale} scale @param {CommonSetting} setting @param {Picture} picture */
export function drawPeople(scale, setting, { people }) {
  return Object.entries(people).map(([seat, spot]) =>
    s("g", { key: seat, transform: at(scale.x(spot), Y.main + 24) }, s("title", null, `${callSign(setting, seat)} at ${km(spot, 3)}`), personArt("is-seat")),
  );
}
