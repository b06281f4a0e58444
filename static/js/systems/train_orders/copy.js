// A Train Authority, as it was written down.

import { h } from "../../console/dom.js";
import { timeOfDay } from "../../console/format.js";
import { nameOf } from "../../console/words.js";

/** @import {Setting} from "../../console/types.js" */
/** @import {Issue} from "./types.js" */

/** @param {Setting} setting @param {Issue} issue */
export function drawCopy(setting, issue) {
  const { train, loco, machines, date, location } = issue.values;
  const address = [train && `To ${train}`, loco && `loco ${loco}`, machines?.join(", "), location && `at ${nameOf(setting, location).toUpperCase()}`, date];
  /** @param {string[]} lines @param {string} kind */
  const written = (lines, kind) => h("ul", { class: `ta-written ta-${kind}` }, lines.map((line) => h("li", null, line)));
  return h(
    "article",
    { class: "paper ta-copy", key: `copy ${issue.serial}`, "data-authority": issue.number, "data-status": issue.status },
    h("header", null, h("h3", null, `Train Authority ${issue.number ?? ""}`), h("span", { class: "paper-code" }, timeOfDay(setting, issue.at))),
    h("p", { class: "ta-to" }, address.filter(Boolean).join(", ")),
    written(issue.instructions, "instructions"),
    issue.supporting.length > 0 && [h("h4", null, "Supporting information"), written(issue.supporting, "supporting")],
    issue.ended !== null && h("p", { class: "paper-stamp" }, `${issue.status} ${timeOfDay(setting, issue.ended)}`),
  );
}
