// Ignores a second click while a form is being posted. The server refuses duplicates anyway, but
// the browser would show that refusal in place of the first reply.

const PATIENCE_MS = 5000;

/** @type {WeakMap<HTMLFormElement, number>} */
const postedAt = new WeakMap();

window.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || !(form instanceof HTMLFormElement) || form.method !== "post") return;
  if (Date.now() - (postedAt.get(form) ?? 0) < PATIENCE_MS) event.preventDefault();
  else postedAt.set(form, Date.now());
});

// The Back button can restore a page with its script state.
window.addEventListener("pageshow", () => {
  for (const form of document.forms) postedAt.delete(form);
});
