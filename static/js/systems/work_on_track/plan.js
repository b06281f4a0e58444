// The line around an officer, to one scale: the limits held, the worksites, and whatever is in sight.

import { h, render, s } from "../../console/dom.js";
import { whereabouts } from "../../console/ground/ground.js";
import { drawBesides } from "../../console/yard/besides.js";
import { MAIN, METRE, clamp, makePlan, pathAlong, shows, watchSize } from "../../console/yard/plan.js";
import { caption, drawTrack } from "../../console/yard/track.js";
import { anyMoving, drawTrain, stockOf } from "../../console/yard/trains.js";
import { occupantArt, personArt } from "../../diagram/art.js";
import { between, spot } from "./parts.js";

/** @import {Desk, Panel} from "../../console/types.js" */
/** @import {Plan} from "../../console/yard/plan.js" */
/** @import {Stretch, TrackView} from "./types.js" */

const HEIGHT = 150;
const AROUND = 600 * METRE;
/** A longer journey is followed, and not shown whole. */
const WIDEST = 6000 * METRE;
const TICKS_M = [100, 200, 500, 1000, 2000];

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountPlan(container, { setting }) {
  /** @type {TrackView | undefined} */
  let view;
  let [width, now] = [360, 0];
  watchSize(container, (next) => {
    width = next;
    draw();
  });

  function draw() {
    if (!view?.track_job || !view.ground || !view.worksites) return;
    const { picture, ground, worksites, track_job: job } = view;
    const { lo, hi } = extent(view, setting.line.roads[MAIN]);
    const plan = makePlan(setting.line, { lo, hi, x: (at) => ((at - lo) / (hi - lo)) * width, main: 62, gap: 30 });
    const held = job.held && { lo: Math.min(job.held.start, job.held.end), hi: Math.max(job.held.start, job.held.end) };
    const waiting = worksites.sites.filter(({ status }) => status === "clear");
    render(
      container,
      s(
        "svg",
        { class: "track-plan", viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": `The line from ${between(lo, hi)}` },
        held && band(plan, held, job.held?.protection === "adjacent" ? "Adjacent work only" : "Your limits"),
        ruler(plan, width),
        drawTrack(plan, picture.points),
        waiting.map(({ road, lo: from, hi: to }) => [
          s("path", { class: "track-plan-site", d: pathAlong(plan, road, from, to) }),
          [-16, 16].map((aside) => s("g", { transform: `translate(${plan.x((from + to) / 2) + aside} ${plan.y(road, from) + 28})` }, personArt())),
        ]),
        worksites.vehicles
          .filter(({ on_track, at }) => !on_track && shows(plan, at))
          .map(({ id, name, road, at }) => s("g", { transform: `translate(${plan.x(at) + 22} ${plan.y(road, at) + 26})` }, occupantArt({ id, kind: "track_vehicle", what: name, road, lo: at, hi: at }, 20))),
        job.obstructions.map(({ at }) => s("path", { class: "track-plan-blocked", d: `M${plan.x(at) - 8} ${plan.y(MAIN, at) - 8}l16 16m0-16l-16 16` })),
        // Signs for drivers stand back to back, and would be unreadable at this scale.
        drawBesides(plan, { ...picture, markers: picture.markers.filter(({ kind, facing }) => !facing || kind === "worksite_handsignal") }),
        picture.trains.map((train) => drawTrain(plan, picture, train, now, { stock: stockOf(setting.trains, train.number), numbered: false })),
      ),
      h("p", { class: "track-whereabouts", role: "status" }, whereabouts(setting, ground)),
    );
  }

  return {
    update(next) {
      [view, now] = [next, next.now];
      draw();
    },
    frame(at) {
      now = at;
      if (view && anyMoving(view.picture)) draw();
    },
  };
}

/** @param {TrackView} view @param {Stretch} main @returns {Stretch} */
function extent({ ground, worksites, track_job: job }, main) {
  const here = ground?.at ?? ground?.bound_for ?? main.lo;
  const spots = [here, ...(worksites?.sites ?? []).flatMap(({ lo, hi }) => [lo, hi]), ...(job?.held ? [job.held.start, job.held.end] : [])];
  const [lo, hi] = Math.max(...spots) - Math.min(...spots) > WIDEST ? [here, here] : [Math.min(...spots), Math.max(...spots)];
  return { lo: Math.max(main.lo, lo - AROUND), hi: Math.min(main.hi, hi + AROUND) };
}

/** @param {Plan} plan @param {Stretch} limits @param {string} words */
function band(plan, limits, words) {
  const [from, to] = [limits.lo, limits.hi].map((at) => plan.x(clamp(at, plan.lo - 50 * METRE, plan.hi + 50 * METRE)));
  return [s("rect", { class: "track-plan-limits", x: from, y: 4, width: to - from, height: HEIGHT - 24 }), caption((from + to) / 2, 16, "middle", [words])];
}

/** @param {Plan} plan @param {number} width */
function ruler(plan, width) {
  const step = (TICKS_M.find((metres) => plan.x(plan.lo + metres * METRE) >= 64) ?? 5000) * METRE;
  const first = Math.ceil(plan.lo / step);
  const spots = Array.from({ length: Math.floor(plan.hi / step) - first + 1 }, (_, n) => (first + n) * step);
  return spots
    .filter((at) => plan.x(at) > 28 && plan.x(at) < width - 28)
    .map((at) => [s("path", { class: "track-plan-tick", d: `M${plan.x(at)} 22V${HEIGHT - 17}` }), caption(plan.x(at), HEIGHT - 5, "middle", [spot(at)])]);
}
