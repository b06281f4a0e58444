// Train Control's graph: the work planned, what has been reported, and the authorities held.

import { s } from "../console/dom.js";
import { km, timeOfDay } from "../console/format.js";
import { keyItem } from "./key.js";
import { MINUTE, alongside, labels, marker, mountSheet, trace } from "./sheet.js";
import { liveryOf } from "./symbols.js";
import { areaWords } from "./words.js";

/** @import {Area, Line, CommonSetting, TrainRecord, View} from "../console/types.js" */
/** @import {Axes, Moment} from "./sheet.js" */

/** The sheet widens by this much at a time, so that it does not creep under the eye. */
const WIDENING = 15 * MINUTE;

/** @param {HTMLElement} container @param {CommonSetting} setting */
export function mountGraph(container, setting) {
  const key = [
    ["plan", "Planned"],
    ["reported", "Reported"],
    ["authority", "Authority held"],
  ].map(([kind, words]) => keyItem(words, 26, s("path", { class: `tg-${kind} livery-0`, d: "M-12 0h24" })));
  const sheet = mountSheet(container, setting, { key });
  /** @type {View | null} */
  let shown = null;
  let drawnAt = 0;

  /** @param {View} view @param {number} now */
  function draw(view, now) {
    drawnAt = now;
    const trains = Object.values(view.control?.board.trains ?? {}).map((record) => ({
      record,
      plan: planOf(setting, record),
      reported: reportsOf(record, now),
      ahead: authorityOf(setting.line, view, record, now),
    }));
    const areas = Object.values(view.control?.board.areas ?? {});
    const last = Math.max(
      now,
      ...areas.map(({ ended, until }) => ended ?? until ?? now),
      ...trains.flatMap(({ plan, ahead }) => [...plan, ...ahead].map(([time]) => time)),
    );
    const description = ["Train graph.", ...trains.map(({ record }) => lastReport(setting, record)), ...areas.map(areaWords)].join(
      " ",
    );
    sheet.show(Math.ceil((last + 5 * MINUTE) / WIDENING) * WIDENING, description, (axes) => [
      areas.map((area) => box(axes, area, now)),
      trains.map(({ record, plan, reported, ahead }) => {
        const livery = liveryOf(setting, record.number);
        return s(
          "g",
          { class: livery.name, "data-train": record.number },
          trace(axes, "plan", plan),
          trace(axes, "authority", ahead),
          trace(axes, "reported", reported),
          record.plots.map(
            ({ time, at, kind }) => kind !== "authorised" && marker(axes, livery.marker, [time, at]),
          ),
          ahead.slice(-1).map((limit) => marker(axes, livery.marker, limit, "limit")),
        );
      }),
      labels(
        axes,
        setting,
        trains.map(({ record, plan, reported, ahead }) => {
          const worked = [...reported, ...ahead];
          const hasMoved = worked.some(([, mm]) => mm !== worked[0][1]);
          return [record.number, alongside(hasMoved || plan.length < 2 ? worked : plan)];
        }),
      ),
    ]);
  }

  return {
    /** @param {View} view */
    update(view) {
      shown = view;
      draw(view, view.now);
      sheet.frame(view.now);
    },
    /** @param {number} now */
    frame(now) {
      if (shown && Math.abs(now - drawnAt) > 5000) draw(shown, now);
      sheet.frame(now);
    },
  };
}

/** An area holds its track until it has ended, even past its time. @param {Axes} axes @param {Area} area @param {number} now */
function box(axes, { id, kind, label, lo, hi, since, until, ended }, now) {
  const [x, y] = [axes.x(since), axes.y(lo)];
  const [width, height] = [Math.max(3, axes.x(ended ?? Math.max(now, until ?? now)) - x), Math.max(4, axes.y(hi) - y)];
  return s(
    "g",
    { class: `tg-area is-${kind}`, key: id, "data-area-id": id },
    s("rect", { x, y, width, height }),
    s("text", { x: x + 4, y: y + Math.min(12, height + 10) }, label),
  );
}

/** @param {Line} line @param {number} from @param {number} to */
const runningTime = (line, from, to) => (Math.abs(to - from) * 3.6) / line.line_kmh;

/** The timetable at line speed, as if each train had the line to itself. @param {CommonSetting} setting @param {TrainRecord} record */
function planOf({ line, trains }, record) {
  const train = trains.find(({ number }) => number === record.number);
  if (!train) return [];
  let [time, mm] = [0, train.at ? line.locations[train.at].at : record.plots[0].at];
  /** @type {Moment[]} */
  const plan = [];
  for (const leg of train.work) {
    const to = leg.to ? line.locations[leg.to].at : (leg.km ?? 0) * 1_000_000;
    const departs = Math.max(time, leg.depart_min * MINUTE);
    time = departs + runningTime(line, mm, to);
    plan.push([departs, mm], [time, to]);
    mm = to;
  }
  return plan;
}

/** A train reported at a station is taken to stand there until it is reported away. @param {TrainRecord} record @param {number} now */
function reportsOf(record, now) {
  /** @type {Moment[]} */
  const moments = record.plots.map(({ time, at }) => [time, at]);
  if (record.at || (record.disabled && !record.hauled_by))
    moments.push([now, moments[moments.length - 1][1]]);
  return moments;
}

/** From the last report to the limit of the authority, at line speed. @param {Line} line @param {View} view @param {TrainRecord} record @param {number} now @returns {Moment[]} */
function authorityOf(line, view, record, now) {
  const claim = view.picture.claims.find(({ train }) => train === record.number);
  if (!claim || record.disabled) return [];
  const { to, given_at } = record.authority ?? { to: null, given_at: 0 };
  const limit = to ? line.locations[to].at : claim.direction === "down" ? claim.hi : claim.lo;
  const last = record.plots[record.plots.length - 1];
  const leaves = record.at && last.kind === "authorised" ? now : Math.max(last.time, given_at);
  return [
    [leaves, last.at],
    [leaves + runningTime(line, last.at, limit), limit],
  ];
}

/** @param {CommonSetting} setting @param {TrainRecord} record */
function lastReport(setting, { number, plots }) {
  const { time, at, kind } = plots[plots.length - 1];
  const place = Object.values(setting.line.locations).find((each) => each.at === at)?.name ?? km(at);
  return `${number}: ${kind === "position" ? "reported" : kind}, ${place}, ${timeOfDay(setting, time)}.`;
}
