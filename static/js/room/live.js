// Keeps a lobby or class page current, by asking the server again for the part that changes.

import { find, render } from "../console/dom.js";

const EVERY_MS = 2000;
const PATIENCE_MS = 10_000;

const live = find(document, "#live");
const stale = find(document, "#stale");

/** @returns {HTMLAnchorElement | null} */
const onward = () => live.querySelector("a[data-onward]");

async function refresh() {
  const reply = await fetch(location.href, { headers: { "X-Live": "1" }, signal: AbortSignal.timeout(PATIENCE_MS) });
  // Signed out, or no longer admitted: the whole page says which.
  if (reply.redirected || [403, 404].includes(reply.status)) return location.reload();
  if (!reply.ok) throw new Error(reply.statusText);
  const { body } = new DOMParser().parseFromString(await reply.text(), "text/html");
  const wasWaiting = !onward();
  render(live, [...body.children]);
  // The drill has just begun. Someone who came back here from their seat is left in peace.
  if (wasWaiting) onward()?.click();
}

async function keepCurrent() {
  stale.hidden = await refresh().then(
    () => true,
    () => false,
  );
  setTimeout(keepCurrent, EVERY_MS);
}

setTimeout(keepCurrent, EVERY_MS);
