// Makes each `<button data-copy="ID" hidden>` copy the text of the element with that id.

/** @param {HTMLButtonElement} button */
function offerCopy(button) {
  const source = document.getElementById(button.dataset.copy ?? "");
  // Browsers withhold the clipboard from plain HTTP, except on localhost.
  if (!source || !navigator.clipboard) return;
  button.hidden = false;
  button.addEventListener("click", () => {
    navigator.clipboard.writeText(source.textContent?.trim() ?? "").then(
      () => (button.textContent = "Copied"),
      () => (button.textContent = "Could not copy"),
    );
  });
}

for (const button of document.querySelectorAll("button[data-copy]")) {
  if (button instanceof HTMLButtonElement) offerCopy(button);
}
