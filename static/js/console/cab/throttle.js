// A speed and a stopping place go to the engine together, and it forgets the place whenever the
// brake is applied. This keeps each while the other changes.

import { distanceTo } from "./places.js";

/** @import {Cab, Desk} from "../types.js" */

export class Throttle {
  kmh = 0;
  /** @type {number | null} */
  stop = null;
  #unanswered = 0;
  /** @type {Cab | undefined} */
  #cab;
  #desk;
  #changed;

  /** @param {Desk} desk @param {() => void} changed */
  constructor(desk, changed) {
    this.#desk = desk;
    this.#changed = changed;
  }

  /** @param {Cab} cab */
  follow(cab) {
    this.#cab = cab;
    // A view made before the last command arrived must not undo it.
    if (this.#unanswered) return;
    this.kmh = cab.set_kmh;
    if (cab.set_kmh) this.stop = cab.stop_at;
    else if (this.stop !== null && distanceTo(cab, this.stop) < 1) this.stop = null;
  }

  /** @param {number} kmh */
  setSpeed(kmh) {
    return this.#drive(kmh, this.stop);
  }

  /** With no speed set, the place waits for one. @param {number | null} stop */
  async setStop(stop) {
    if (this.kmh) return this.#drive(this.kmh, stop);
    this.stop = stop;
    this.#changed();
    return true;
  }

  emergency() {
    return this.#send(0, this.stop, "emergency_brake", {});
  }

  /** @param {number} kmh @param {number | null} stop */
  #drive(kmh, stop) {
    return this.#send(kmh, stop, "drive", { kmh, stop_at: stop === null ? null : stop / 1_000_000 });
  }

  /** @param {number} kmh @param {number | null} stop @param {string} name @param {Record<string, unknown>} values */
  async #send(kmh, stop, name, values) {
    this.kmh = kmh;
    this.stop = stop;
    this.#unanswered++;
    this.#changed();
    try {
      return await this.#desk.act(name, values);
    } finally {
      this.#unanswered--;
      if (this.#cab) this.follow(this.#cab);
      this.#changed();
    }
  }
}
