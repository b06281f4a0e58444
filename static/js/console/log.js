// All that this seat has seen and done, apart from the radio.

import { h } from "./dom.js";
import { makeFeed } from "./feed.js";
import { timeOfDay } from "./format.js";

/** @import {Desk, Panel} from "./types.js" */

/** @param {HTMLElement} container @param {Desk} desk @returns {Panel} */
export function mountLog(container, { setting }) {
  const feed = makeFeed("log", "Log");
  container.append(feed.element);
  return {
    update() {},
    hear(events) {
      feed.add(
        events
          .filter((event) => !event.sender)
          .map((event) =>
            h(
              "li",
              { "data-kind": event.kind, "data-alert": event.alert },
              h("time", null, timeOfDay(setting, event.at, { seconds: true })),
              event.kind === "breach" ? `Breach of ${event.duty}: ${event.text}` : event.text,
            ),
          ),
      );
    },
  };
}
