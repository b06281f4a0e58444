// Makes each `<input type="checkbox" data-tick-all hidden>` tick every box in its table's body.

for (const all of document.querySelectorAll("input[data-tick-all]")) {
  if (!(all instanceof HTMLInputElement)) continue;
  all.hidden = false;
  all.addEventListener("change", () => {
    for (const box of all.closest("table")?.querySelectorAll("tbody input") ?? []) {
      if (box instanceof HTMLInputElement) box.checked = all.checked;
    }
  });
}
