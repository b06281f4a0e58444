/**
 * The attributes that name a part of a drawing, and make it a button if anything is listening.
 * @param {string} label @param {string} id @param {((id: string) => void) | undefined} press
 */
export function pressable(label, id, press) {
  if (!press) return { role: "img", "aria-label": label };
  return {
    role: "button",
    tabindex: 0,
    "aria-label": label,
    onclick: () => press(id),
    onkeydown: (/** @type {KeyboardEvent} */ event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      press(id);
    },
  };
}
