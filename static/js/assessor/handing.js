// Taking over the chosen seat, and handing it on.

import { mainButton, showDialog } from "../console/dialog.js";
import { h, render } from "../console/dom.js";

/** @import {Holding, Part, Post} from "./types.js" */

/** @param {HTMLElement} container @param {Post} post @returns {Part} */
export function mountHanding(container, post) {
  /** @param {Holding} seat @param {"me" | "bot" | "back"} to @param {string} words */
  function button(seat, to, words) {
    async function onclick() {
      const unseats = seat.connected && seat.holder !== post.person;
      if (!unseats || (await confirmUnseating(seat, words))) post.send({ type: "seat", seat: seat.id, to });
    }
    return h("button", { type: "button", class: "button button-small", "data-do": to, "data-target": seat.id, onclick }, words);
  }

  /** @param {Holding} seat @param {string | undefined} trainee */
  function choices(seat, trainee) {
    return [
      seat.from_desk && seat.holder === post.person
        ? h("a", { class: "button button-small button-brass", href: post.drill.console_url, target: "_blank" }, "Open its console")
        : button(seat, "me", "Take over"),
      seat.holder && button(seat, "bot", "Hand to a bot"),
      trainee && button(seat, "back", `Hand back to ${trainee}`),
    ];
  }

  return {
    update({ room, view }, chosen) {
      const seat = room.seats.find(({ id }) => id === chosen);
      const hadFocus = container.contains(document.activeElement);
      render(container, seat && !seat.signed_off && !view.ending && choices(seat, view.trainees[seat.id]));
      // The button that was pressed has gone, and the keyboard should stay here.
      const first = container.firstElementChild;
      if (hadFocus && !container.contains(document.activeElement) && first instanceof HTMLElement) first.focus();
    },
  };
}

/** @param {Holding} seat @param {string} words */
async function confirmUnseating(seat, words) {
  const choice = await showDialog({
    eyebrow: seat.label,
    title: `Take the seat from ${seat.holder}?`,
    body: h("p", null, "Their console closes. The evidence records who held the seat, and when."),
    buttons: [mainButton("Leave them there"), h("button", { class: "button button-danger", value: "yes" }, words)],
  });
  return choice === "yes";
}
