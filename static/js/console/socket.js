// The line to the server. It reconnects, resends whatever was not answered, and fetches any gap
// in the events, so that a listener hears each event once and in order.

/** @import {Answer, DrillEvent, Hello, Update} from "./types.js" */

/**
 * @typedef {object} Listener
 * @property {(hello: Hello) => void} greeted on every connect
 * @property {(update: Update) => void} updated with only the events not yet heard
 * @property {(reason: string) => void} refused
 * @property {(attempts: number) => void} dropped
 * @property {(reason: string) => void} unseated
 */

const NOT_YOUR_SEAT = 4403;
const FIRST_RETRY_MS = 400;
const LONGEST_RETRY_MS = 8000;

export class Socket {
  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {Map<string, {text: string, settle(answer: Answer): void}>} */
  #unanswered = new Map();
  // randomUUID needs HTTPS, which a classroom's network may lack.
  #prefix = crypto.getRandomValues(new Uint32Array(2)).join("-");
  #sent = 0;
  #heard = 0;
  #attempts = 0;
  #greeted = false;
  #syncing = false;
  #finished = false;
  #unseated = false;
  #url;
  #listener;

  /** @param {string} path @param {Listener} listener */
  constructor(path, listener) {
    this.#url = `${location.protocol === "https:" ? "wss" : "ws"}://${location.host}${path}`;
    this.#listener = listener;
    this.#connect();
  }

  /** Resolves to whether the server accepted it. @param {Record<string, unknown>} message @returns {Promise<boolean>} */
  async send(message) {
    return (await this.ask(message)).type === "ack";
  }

  /** Resolves to the server's answer. @param {Record<string, unknown>} message @returns {Promise<Answer>} */
  async ask(message) {
    if (this.#unseated) return { type: "refused" };
    const id = `${this.#prefix}-${++this.#sent}`;
    const text = JSON.stringify({ ...message, id });
    return new Promise((settle) => {
      this.#unanswered.set(id, { text, settle });
      if (this.#greeted) this.#socket?.send(text);
    });
  }

  #connect() {
    this.#socket = new WebSocket(this.#url);
    this.#socket.addEventListener("message", (message) => this.#receive(JSON.parse(message.data)));
    this.#socket.addEventListener("close", ({ code, reason }) => this.#closed(code, reason));
  }

  /** @param {number} code @param {string} reason */
  #closed(code, reason) {
    this.#greeted = false;
    if (code === NOT_YOUR_SEAT) {
      this.#unseated = true;
      for (const { settle } of this.#unanswered.values()) settle({ type: "refused" });
      this.#listener.unseated(reason);
    } else if (!this.#finished) {
      this.#retry();
    }
  }

  #retry() {
    const wait = Math.min(FIRST_RETRY_MS * 2 ** this.#attempts, LONGEST_RETRY_MS);
    this.#listener.dropped(++this.#attempts);
    // Spread out, so that a whole class does not knock at once after a restart.
    setTimeout(() => this.#connect(), wait * (0.75 + Math.random() / 2));
  }

  /** @param {any} message */
  #receive(message) {
    if (message.type === "hello") {
      this.#greeted = true;
      this.#attempts = 0;
      this.#listener.greeted(message);
      for (const { text } of this.#unanswered.values()) this.#socket?.send(text);
    }
    if (message.type === "hello" || message.type === "update") {
      this.#finished = message.view.ending !== null;
      this.#listener.updated({ ...message, events: this.#inOrder(message.events) });
    } else if (["ack", "refused", "unsure"].includes(message.type)) {
      if (message.type === "refused") this.#listener.refused(message.reason);
      this.#unanswered.get(message.id)?.settle(message);
      this.#unanswered.delete(message.id);
    }
  }

  /** @param {DrillEvent[]} events */
  #inOrder(events) {
    const fresh = events.filter((event) => event.n > this.#heard);
    if (fresh.length && fresh[0].n !== this.#heard + 1) {
      this.#sync();
      return [];
    }
    this.#heard += fresh.length;
    return fresh;
  }

  async #sync() {
    if (this.#syncing) return;
    this.#syncing = true;
    await this.send({ type: "sync", after: this.#heard });
    this.#syncing = false;
  }
}
