// Markers, occupants and people, on any plan of the track.

import { markerArt, needsCaption, occupantArt, personArt } from "../../diagram/art.js";
import { markerWords } from "../../diagram/words.js";
import { s } from "../dom.js";
import { capital } from "../format.js";
import { MAIN, shows } from "./plan.js";
import { caption } from "./track.js";

/** @import {Picture} from "../types.js" */
/** @import {Plan} from "./plan.js" */

/** @param {Plan} plan @param {Picture} picture @param {boolean} [named] with a caption under each */
export function drawBesides(plan, { markers, occupants, people }, named = false) {
  /** @param {string} road @param {number} at */
  const on = (road, at) => `translate(${plan.x(at)} ${plan.y(road, at)})`;
  const drawn = markers.filter((marker) => shows(plan, marker.at)).sort((a, b) => a.at - b.at);
  return s(
    "g",
    { class: "besides", key: "besides" },
    drawn.map((marker, index) => {
      const crowded = drawn.slice(0, index).filter(needsCaption).filter(({ at }) => plan.x(marker.at) - plan.x(at) < 90).length;
      const words = marker.shows ? `${capital(marker.what)}: ${marker.shows}` : capital(marker.what);
      return s(
        "g",
        { key: marker.id, "data-marker": marker.kind, transform: on(marker.road ?? MAIN, marker.at) },
        s("title", null, markerWords(marker)),
        markerArt(marker),
        named && needsCaption(marker) && caption(0, 16 + 11 * (crowded % 3), "middle", [words]),
      );
    }),
    occupants
      .filter(({ lo, hi }) => lo < plan.hi && plan.lo < hi)
      .map((occupant) =>
        s(
          "g",
          { key: occupant.id, transform: on(occupant.road, (occupant.lo + occupant.hi) / 2) },
          s("title", null, capital(occupant.what)),
          occupantArt(occupant, plan.x(occupant.hi) - plan.x(occupant.lo)),
          named && caption(0, -24, "middle", [capital(occupant.what)]),
        ),
      ),
    Object.entries(people)
      .filter(([, at]) => shows(plan, at))
      .map(([seat, at]) => s("g", { key: seat, transform: `${on(MAIN, at)} translate(0 26)` }, personArt("is-seat"))),
  );
}
