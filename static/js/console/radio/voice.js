// The set's loudspeaker: the browser reads out the calls that this seat hears.

import { h } from "../dom.js";
import { preference } from "../memory.js";
import { railwayWords } from "./spoken.js";

/** @import {DrillEvent, Setting} from "../types.js" */

const ACCENT = "en-AU";
const MOST_AT_ONCE = 3;
const NO_VOICE = ["synthesis-unavailable", "synthesis-failed", "voice-unavailable", "language-unavailable"];

/** @param {Setting} setting @param {() => void} redraw */
export function makeVoice(setting, redraw) {
  /** @type {SpeechSynthesis | undefined} */
  const speech = window.speechSynthesis;
  const remembered = preference("speak calls");
  const trains = setting.trains.map((train) => train.number);
  let on = remembered.get() === "on";
  let voiceless = !speech;
  // Some browsers start loading their voices only when first asked.
  speech?.getVoices();
  addEventListener("pagehide", () => on && speech?.cancel());

  /** @param {string} text */
  function say(text) {
    if (!speech) return;
    const utterance = new SpeechSynthesisUtterance(railwayWords(text, trains));
    const voice = bestOf(speech.getVoices());
    if (voice) utterance.voice = voice;
    utterance.lang = voice?.lang ?? ACCENT;
    utterance.onstart = () => noteVoiceless(false);
    utterance.onerror = ({ error }) => NO_VOICE.includes(error) && noteVoiceless(true);
    speech.speak(utterance);
  }

  /** @param {boolean} is */
  function noteVoiceless(is) {
    voiceless = is;
    redraw();
  }

  function toggle() {
    on = !on;
    remembered.set(on ? "on" : "");
    // A phone lets a page speak only once it has done so in answer to a tap.
    if (on) say("Speaker on.");
    else speech?.cancel();
    redraw();
  }

  return {
    /** @param {DrillEvent[]} calls */
    hear(calls) {
      if (!on || !speech) return;
      const incoming = calls.filter((call) => call.sender !== setting.seat);
      const emergency = incoming.findLastIndex((call) => call.emergency);
      if (emergency >= 0) speech.cancel();
      // On a fast clock speech falls behind, so other people's calls give way.
      const chatter = speech.pending ? [] : incoming.slice(-MOST_AT_ONCE);
      for (const call of incoming.slice(Math.max(emergency, 0))) {
        if (call.emergency || call.to === setting.seat || chatter.includes(call)) say(call.text.replace(/ \(No answer\.\)$/, ""));
      }
    },
    draw: () =>
      h(
        "button",
        { type: "button", class: "speaker", role: "switch", "aria-checked": on, "aria-label": "Speak calls", onclick: toggle },
        on && voiceless ? "No voice" : `Speaker ${on ? "on" : "off"}`,
      ),
  };
}

/** Australian if there is one, and a voice that needs no internet before one that does. @param {SpeechSynthesisVoice[]} voices */
function bestOf(voices) {
  const localFirst = voices.toSorted((a, b) => Number(b.localService) - Number(a.localService));
  const speaking = (/** @type {string} */ tag) => localFirst.find((voice) => voice.lang.replace("_", "-").startsWith(tag));
  return speaking(ACCENT) ?? speaking("en-NZ") ?? speaking("en-GB") ?? speaking("en");
}
