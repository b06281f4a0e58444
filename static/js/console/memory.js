// What the browser keeps across a reload. A locked-down browser may refuse, and then it only forgets.

/** @param {"localStorage" | "sessionStorage"} store @param {string} key */
function slot(store, key) {
  return {
    get() {
      try {
        return window[store].getItem(key) ?? "";
      } catch {
        return "";
      }
    },
    /** @param {string} value */
    set(value) {
      try {
        if (value) window[store].setItem(key, value);
        else window[store].removeItem(key);
      } catch {
        // Nothing depends on it.
      }
    },
  };
}

/** Kept by this browser for every drill. @param {string} name */
export const preference = (name) => slot("localStorage", `trainstaff ${name}`);

/** Kept by this tab for this seat of this drill. @param {string} seat @param {string} name */
export const jotting = (seat, name) => slot("sessionStorage", `${location.pathname} ${seat} ${name}`);
