// Large staffs and half-staffs, to pick up, read and hand over.

import { makeActionForm } from "../../console/action-form.js";
import { h, render, s } from "../../console/dom.js";
import { capital } from "../../console/format.js";
import { tool } from "../../console/tokens/tool.js";
import { callSign, nameOf } from "../../console/words.js";

/** @import {Desk, Panel, Setting} from "../../console/types.js" */
/** @import {Piloted, Staff} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountRack(container, desk) {
  const { setting } = desk;
  /** @type {Piloted["pilot_staffs"]} */
  let rack;
  const marking = makeActionForm(desk, "mark_pilot_staff", "Mark it", draw);

  /** @param {Staff} staff @param {NonNullable<typeof rack>} here */
  function tools({ id, name, aperture, holder, keeping, joined_to, is_read }, { site, staffs, beside }) {
    /** @param {string} action @param {string} words @param {Record<string, string>} [more] */
    const on = (action, words, more) => tool(desk, action, id, { staff: id, ...more }, words, name);
    const reading = !is_read && on("read_pilot_staff", "Read");
    if (holder !== setting.seat) return [reading, (keeping === "lock" || keeping === "secured") && on("take_pilot_staff", "Take")];
    const locks = Object.values(setting.line.sections).filter((section) => setting.line.features?.pilot_staff?.half_staffs?.includes(section.id) && section.ends.includes(site ?? ""));
    const halvesHeld = Object.values(staffs).filter((other) => other.holder === setting.seat && !other.aperture).length;
    return [
      reading,
      beside.map((to) => [on("hand_pilot_staff", `Hand to ${callSign(setting, to)}`, { to }), on("show_pilot_staff", `Show to ${callSign(setting, to)}`, { to })]),
      joined_to ? on("part_half_staffs", "Separate the halves") : !aperture && halvesHeld > 1 && on("join_half_staffs", "Join to its other half"),
      !aperture && !joined_to && locks.map((section) => on("lock_half_staff", `Put in the ${section.name} lock`, { section: section.id })),
      on("secure_pilot_staff", "Lock in the cabinet"),
    ];
  }

  function draw() {
    if (!rack) return;
    const here = rack;
    const staffs = Object.values(here.staffs).toSorted((a, b) => Number(b.holder === setting.seat) - Number(a.holder === setting.seat));
    const toMark = staffs.find(({ aperture, holder }) => aperture && holder === setting.seat);
    render(
      container,
      h(
        "div",
        { class: "clipboard" },
        !staffs.length && h("p", { class: "muted" }, setting.role === "driver" ? "You hold no staff, and have been shown none." : "There is no staff here."),
        staffs.map((staff) =>
          h(
            "article",
            { class: "pilot-staff", key: staff.id, "data-staff": staff.id, "aria-label": staff.name },
            picture(staff),
            h("h3", null, capital(staff.name), h("small", null, ` · ${whereKept(setting, staff)}`)),
            h("p", null, describe(setting, staff)),
            h("div", { class: "tools" }, tools(staff, here)),
            staff === toMark && marking({ staff: staff.id }),
          ),
        ),
      ),
    );
  }

  return {
    /** @param {Piloted} view */
    update(view) {
      rack = view.pilot_staffs;
      draw();
    },
  };
}

/** @param {Setting} setting @param {Staff} staff */
function whereKept(setting, { keeping: how, holder, lock, joined_to }) {
  const where = {
    lock: `in the ${lock && nameOf(setting, lock)} lock`,
    secured: "locked in the cabinet",
    shown: "shown to you",
    hand: holder === setting.seat ? "in your hand" : `with ${callSign(setting, holder)}`,
  }[how];
  return joined_to ? `${where}, joined` : where;
}

/** @param {Setting} setting @param {Staff} staff */
function describe(setting, { aperture, inscription, is_read, marked, home }) {
  const head = aperture ? `${inscription}, with a ${aperture} aperture. ` : "";
  if (!is_read) return `${head}You have not read its marking.`;
  return `${head}${capital(marked ?? "")}.${home ? ` The ${nameOf(setting, home)} half.` : ""}`;
}

/** @param {Staff} staff */
function picture({ aperture, inscription, joined_to }) {
  const isWhole = aperture || joined_to;
  return s(
    "svg",
    { viewBox: "0 0 220 36", "aria-hidden": true, "data-aperture": aperture },
    s("rect", { class: "pilot-shaft", x: 30, y: 12, width: isWhole ? 184 : 92, height: 12, rx: 3 }),
    s("circle", { class: "pilot-shaft", cx: 19, cy: 18, r: 16 }),
    aperture ? s("path", { class: "pilot-aperture", d: aperture === "diamond" ? "M19 8l10 10-10 10-10-10z" : "M10 18a9 9 0 1 0 18 0a9 9 0 1 0-18 0" }) : s("path", { class: "pilot-joint", d: "M116 12v6h6v6" }),
    inscription && [s("rect", { class: "pilot-plate", x: 62, y: 9, width: 124, height: 18, rx: 2 }), s("text", { x: 124, y: 21.5 }, inscription)],
  );
}
