// Single-key shortcuts, which never fire while someone is typing or reading a dialog.

const TYPED_IN = "input:not([type=radio], [type=checkbox], [type=range]), select, textarea";

export const CLOCK_KEYS = [
  ["P", "pause or run"],
  ["[ ]", "slower, faster"],
  ["N", "skip to the next event"],
];

export const KEYS = [
  ["R", "radio"],
  ["T", "type a call"],
  ["B", "briefing"],
];

/** @param {Record<string, () => void>} shortcuts by key, in lower case */
export function listenForKeys(shortcuts) {
  document.addEventListener("keydown", (event) => {
    const shortcut = shortcuts[event.key.toLowerCase()];
    if (!shortcut || event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
    if (event.target instanceof Element && event.target.matches(TYPED_IN)) return;
    if (document.querySelector("dialog[open]")) return;
    event.preventDefault();
    shortcut();
  });
}
