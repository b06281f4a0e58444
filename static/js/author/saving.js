// Saves the draft as it is typed, one request at a time. Whatever is refused stays on the page.

/** @import {Review, Row} from "./types.js" */

const PAUSE_MS = 350;
const RETRY_MS = 5000;

/** @typedef {{refusal: string, overtaken_by?: number}} Refused */

/**
 * @param {string} address @param {Review} opening @param {() => Row} current
 * @param {(review?: Review) => void} tell called whenever there is something new to show
 */
export function keepSaved(address, opening, current, tell) {
  let { revision } = opening;
  let saved = JSON.stringify(opening.data);
  /** @type {Refused | null} */
  let refused = null;
  let timer = 0;
  /** @type {Promise<unknown>} */
  let queue = Promise.resolve();

  const isSaved = () => JSON.stringify(current()) === saved;

  /** @param {string} body @param {string} type @returns {Promise<Review | Refused>} */
  async function post(body, type) {
    // From the cookie, which is renewed when someone signs in again in another tab.
    const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? "";
    try {
      const reply = await fetch(`${address}?revision=${revision}`, { method: "POST", body, headers: { "Content-Type": type, "X-CSRFToken": token } });
      if (!reply.redirected && reply.status !== 403) return await reply.json();
      later(RETRY_MS);
      return { refusal: "You have been signed out. Sign in again in another tab, and this will be saved." };
    } catch {
      later(RETRY_MS);
      return { refusal: "The server is not answering. Keep this page open, and it will try again." };
    }
  }

  /** @param {() => string | null} body @param {string} type @param {(review: Review, sent: string) => void} accepted */
  function send(body, type, accepted) {
    const sending = queue.then(async () => {
      const sent = body();
      const reply = sent === null ? null : await post(sent, type);
      refused = reply && "refusal" in reply ? reply : null;
      const review = reply && !("refusal" in reply) ? reply : undefined;
      if (review) {
        revision = review.revision;
        accepted(review, sent ?? "");
      }
      tell(review);
      return !refused;
    });
    queue = sending.catch(reportError);
    return sending;
  }

  function flush() {
    clearTimeout(timer);
    return send(() => (isSaved() ? null : JSON.stringify(current())), "application/json", (_, sent) => (saved = sent));
  }

  /** @param {number} [wait] */
  function later(wait = PAUSE_MS) {
    clearTimeout(timer);
    timer = window.setTimeout(flush, wait);
  }

  return {
    isSaved,
    flush,
    later,
    refused: () => refused,
    /** @param {string} yaml @param {(data: Row) => void} adopt */
    replace: (yaml, adopt) =>
      send(() => yaml, "application/yaml", ({ data }) => {
        saved = JSON.stringify(data);
        adopt(data);
      }),
    /** The next save goes over whatever the other window saved. */
    overrule() {
      revision = refused?.overtaken_by ?? revision;
    },
  };
}
