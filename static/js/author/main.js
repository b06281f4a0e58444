// The editor: a live diagram, the first problem, and a sheet for each part of the drill.

import { find, h, render } from "../console/dom.js";
import { mountDiagram } from "../diagram/diagram.js";
import { aboutSheet, goalsSheet, seatsSheet } from "./cast.js";
import { lineSheet } from "./line.js";
import { button, part } from "./lists.js";
import { keepSaved } from "./saving.js";
import { trainsSheet } from "./trains.js";
import { troubleSheet } from "./trouble.js";
import { asSeen, problemWords } from "./words.js";

/** @import {Child} from "../console/dom.js" */
/** @import {Editor, Options, Problem, Review} from "./types.js" */

/** Each with the keys whose problems it can mend. @type {Record<string, {draw: (editor: Editor) => Child, keys: RegExp}>} */
const SHEETS = {
  Line: { draw: lineSheet, keys: /^(layout(?!\/(roads|signals|features|slug|format))|staffs)\b/ },
  Trains: { draw: trainsSheet, keys: /^trains\b/ },
  Seats: { draw: seatsSheet, keys: /^seats\b/ },
  Goals: { draw: goalsSheet, keys: /^goals\b/ },
  "Faults and slips": { draw: troubleSheet, keys: /^(faults|slips)\b/ },
  About: { draw: aboutSheet, keys: /^(title|topic|rulebook|starts|time_limit_min|sighting_m|summary|briefing)$/ },
  YAML: { draw: yamlSheet, keys: /^/ },
};

const addresses = find(document, "#editor").dataset;
/** @type {Review & {rulebooks: Options}} */
const opening = JSON.parse(find(document, "#opening").textContent ?? "");
/** @type {Editor} */
const editor = { data: opening.data, problem: null, preview: null, rulebooks: opening.rulebooks, changed };
const saver = keepSaved(addresses.save ?? "", opening, () => editor.data, show);
let sheet = "Line";
/** As the server wrote it, and as it has been typed over. @type {{given: string, typed: string} | null} */
let yaml = null;
let drawn = "";

const hasTypedYaml = () => yaml !== null && yaml.typed !== yaml.given;

function changed() {
  saver.later();
  show();
}

/** @param {Review} [review] */
function show(review) {
  if (review) [editor.problem, editor.preview] = [asSeen(review.problem), review.preview ?? editor.preview];
  if (review) drawDiagram(review);
  find(document, "#title").textContent = String(editor.data.title ?? "Untitled drill");
  find(document, "#saved").textContent = saver.refused() || hasTypedYaml() ? "Not saved" : saver.isSaved() ? "Saved" : "Saving…";
  const faulty = editor.problem && sheetFor(editor.problem);
  render(
    find(document, "#tabs"),
    Object.keys(SHEETS).map((name) =>
      h("button", { key: name, type: "button", "aria-current": name === sheet ? "page" : null, "data-at-fault": name === faulty, disabled: hasTypedYaml() && name !== sheet, onclick: () => turnTo(name) }, name),
    ),
  );
  render(find(document, "#verdict"), verdict());
  render(find(document, "#sheet"), SHEETS[sheet].draw(editor));
}

/** While the line does not stand up, the last that did is left, faded. @param {Review} review */
function drawDiagram({ preview }) {
  const container = find(document, "#diagram");
  container.toggleAttribute("data-stale", !preview && drawn !== "");
  const next = preview ? JSON.stringify([preview.setting, preview.picture]) : drawn;
  if (!preview || next === drawn) return;
  drawn = next;
  const scrolled = container.querySelector(".dg-scroll")?.scrollLeft;
  mountDiagram(container, preview.setting).update(preview.picture);
  if (scrolled !== undefined) find(container, ".dg-scroll").scrollLeft = scrolled;
}

function verdict() {
  const [refused, { problem }] = [saver.refused(), editor];
  /** @param {string} tone @param {string} lead @param {string} words @param {Child} [more] */
  const say = (tone, lead, words, more) => h("p", { class: `message message-${tone}` }, h("span", null, h("strong", null, lead), " ", words), more);
  if (refused) {
    const keepMine = () => [saver.overrule(), save()];
    return say("error", "Not saved.", refused.refusal, refused.overtaken_by && [button("Keep mine", keepMine), button("Load theirs", () => location.reload())]);
  }
  if (problem) return say("warning", "To do.", problemWords(problem, editor.data), button("Show me", () => goTo(problem)));
  return say("success", "It all fits together.", "Have the bots check it when you are ready.");
}

/** @param {Problem} problem */
function sheetFor({ path }) {
  return Object.keys(SHEETS).find((name) => SHEETS[name].keys.test(path.join("/"))) ?? "YAML";
}

/** @param {string} name */
async function turnTo(name) {
  if (hasTypedYaml()) return;
  [sheet, yaml] = [name, null];
  show();
  if (name !== "YAML" || !(await saver.flush())) return;
  const reply = await fetch(addresses.export ?? "");
  const text = await reply.text();
  if (sheet === name && reply.ok && !reply.redirected) yaml ??= { given: text, typed: text };
  show();
}

/** To the control at fault, or the nearest thing that holds it. @param {Problem} problem */
async function goTo(problem) {
  await turnTo(sheetFor(problem));
  const places = problem.path.map((_, less) => problem.path.slice(0, problem.path.length - less).join("/"));
  const found = places.map((place) => document.querySelector(`[data-path="${CSS.escape(place)}"]`)).find(Boolean);
  if (!(found instanceof HTMLElement)) return;
  found.scrollIntoView({ block: "center" });
  found.focus({ preventScroll: true });
}

async function save() {
  if (!yaml || !hasTypedYaml()) return saver.flush();
  const [held, { typed }] = [yaml, yaml];
  return saver.replace(typed, (data) => ([editor.data, held.given] = [data, typed]));
}

function yamlSheet() {
  const held = yaml;
  const help = "The whole drill, including what the forms leave alone: variation, each method’s setup and features, and extra roads and signals. Comments are not kept.";
  if (!held) return part("YAML", help, h("p", { class: "muted" }, "It appears once the drill is saved."));
  const retype = (/** @type {string} */ text) => [(held.typed = text), show()];
  return part(
    "YAML",
    help,
    h("textarea", { class: "author-yaml", "aria-label": "The drill in YAML", spellcheck: "false", wrap: "off", rows: 22, value: held.typed, oninput: (/** @type {any} */ { target }) => retype(target.value) }),
    h(
      "div",
      { class: "actions" },
      hasTypedYaml()
        ? [button("Apply the changes", save), button("Undo them", () => [retype(held.given), saver.flush()])]
        : [h("a", { class: "button button-small", href: addresses.export }, "Download the drill"), h("a", { class: "button button-small", href: addresses.exportLine }, "Download the line alone")],
    ),
  );
}

find(document, "#check").addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!(await save())) return;
  if (editor.problem) await goTo(editor.problem);
  else /** @type {HTMLFormElement} */ (event.target).submit();
});

window.addEventListener("beforeunload", (event) => {
  if (!saver.isSaved() || hasTypedYaml()) event.preventDefault();
});

show(opening);
