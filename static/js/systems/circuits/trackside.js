// The leave to pass a signal at STOP: as a handsignaller gives it, and as a driver holds it.

import { h, render } from "../../console/dom.js";
import { tool } from "../../console/tokens/tool.js";
import { callSign } from "../../console/words.js";

/** @import {Desk, Panel} from "../../console/types.js" */
/** @import {Signalled} from "./types.js" */

const HOW = { word: "on the word of", handsignal: "on a handsignal from", notice: "on the notice from" };

/** @param {string | null} block */
const blockWords = (block) => (block ? ` The block ahead is ${block === "unknown" ? "in an unknown condition" : block}.` : "");

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountTrackside(container, desk) {
  return {
    /** @param {Signalled} view */
    update({ trackside }) {
      if (!trackside) return;
      const { approaching, instruction } = trackside;
      render(
        container,
        h(
          "div",
          { class: "on-foot" },
          h("p", { class: "whereabouts" }, instruction ? `You have been told to signal ${instruction.train} on.${blockWords(instruction.block)}` : "You hold no instruction to signal a train on."),
          approaching.map(({ train, what, waved }) => [
            h("p", null, `${train} is coming up to ${what}.${waved ? " It has leave to pass." : ""}`),
            h("div", { class: "tools" }, tool(desk, "give_handsignal", train, { train }, `Give ${train} a PROCEED handsignal`)),
          ]),
          !approaching.length && h("p", { class: "muted" }, "No train is coming up to a signal or sign where you stand."),
        ),
      );
    },
  };
}

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountPermits(container, { setting }) {
  return {
    /** @param {Signalled} view */
    update({ permits }) {
      const held = Object.entries(permits?.held ?? {}).map(([stop, { by, how, block }]) =>
        h("p", null, h("b", null, stop in setting.line.signals ? stop : "The sign ahead"), `, ${HOW[how]} ${callSign(setting, by)}.${blockWords(block)}`),
      );
      render(
        container,
        h(
          "div",
          { class: "on-foot" },
          held.length ? held : h("p", { class: "muted" }, "You hold no leave to pass a signal or sign at STOP."),
          permits?.cautioned && h("p", null, "The block that you are in was not given to you as clear."),
          permits?.frame_released && h("p", null, "The ground frame beside you shows that it is released."),
        ),
      );
    },
  };
}
