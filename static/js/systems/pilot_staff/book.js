// What a seat has heard of the working. It lists what was said, and never what is still wanted.

import { h, render } from "../../console/dom.js";
import { capital, km, timeOfDay } from "../../console/format.js";
import { tool } from "../../console/tokens/tool.js";
import { callSign, nameOf } from "../../console/words.js";
import { said, sectionWords, stretchWords } from "./words.js";

/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {Book, Circumstances, Piloted} from "./types.js" */

const STATUS = { none: "Not introduced", in_force: "In force", suspended: "Suspended", ended: "Ended" };
/** @type {Record<string, string>} */
const STAFFS = { large: "a large pilot staff", joined_halves: "the joined half-staffs", entry_half: "the entry-end half-staff" };

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountBook(container, desk) {
  const { setting } = desk;
  return {
    /** @param {Piloted} view */
    update({ pilot_book: book, pilot_task: task }) {
      if (!book) return;
      const isWorking = book.status === "in_force" || book.status === "suspended";
      render(
        container,
        h(
          "div",
          { class: "pilot-book" },
          h(
            "p",
            { class: "pilot-status", "data-status": book.status },
            h("b", null, STATUS[book.status]),
            book.status !== "none" && ` at ${timeOfDay(setting, book.since)}`,
            isWorking && book.plan && `: ${sectionWords(setting, book.plan)}.`,
          ),
          list("Proposed", book.proposed ? [capital(sectionWords(setting, book.proposed))] : []),
          list("Handed over with the shift", task ? handedOver(setting, task) : []),
          task?.worksites.some(({ holder }) => holder === setting.seat) && h("div", { class: "tools" }, tool(desk, "end_worksite", "", {}, "Bring the workgroup off, and end the work")),
          ...entries(setting, book),
        ),
      );
    },
  };
}

/** @param {string} title @param {string[]} items */
const list = (title, items) => items.length > 0 && h("section", { key: title }, h("h3", null, title), h("ul", null, items.map((item) => h("li", null, item))));

/** @param {Setting} setting @param {Circumstances} circumstances */
function handedOver(setting, { task, adjoining, worksites, possessions }) {
  const protection = (/** @type {boolean | null} */ is) => (is === null ? "" : is ? ", protected" : ", not protected");
  return [
    ...(task ? [`Wanted: pilot staff working on ${stretchWords(setting, task)}, with ${STAFFS[task.staff]}${task.block_post ? " and a block post" : ""}.`] : []),
    ...adjoining.map((other) => `Another section is being worked on ${stretchWords(setting, other)}, with ${said(setting, "staff_is_at", "staff", other.staff)}.`),
    ...worksites.map((site) => `${callSign(setting, site.holder)} has a worksite on the ${setting.line.roads[site.road].name} at ${km(site.at)}${protection(site.protected)}.`),
    ...possessions.map(({ holder, location, traffic }) => `${callSign(setting, holder)} holds a possession at ${nameOf(setting, location)}${traffic.length ? `, for ${traffic.join(", ")}` : ""}.`),
  ];
}

/** @param {Setting} setting @param {Book} book */
function entries(setting, { moves, staff_at, posts, signs, assured }) {
  const who = (/** @type {string} */ seat) => callSign(setting, seat);
  /** @type {{number: number, aperture: string}[]} */
  const large = setting.line.features?.pilot_staff?.large_staffs ?? [];
  const aperture = (/** @type {string} */ id) => large.flatMap((staff) => (`large-${staff.number}` === id ? ` (${staff.aperture})` : [])).join("");
  return [
    list("Movements", Object.values(moves).map(({ train, origin, to, entered_at, out }) => `${train}, ${nameOf(setting, origin)} to ${nameOf(setting, to)}: ${out ? "out" : entered_at === null ? "authorised" : "in the section"}.`)),
    list("Staffs, as reported", Object.entries(staff_at).map(([staff, place]) => `${capital(said(setting, "staff_is_at", "staff", staff))}${aperture(staff)}: ${setting.line.locations[place]?.name ?? (who(place) || place)}.`)),
    list("Workers", Object.entries(posts).map(([seat, { job, at, ready }]) => `${who(seat)}: ${said(setting, "take_post", "job", job)}, ${km(at, 2)}; ${ready ? "in position" : "ordered"}.`)),
    list("Signs", signs.map(({ kind, at, facing, up }) => `${capital(said(setting, "put_up_sign", "kind", kind))}, ${km(at, 2)}, for ${capital(facing)} trains; ${up ? "up" : "ordered"}.`)),
    list(
      "Assurances",
      Object.entries(assured).map(([matter, by]) => {
        const givers = Object.entries(by).map(([seat, time]) => `${who(seat)} ${timeOfDay(setting, time)}`);
        return `${capital(said(setting, "ask_assurance", "matters", matter))}: ${givers.join(", ")}.`;
      }),
    ),
  ];
}
