// Moves the steps of an ordering question, and saves a test's answer whenever it changes.

import { find } from "../console/dom.js";

const answering = document.querySelector("form#answer");
if (answering instanceof HTMLFormElement) {
  answering.addEventListener("click", (event) => move(answering, event.target));
  if ("autosave" in answering.dataset) autosave(answering);
}

/** @param {HTMLFormElement} form @param {EventTarget | null} button */
function move(form, button) {
  if (!(button instanceof HTMLButtonElement) || !button.dataset.move) return;
  const step = button.closest("li");
  const up = button.dataset.move === "up";
  const neighbour = up ? step?.previousElementSibling : step?.nextElementSibling;
  if (!step || !neighbour) return;
  // Moving the neighbour instead leaves the focus on the button that was pressed.
  if (up) step.after(neighbour);
  else step.before(neighbour);
  const steps = [...form.querySelectorAll(".ordering li")];
  find(form, "[data-moved]").textContent = `Now ${steps.indexOf(step) + 1} of ${steps.length}.`;
  form.dispatchEvent(new Event("input"));
}

/** @param {HTMLFormElement} form */
function autosave(form) {
  const status = find(form, "[data-saved]");
  // One request at a time, so that an earlier answer can never land after a later one.
  let saving = Promise.resolve();
  let unsent = 0;
  const changed = () => {
    status.textContent = "Saving…";
    unsent += 1;
    saving = saving.then(async () => {
      const outcome = unsent > 1 ? "" : await save(form);
      unsent -= 1;
      if (!unsent) status.textContent = outcome;
    });
  };
  form.addEventListener("input", changed);
  window.addEventListener("online", changed);
  form.addEventListener("submit", async (event) => {
    if (!unsent) return;
    event.preventDefault();
    await saving;
    form.requestSubmit(event.submitter);
  });
}

/** @param {HTMLFormElement} form @returns {Promise<string>} what to tell the person */
async function save(form) {
  try {
    const body = new FormData(form);
    const reply = await fetch(form.action, { method: "POST", body, headers: { Autosave: "1" } });
    if (reply.status === 204) return "Saved";
    if (reply.ok && !reply.redirected) return `Not saved. ${await reply.text()}`;
    return "Not saved. Reload the page.";
  } catch {
    return "Not saved: there is no connection. It will be saved when there is.";
  }
}
