import { h } from "./dom.js";

const NEAR_THE_END_PX = 24;

/**
 * A scrolling list that keeps its newest line in view, unless the reader has scrolled back.
 * @param {string} className @param {string} label
 */
export function makeFeed(className, label) {
  const list = h("ol", { class: className });
  const element = h("div", { class: "feed", role: "group", "aria-label": label, tabindex: 0 }, list);
  let following = true;
  let placed = 0;
  const follow = () => {
    if (following) element.scrollTop = element.scrollHeight;
    placed = element.scrollTop;
  };
  element.addEventListener("scroll", () => {
    const atEnd = element.scrollHeight - element.scrollTop - element.clientHeight < NEAR_THE_END_PX;
    // A resize scrolls it too, and that is not the reader looking back.
    if (element.clientHeight) following = atEnd || (following && element.scrollTop >= placed);
  });
  new ResizeObserver(follow).observe(element);
  return {
    element,
    /** @param {HTMLElement[]} lines */
    add(lines) {
      if (!lines.length) return;
      list.append(...lines);
      follow();
    },
  };
}
