// What has failed. On the diagram a failed signal is only another signal at STOP.

import { h, render } from "../console/dom.js";
import { callSign, nameOf } from "../console/words.js";

/** @import {Part, Post} from "./types.js" */

/** @param {HTMLElement} container @param {Post} post @returns {Part} */
export function mountFailures(container, { setting }) {
  const { signals } = setting.line;
  return {
    update({ view: { failed } }) {
      const names = [
        ...failed.signals.map((id) => `${nameOf(setting, signals[id].location)} ${signals[id].name} (${id})`),
        ...failed.points.map((id) => `${id} points`),
        ...failed.radios.map((seat) => `The radio on ${callSign(setting, seat)}`),
      ];
      render(container, names.length > 0 && "Failed:", names.map((name) => h("span", { class: "badge badge-danger" }, name)));
    },
  };
}
