// The clipboard: pads of blank forms, the forms that this seat holds, and those that it has read.

import { h, render } from "../dom.js";
import { timeOfDay } from "../format.js";
import { fields, filled, missing } from "../forms.js";
import { once, stillBlank } from "../radio/slip.js";
import { tool } from "../tokens/tool.js";
import { callSign } from "../words.js";

/** @import {Child} from "../dom.js" */
/** @import {Desk, Panel, Paper, Setting, Sheet, Values, View} from "../types.js" */
/** @typedef {{sheet: string, values: Values, tried: boolean, over?: Paper}} Draft */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountPapers(container, desk) {
  const { setting } = desk;
  /** @type {View | undefined} */
  let view;
  /** @type {Draft | null} */
  let draft = null;

  /** @param {Draft | null} next */
  function work(next) {
    const isAnother = next?.sheet !== draft?.sheet;
    draft = next;
    draw();
    if (isAnother) container.scrollTop = 0;
  }

  const onsubmit = once(async () => {
    if (!draft) return;
    const { sheet, over } = draft;
    const { blanks } = setting.sheets[sheet];
    const values = filled(blanks, draft.values);
    if (missing(blanks, values).length) return work({ ...draft, tried: true });
    const rubbedOut = Object.fromEntries(blanks.map(({ name }) => [name, null]));
    const done = await (over ? desk.act("amend", { paper: over.id, values: { ...rubbedOut, ...values } }) : desk.act("fill_in", { sheet, values }));
    return work(done ? null : draft);
  });

  /** @param {Draft} open */
  function blankForm(open) {
    const sheet = setting.sheets[open.sheet];
    const control = open.over ? { "data-do": "amend", "data-target": open.over.id } : { "data-do": "fill_in", "data-target": open.sheet };
    return h(
      "form",
      { class: "paper", key: "draft", "aria-label": sheet.title, novalidate: true, onsubmit },
      heading(sheet),
      fields(`paper-${open.sheet}`, sheet.blanks, open.values, (values) => work({ ...open, values })),
      h(
        "div",
        { class: "form-actions" },
        stillBlank(open.tried ? missing(sheet.blanks, open.values) : []),
        h("button", { type: "button", class: "link-button", onclick: () => work(null) }, open.over ? "Leave it as it was" : "Throw it away"),
        h("button", { class: "button button-small button-primary", ...control }, open.over ? "Make the change" : "Complete the form"),
      ),
    );
  }

  /** @param {Paper} paper @param {string[]} beside */
  function handling(paper, beside) {
    const { id, sheet, values } = paper;
    const alter = () => work({ sheet, values, tried: false, over: paper });
    return h(
      "div",
      { class: "tools" },
      setting.sheets[sheet].can_write && h("button", { type: "button", class: "tool", "data-do": "amend", "data-target": id, onclick: alter }, "Alter"),
      beside.map((to) => [
        tool(desk, "hand_paper", id, { paper: id, to }, `Hand to ${callSign(setting, to)}`),
        tool(desk, "show_paper", id, { paper: id, to }, `Show to ${callSign(setting, to)}`),
      ]),
      tool(desk, "endorse", id, { paper: id }, "Write FULFILLED"),
      tool(desk, "endorse", "cancelled", { paper: id, mark: "cancelled" }, "Write CANCELLED"),
    );
  }

  function draw() {
    if (!view?.clipboard || !view.reading) return;
    const [{ held, read }, { lines, beside }] = [view.clipboard, view.reading];
    const pads = Object.entries(setting.sheets).filter(([, sheet]) => sheet.can_write);
    const inOrder = held.toReversed().sort((a, b) => Number(a.endorsed !== null) - Number(b.endorsed !== null));
    render(
      container,
      h(
        "div",
        { class: "clipboard" },
        draft
          ? blankForm(draft)
          : h(
              "div",
              { class: "tools", role: "group", "aria-label": "Blank forms" },
              pads.map(([sheet, { title }]) =>
                h("button", { type: "button", class: "tool", "data-do": "fill_in", "data-target": sheet, onclick: () => work({ sheet, values: {}, tried: false }) }, `New: ${title}`),
              ),
            ),
        !draft && !held.length && !read.length && h("p", { class: "muted" }, "You hold no form."),
        inOrder.map((paper) => paper.id !== draft?.over?.id && drawPaper(setting, paper, lines[paper.id], !paper.endorsed && handling(paper, beside))),
        read.length > 0 && h("h3", null, "Read, but not held"),
        read.toReversed().map((paper) => drawPaper(setting, paper, lines[paper.id], null)),
      ),
    );
  }

  return {
    update(next) {
      view = next;
      draw();
    },
  };
}

/** @param {Sheet} sheet */
function heading({ title, code }) {
  return h("header", null, h("h3", null, title), code && h("span", { class: "paper-code" }, code));
}

/** A form as it was filled in. @param {Setting} setting @param {Paper} paper @param {[string, string][]} lines @param {Child} tools */
export function drawPaper(setting, paper, lines, tools) {
  const sheet = setting.sheets[paper.sheet];
  const altered = paper.amended_at === null ? "" : `, altered at ${timeOfDay(setting, paper.amended_at)}`;
  return h(
    "article",
    { class: "paper", key: paper.id, "data-paper": paper.id, "data-sheet": paper.sheet, "aria-label": sheet.title },
    heading(sheet),
    paper.endorsed && h("p", { class: "paper-stamp" }, paper.endorsed),
    h("dl", null, lines.map(([label, words]) => h("div", null, h("dt", null, label), h("dd", null, words)))),
    h("footer", null, `By ${callSign(setting, paper.written_by)} at ${timeOfDay(setting, paper.written_at)}${altered}`),
    tools,
  );
}
