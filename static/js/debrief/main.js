// The replay on a debrief page. The findings around it are the server's, and need no script.

import { find, h, render } from "../console/dom.js";
import { mountDiagram } from "../diagram/diagram.js";
import { mountLog } from "./log.js";
import { mountPaths } from "./paths.js";
import { TRUTH, countBy, entriesOf, picturesOf } from "./recording.js";
import { mountTransport } from "./transport.js";

/** @import {Picture} from "../console/types.js" */
/** @import {Entry, Mark, Stored} from "./recording.js" */

/** While playing, a breach stays on show for this long in the drill's time. */
const LINGER = 120_000;

/** @type {Stored} */
const stored = JSON.parse(find(document, "#recording").textContent ?? "");
const root = find(document, "#replay");
const caption = find(root, ".replay-caption");

/** @type {Picture[]} */
let pictures = [];
/** @type {Entry[]} */
let entries = [];
/** @type {Picture | null} */
let drawn = null;

const transport = mountTransport(root, stored, () => entries, showMoment);
const diagram = mountDiagram(find(root, ".replay-diagram"), stored.setting);
const graph = mountPaths(find(root, ".replay-graph"), stored, picturesOf(stored, TRUTH), transport.seek);
const log = mountLog(find(root, ".replay-log ol"), stored.setting, transport.seek);

/** @param {number} time @param {boolean} playing */
function showMoment(time, playing) {
  const picture = pictures[Math.max(0, countBy(pictures, time) - 1)];
  if (picture !== drawn) diagram.update(picture);
  drawn = picture;
  diagram.frame(time);
  graph.frame(time);
  const marks = stored.marks.filter(({ at }) => at <= time && time - at <= (playing ? LINGER : 0));
  render(caption, marks.map(captionFor));
  log.frame(time);
}

/** @param {Mark} mark */
function captionFor({ kind, title, text }) {
  const words = h("span", null, h("b", null, title, ". "), text);
  return h("p", { class: `is-${kind}` }, h("span", { class: `mark mark-${kind}` }), words);
}

/** Train Control is nowhere on the line, so a narrow diagram follows a train for it. @param {string | null} seat */
function follow(seat) {
  const afoot = stored.frames[TRUTH]?.[0]?.people ?? {};
  const onLine = stored.setting.seats.filter(({ id, train, location }) => train || location || id in afoot);
  diagram.follow((onLine.find(({ id }) => id === seat) ?? onLine[0])?.id ?? null);
}

/** @param {number} time */
function showChosenSeat(time) {
  const chosen = /** @type {HTMLInputElement} */ (find(root, "[name=viewpoint]:checked"));
  const [seat, name] = [chosen.value, chosen.dataset.name];
  [pictures, entries] = [picturesOf(stored, seat), entriesOf(stored, seat)];
  find(root, ".replay-log h3").textContent = name ? `${name}: seen and heard` : "Everything that happened";
  graph.show(
    name ? pictures : null,
    `Train graph of the true paths${name ? `, against what was known to ${name}` : ""}. The log gives them in words.`,
  );
  log.show(entries);
  transport.seek(time);
  follow(seat || stored.seat);
}

find(root, ".viewpoints").addEventListener("change", () => showChosenSeat(transport.now()));
for (const link of document.querySelectorAll("a[data-at]")) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    transport.seek(Number(link.getAttribute("data-at")));
    follow(link.getAttribute("data-seat"));
    root.scrollIntoView();
    transport.focus();
  });
}

// Open at the moment that a link asks for, or else where there is most to learn.
const asked = new URLSearchParams(location.search);
const moment = Number(asked.get("at") ?? stored.opens ?? NaN);
showChosenSeat(moment >= 0 ? moment : (stored.marks.find(({ kind }) => kind === "own" || kind === "incident")?.at ?? 0));
if (asked.has("seat")) follow(asked.get("seat"));
