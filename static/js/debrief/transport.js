// The replay's clock and its controls: play, step, speed and the scrubber.

import { find, h } from "../console/dom.js";
import { timeOfDay } from "../console/format.js";
import { countBy } from "./recording.js";

/** @import {Entry, Mark, Stored} from "./recording.js" */

const MINUTE = 60_000;

/**
 * @param {HTMLElement} root @param {Stored} stored
 * @param {() => Entry[]} entries Those that a step moves between.
 * @param {(time: number, playing: boolean) => void} onTime
 */
export function mountTransport(root, { setting, duration, marks }, entries, onTime) {
  const scrubber = /** @type {HTMLInputElement} */ (find(root, ".scrubber input"));
  const speed = /** @type {HTMLSelectElement} */ (find(root, ".transport select"));
  const [play, clock] = [find(root, "[data-play]"), find(root, ".transport-clock")];
  let time = 0;
  /** The animation frame that is awaited, or 0 when paused. */
  let playing = 0;

  /** @param {number} to */
  function moveTo(to) {
    time = Math.max(0, Math.min(duration, to));
    const words = timeOfDay(setting, time, { seconds: true });
    scrubber.value = String(time);
    scrubber.setAttribute("aria-valuetext", words);
    scrubber.style.setProperty("--played", String(time / (duration || 1)));
    clock.textContent = words;
    onTime(time, playing !== 0);
  }

  function showState() {
    play.classList.toggle("is-playing", playing !== 0);
    play.setAttribute("aria-label", playing ? "Pause" : "Play");
  }

  function pause() {
    cancelAnimationFrame(playing);
    playing = 0;
    showState();
  }

  /** @param {number | null} before @param {number} stamp */
  function run(before, stamp) {
    playing = requestAnimationFrame((next) => run(stamp, next));
    // A tab that comes back from the background carries on from where it was.
    moveTo(time + Math.min(250, stamp - (before ?? stamp)) * Number(speed.value));
    if (time >= duration) pause();
  }

  function toggle() {
    if (playing) {
      pause();
      return;
    }
    if (time >= duration) moveTo(0);
    playing = requestAnimationFrame((stamp) => run(null, stamp));
    showState();
  }

  /** @param {number} to */
  function seek(to) {
    pause();
    moveTo(to);
  }

  const back = () => seek(entries()[countBy(entries(), Math.ceil(time) - 1) - 1]?.at ?? 0);
  const forward = () => seek(entries()[countBy(entries(), time)]?.at ?? duration);
  /** @type {Record<string, () => void>} */
  const keys = {
    " ": toggle,
    ArrowLeft: back,
    ArrowRight: forward,
    ArrowDown: () => seek(time - MINUTE),
    ArrowUp: () => seek(time + MINUTE),
  };

  scrubber.max = String(duration);
  scrubber.addEventListener("input", () => seek(scrubber.valueAsNumber));
  play.addEventListener("click", toggle);
  find(root, "[data-back]").addEventListener("click", back);
  find(root, "[data-forward]").addEventListener("click", forward);
  find(root, ".transport").addEventListener("keydown", (event) => {
    const isOwnKey = event.target === speed || (event.key === " " && event.target !== scrubber);
    if (isOwnKey || event.altKey || event.ctrlKey || event.metaKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  });
  find(root, ".scrubber-marks").replaceChildren(
    ...together(marks).map((group) => {
      const { at, kind } = group[0];
      const label = `${group.map(({ title }) => title).join("; ")} at ${timeOfDay(setting, at, { seconds: true })}`;
      const style = { "--at": at / (duration || 1) };
      return h("button", {
        type: "button",
        class: `mark mark-${kind}`,
        style,
        title: label,
        "aria-label": label,
        onclick: () => seek(at),
      });
    }),
  );

  return { seek, now: () => time, focus: () => scrubber.focus({ preventScroll: true }) };
}

/** One act may break several duties, and they share a mark. @param {Mark[]} marks */
function together(marks) {
  /** @type {Map<string, Mark[]>} */
  const groups = new Map();
  for (const mark of marks) {
    const key = `${mark.at} ${mark.kind}`;
    groups.set(key, [...(groups.get(key) ?? []), mark]);
  }
  return [...groups.values()];
}
