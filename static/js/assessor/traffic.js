// Every call on every channel, and everything that happened, whether or not a seat saw it.

import { h, render } from "../console/dom.js";
import { makeFeed } from "../console/feed.js";
import { capital, timeOfDay } from "../console/format.js";
import { callSign } from "../console/words.js";
import { pinNote } from "./notes.js";

/** @import {CommonSetting} from "../console/types.js" */
/** @import {Entry, Part, Post} from "./types.js" */

/** @type {Record<string, (entry: Entry, seat: string) => boolean>} */
const FILTERS = {
  All: ({ kind }) => kind !== "kept",
  Radio: ({ sender }) => Boolean(sender),
  "This seat": ({ audience, finding }, seat) => !finding && audience.includes(seat),
  Duties: ({ finding }) => Boolean(finding),
};

/** What was arranged, or has failed, with no seat the wiser. @param {Entry} entry */
const isBackstage = ({ kind, audience }) => kind === "noted" && !audience.length;

/** @param {HTMLElement} container @param {Post} post @returns {Part} */
export function mountTraffic(container, post) {
  const switcher = h("div", { class: "switch", role: "group", "aria-label": "Show" });
  const holder = h("div", { class: "traffic-feed" });
  container.append(switcher, holder);
  /** @type {Entry[]} */
  const log = [];
  let filter = "All";
  let seat = "";
  /** @type {ReturnType<typeof makeFeed>} */
  let feed;

  /** @param {Entry[]} entries */
  function add(entries) {
    feed.add(entries.filter((entry) => FILTERS[filter](entry, seat)).map((entry) => line(post, entry)));
  }

  /** @param {string} chosen */
  function show(chosen) {
    filter = chosen;
    render(switcher, Object.keys(FILTERS).map((name) => h("button", { type: "button", "aria-pressed": name === filter, onclick: () => show(name) }, name)));
    feed = makeFeed("traffic", "Calls and events");
    holder.replaceChildren(feed.element);
    add(log);
  }

  show(filter);
  return {
    update({ events }, chosen) {
      const stale = chosen !== seat && filter === "This seat";
      seat = chosen;
      // An observer is sent the assessor's arrangements with no text.
      const fresh = events.filter(({ text }) => text);
      for (const entry of fresh) log.push(entry);
      if (stale) show(filter);
      else add(fresh);
    },
  };
}

/** @param {Post} post @param {Entry} entry */
function line(post, entry) {
  const { at, kind, text, sender, typed } = entry;
  const time = timeOfDay(post.setting, at, { seconds: true });
  // These stay out of the tab order, which they would swamp. The note's form takes a typed time.
  const pin = { type: "button", tabindex: -1, title: "Pin a note to this moment", onclick: () => pinNote(post, { at, seat: sender, about: text }) };
  return h(
    "li",
    { "data-kind": kind, "data-call": Boolean(sender), "data-emergency": entry.emergency, "data-backstage": isBackstage(entry) },
    post.observing ? h("time", null, time) : h("button", pin, h("time", null, time)),
    h(
      "div",
      null,
      sender && h("p", { class: "traffic-parties" }, parties(post.setting, entry)),
      h("p", null, labelOf(entry), text, isBackstage(entry) && h("span", { class: "traffic-tag" }, "No seat saw this")),
      typed && h("p", { class: "traffic-typed" }, "Typed: ", h("q", null, typed)),
    ),
  );
}

/** @param {CommonSetting} setting @param {Entry} entry */
function parties(setting, { sender, to, channel, emergency, phrase, audience }) {
  const tags = [emergency && "Emergency", channel !== "open" && channel, phrase === "talk" && "Plain talk", to && !audience.includes(to) && "Not heard"];
  return [
    `${callSign(setting, sender)} to ${callSign(setting, to) || "all"}`,
    tags.map((tag) => tag && h("span", { class: "traffic-tag" }, capital(tag))),
  ];
}

/** @param {Entry} entry */
function labelOf({ kind, finding }) {
  if (!finding) return null;
  return h("strong", null, `${kind === "kept" ? "Kept" : finding.slip ? "Slip against" : "Breach of"} ${finding.duty}. `);
}
