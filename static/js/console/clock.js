// The drill's clock. The server gives a reading and a rate, and the browser runs it on from there.

import { find, h, render } from "./dom.js";
import { timeOfDay } from "./format.js";

/** @import {ClockReading, CommonSetting} from "./types.js" */

const RATES = [1, 2, 4, 8, 16, 32];

export class Clock {
  #reading = { now: 0, rate: 0 };
  #readAt = 0;
  #stopped = false;
  #allowed = true;
  #container;
  #setting;
  #send;

  /**
   * @param {HTMLElement} container @param {CommonSetting} setting
   * @param {(message: Record<string, unknown>) => Promise<boolean>} send
   */
  constructor(container, setting, send) {
    this.#container = container;
    this.#setting = setting;
    this.#send = send;
    this.#draw();
  }

  get now() {
    return this.#reading.now + (performance.now() - this.#readAt) * this.rate;
  }

  get rate() {
    return this.#stopped ? 0 : this.#reading.rate;
  }

  /** @param {ClockReading} reading @param {boolean} stopped the drill is over, or out of reach */
  set(reading, stopped) {
    this.#reading = reading;
    this.#readAt = performance.now();
    this.#stopped = stopped;
    this.#draw();
  }

  /** Whoever may not set the clock sees only its face. @param {boolean} allowed */
  allow(allowed) {
    if (allowed === this.#allowed) return;
    this.#allowed = allowed;
    this.#draw();
  }

  stop() {
    this.set({ now: this.now, rate: 0 }, true);
  }

  /** @param {number} rate */
  run(rate) {
    if (this.#allowed && !this.#stopped) this.#send({ type: "clock", rate });
  }

  toggle() {
    this.run(this.rate ? 0 : 1);
  }

  /** @param {1 | -1} way */
  step(way) {
    const rate = RATES[RATES.indexOf(this.rate) + way];
    if (rate) this.run(rate);
  }

  skip() {
    if (this.#allowed && !this.#stopped) this.#send({ type: "skip" });
  }

  /** Pause until something has been read, then go on if the clock was running. @param {Promise<unknown>} reading */
  async holdFor(reading) {
    const running = this.rate > 0;
    if (running) this.run(0);
    await reading;
    if (running) this.run(1);
  }

  frame() {
    const face = find(this.#container, ".clock-time");
    const time = timeOfDay(this.#setting, this.now, { seconds: true });
    if (face.textContent !== time) face.textContent = time;
  }

  #draw() {
    const { rate } = this;
    const disabled = this.#stopped;
    /** @param {string} label @param {string} key @param {Record<string, unknown>} attrs @param {string | Node} text */
    const button = (label, key, attrs, text) =>
      h(
        "button",
        { type: "button", class: "bar-button", title: `${label} (${key})`, "aria-label": label, "aria-keyshortcuts": key, disabled, ...attrs },
        text,
      );
    const face = h(
      "div",
      { class: "clock-face", "data-paused": rate === 0 },
      h("span", { class: "clock-time", role: "timer" }, timeOfDay(this.#setting, this.now, { seconds: true })),
      h("span", { class: "clock-rate" }, disabled ? "Stopped" : rate ? `${rate}×` : "Paused"),
    );
    const controls = [
      button(rate ? "Pause" : "Run", "P", { onclick: () => this.toggle() }, h("span", { class: rate ? "glyph-pause" : "glyph-run" })),
      h(
        "div",
        { class: "clock-rates" },
        RATES.map((each) =>
          h(
            "button",
            { type: "button", class: "bar-button", "aria-pressed": each === rate, disabled, onclick: () => this.run(each) },
            `${each}×`,
          ),
        ),
      ),
      h(
        "div",
        { class: "clock-steps" },
        button("Slower", "[", { onclick: () => this.step(-1) }, "−"),
        button("Faster", "]", { onclick: () => this.step(1) }, "+"),
      ),
      button(
        "Skip to next event",
        "N",
        { "data-do": "skip", onclick: () => this.skip() },
        h("span", null, h("span", { class: "glyph-skip" }), " Skip", h("span", { class: "wide-only" }, " to next event")),
      ),
    ];
    render(this.#container, face, this.#allowed && controls);
  }
}
