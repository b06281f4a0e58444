// What an officer has written down. The plan and the job sheet go by it, right or wrong.

/** @import {Stretch, ToaView} from "./types.js" */

/** @param {ToaView} view */
export function recordIn({ clipboard }) {
  const live = clipboard?.held.filter(({ endorsed }) => !endorsed).toReversed() ?? [];
  return live.find(({ sheet }) => sheet === "toa_form") ?? live.find(({ sheet }) => sheet === "toa_note");
}

/** A note has no limits on it, so there they are as they were read back. @param {ToaView} view @returns {Stretch | null} */
export function limitsIn(view) {
  const record = recordIn(view);
  const named = record?.sheet === "toa_note" ? view.job?.toa.terms?.limits : record?.values;
  const ends = [named?.start, named?.end].flatMap((id) => view.job?.landmarks.find((mark) => mark.id === id)?.at ?? []);
  return ends.length === 2 ? { road: String(named?.track ?? "main"), lo: Math.min(...ends), hi: Math.max(...ends) } : null;
}
