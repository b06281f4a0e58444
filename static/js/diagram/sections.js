// Each section's staff, its blocking, and the authorities held over it.

import { s } from "../console/dom.js";
import { capital } from "../console/format.js";
import { pressable } from "./pressable.js";
import { MAIN, Y, middleOf, pathOf, signOf } from "./scale.js";
import { at, liveryOf, staffHead } from "./symbols.js";
import { TOKENS, claimWords, sectionWords, whereabouts } from "./words.js";

/** @import {Claim, Picture, Section, CommonSetting, Span} from "../console/types.js" */
/** @import {Scale} from "./scale.js" */

/** @param {Scale} scale @param {Picture} picture @param {((section: string) => void) | undefined} onSection */
export function drawSections(scale, picture, onSection) {
  return Object.values(scale.line.sections).map((section) => {
    const [left, right] = [scale.x(section.lo), scale.x(section.hi)];
    const staff = picture.tokens.find((mark) => mark.section === section.id && mark.kind === "staff");
    const middle = middleOf(scale, section);
    return s(
      "g",
      {
        key: section.id,
        class: "dg-section",
        "data-section": section.id,
        ...pressable(sectionWords(scale.line, picture, section), section.id, onSection),
      },
      s("rect", {
        class: "dg-target",
        x: left + 3,
        y: Y.main - 44,
        width: right - left - 6,
        height: Y.bottom - Y.main + 42,
        rx: 6,
      }),
      s("path", {
        class: "dg-bracket",
        d: `M${left + 5} ${Y.lowerTags - 12}v5H${middle - 13}m26 0H${right - 5}v-5`,
      }),
      !section.colour && s("path", { class: "dg-bracket", d: `M${middle - 13} ${Y.lowerTags - 7}h26` }),
      section.colour && s(
        "g",
        { transform: at(middle, Y.lowerTags - 7) },
        staffHead(section),
        s("text", { class: "dg-section-name", y: 22 }, `${capital(section.colour)} · ${section.aperture}`),
        s(
          "text",
          { class: "dg-note", y: 35 },
          staff ? `staff ${staff.note || whereabouts(scale.line, staff)}` : "staff not seen",
        ),
      ),
      picture.blocked.includes(section.id) && blocking(left, right, middle),
    );
  });
}

/** A band over the track that is authorised, ending in an arrow at its limit. @param {Scale} scale @param {CommonSetting} setting @param {Picture} picture */
export function drawClaims(scale, setting, picture) {
  /** @type {Map<Section | undefined, number>} */
  const stacked = new Map();
  return picture.claims.map((claim) => {
    const way = signOf(claim.direction);
    const band = routeOf(scale, claim).flatMap((span) => scale.along(span));
    if (way < 0) band.reverse();
    const [endX, endY] = band[band.length - 1];
    const section = Object.values(scale.line.sections).find(({ lo, hi }) => lo < claim.hi && claim.lo < hi);
    const row = stacked.get(section) ?? 0;
    stacked.set(section, row + 1);
    const label = `${claim.train} · ${TOKENS[claim.token] ?? claim.token}`;
    const shaft = band.map(
      ([x, y]) =>
        /** @type {[number, number]} */ ([way > 0 ? Math.min(x, endX - 13) : Math.max(x, endX + 13), y]),
    );
    return s(
      "g",
      { class: `dg-claim ${liveryOf(setting, claim.train).name}` },
      s("title", null, claimWords(claim)),
      s(
        "g",
        { class: "dg-band" },
        s("path", { class: "dg-band-shaft", d: pathOf(shaft) }),
        s("path", { d: `M0 0l${-14 * way}-14v28Z`, transform: at(endX, endY) }),
      ),
      section &&
        s(
          "text",
          { class: "dg-claim-name", x: middleOf(scale, section), y: Y.main + 44 + 12 * row },
          way > 0 ? `${label} →` : `← ${label}`,
        ),
    );
  });
}

/** The main line, and then the road that the authority names. Left to right. @param {Scale} scale @param {Claim} claim @returns {Span[]} */
function routeOf({ line }, { lo, hi, direction, road }) {
  const limit = direction === "down" ? hi : lo;
  const branch = Object.values(line.roads).find(
    (r) => r.berth && r.kind === road && r.lo <= limit && limit <= r.hi,
  );
  if (!branch) return [[MAIN, lo, hi]];
  return direction === "down"
    ? [
        [MAIN, lo, branch.lo],
        [branch.id, branch.lo, hi],
      ]
    : [
        [branch.id, lo, branch.hi],
        [MAIN, branch.hi, hi],
      ];
}

/** @param {number} left @param {number} right @param {number} middle */
function blocking(left, right, middle) {
  return s(
    "g",
    { class: "dg-blocking" },
    s("path", { d: `M${left + 3} ${Y.lowerTags - 7}H${right - 3}` }),
    s("rect", { x: middle - 34, y: Y.lowerTags - 16, width: 68, height: 18, rx: 3 }),
    s("text", { x: middle, y: Y.lowerTags - 3.5 }, "BLOCKED"),
  );
}
