// Breaches as they happen, newest first, with any stalemate or incident among them.

import { find, h, render } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";
import { seatTitle } from "../console/words.js";
import { pinNote } from "./notes.js";

/** @import {Entry, Finding, Part, Post} from "./types.js" */

/** @param {Entry} entry */
export const needsAnEye = ({ kind }) => ["breach", "stalemate", "incident"].includes(kind);

/** @param {HTMLElement} container @param {HTMLElement} tally @param {Post} post @returns {Part} */
export function mountBreaches(container, tally, post) {
  const list = h("ol", { class: "breaches" });
  container.append(list);
  const count = { kept: 0, broken: 0, critical: 0 };

  return {
    update({ events }) {
      for (const { kind, finding } of events) {
        if (!finding || finding.slip) continue;
        count[kind === "kept" ? "kept" : "broken"]++;
        if (kind === "breach" && finding.critical) count.critical++;
      }
      render(tally, `Duties: ${count.kept} kept, ${count.broken} broken`, count.critical > 0 && ` (${count.critical} critical)`);
      const fresh = events.filter(needsAnEye);
      if (!fresh.length) return;
      list.prepend(...fresh.map((entry) => card(post, entry)).reverse());
      find(document, "#announcer").replaceChildren(...fresh.slice(-3).map(({ text }) => h("p", null, text)));
    },
  };
}

/** @param {Post} post @param {Entry} entry */
function card(post, { at, kind, text, finding }) {
  const [tone, name] = gradeOf(kind, finding);
  const who = finding && seatTitle(post.settings[finding.seat]);
  return h(
    "li",
    { "data-tone": tone },
    h(
      "div",
      { class: "breach-head" },
      h("time", null, timeOfDay(post.setting, at, { seconds: true })),
      h("span", { class: `badge badge-${tone}` }, name),
      !post.observing &&
        h("button", { type: "button", class: "link-button", onclick: () => pinNote(post, { at, seat: finding?.seat, about: text }) }, "Pin a note"),
    ),
    finding && h("p", null, h("strong", null, who), " · ", h("bdi", null, finding.holder ?? "a bot")),
    h("p", null, text),
    finding && h("details", null, h("summary", null, `${finding.duty} · ${finding.reference}`), h("p", null, finding.should)),
  );
}

/** @param {string} kind @param {Finding | null} finding */
function gradeOf(kind, finding) {
  if (!finding) return kind === "incident" ? ["danger", "Incident"] : ["caution", "Stalemate"];
  if (finding.slip) return ["info", "Planted slip"];
  return finding.critical ? ["danger", "Critical breach"] : ["caution", "Breach"];
}
