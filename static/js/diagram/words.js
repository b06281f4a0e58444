// The diagram in words, for those who cannot see it and for its tooltips.

import { capital, km } from "../console/format.js";
import { roadName } from "./lanes.js";

/** @import {Area, Claim, Line, Marker, Picture, Points, Section, Signal, TokenMark, TrainMark} from "../console/types.js" */

/** @type {Record<string, string>} */
export const TOKENS = {
  staff: "staff",
  ticket: "ticket",
  spa: "SPA",
  manual_block: "block",
  none: "no token",
};

/** One sentence for each thing that the picture knows. @param {Line} line @param {Picture} picture */
export function describe(line, picture) {
  return [
    ...(picture.trains.length
      ? picture.trains.map((train) => trainWords(line, train))
      : ["No train is in sight."]),
    ...picture.claims.map(claimWords),
    ...Object.values(line.sections).map((section) => sectionWords(line, picture, section)),
    ...picture.tokens.filter((mark) => mark.kind === "ticket").map((mark) => tokenWords(line, mark)),
    ...picture.obstructions.map((spot) => `The line is obstructed at ${km(spot)}.`),
    ...picture.areas.map(areaWords),
    ...picture.occupied.map(([road, lo, hi]) => `The ${roadName(line, road)} shows occupied from ${km(lo)} to ${km(hi)}.`),
    ...picture.occupants.map(({ what, lo }) => `${capital(what)} is at ${km(lo, 2)}.`),
    ...picture.markers.map(markerWords),
    ...Object.entries(picture.points).map(([id, lie]) => pointsWords(line, line.points[id], lie)),
    ...Object.entries(picture.signals).map(([id, aspect]) => signalWords(line, line.signals[id], aspect)),
  ];
}

/** @param {Line} line @param {TrainMark} train */
export function trainWords(line, train) {
  const state =
    train.known_by === "report"
      ? "reported"
      : train.kmh > 0 || train.acceleration > 0
        ? "moving"
        : "at a stand";
  return `${train.number}, ${capital(train.direction)} train${train.disabled ? ", disabled" : ""}: ${state} ${placeWords(line, train)}.`;
}

/** @param {Area} area */
export const areaWords = ({ label, lo, hi }) => `${label}: ${km(lo, 2)} to ${km(hi, 2)}.`;

/** @param {Marker} marker */
export const markerWords = ({ what, at, shows }) => `${capital(what)} at ${km(at, 3)}${shows && `: ${shows}`}.`;

/** @param {Claim} claim */
export function claimWords({ train, lo, hi, direction, token }) {
  const [from, to] = direction === "down" ? [lo, hi] : [hi, lo];
  return `${train} holds authority from ${km(from)} to ${km(to)} (${TOKENS[token] ?? token}).`;
}

/** @param {Line} line @param {Picture} picture @param {Section} section */
export function sectionWords(line, picture, section) {
  const staff = picture.tokens.find((mark) => mark.section === section.id && mark.kind === "staff");
  const blocked = picture.blocked.includes(section.id) ? ", blocked" : "";
  if (!section.colour) return `${section.name} section${blocked}.`;
  return `${section.name} section${blocked}: ${section.colour} staff, ${section.aperture} aperture, ${staff ? keeping(line, staff) : "not seen"}.`;
}

/** @param {Line} line @param {TokenMark} mark */
export function tokenWords(line, mark) {
  return `${line.sections[mark.section].name} ${mark.kind}: ${keeping(line, mark)}.`;
}

/** @param {Line} line @param {TokenMark} mark */
export function whereabouts(line, { train, location }) {
  if (train) return `with ${train}`;
  return location && line.locations[location] ? `at ${line.locations[location].name}` : "not placed";
}

/** @param {Line} line @param {Points} points @param {string | undefined} lie */
export function pointsWords(line, points, lie) {
  const road = roadName(line, lie === "reverse" ? points.branch : points.through);
  return `${line.locations[points.location].name} ${points.id} points: ${lie ? `set for the ${road}` : "lie not known"}.`;
}

/** @param {Line} line @param {Signal} signal @param {string | undefined} aspect */
export function signalWords(line, signal, aspect) {
  return `${line.locations[signal.location].name} ${signal.name} (${signal.id}): ${aspect?.toUpperCase() ?? "not known"}.`;
}

/** @param {Line} line @param {TokenMark} mark */
function keeping(line, mark) {
  return [(mark.train || mark.location || !mark.note) && whereabouts(line, mark), mark.note]
    .filter(Boolean)
    .join(", ");
}

/** @param {Line} line @param {TrainMark} train */
function placeWords(line, { head, pieces, section }) {
  if (!pieces.length && section) return `somewhere in the ${line.sections[section].name} section`;
  const place = Object.values(line.locations).find(({ lo, hi }) => lo <= head && head <= hi);
  const road = line.roads[pieces.at(-1)?.[0] ?? "main"];
  if (!place || (!place.is_station && road.kind === "main")) return `at ${km(head)}`;
  return `at ${place.name}, ${road.kind === "main" ? "on" : "in"} the ${roadName(line, road.id)}`;
}
