// The console: joins the socket to the clock, the panels and the drill's beginning and end.

import { showBriefing } from "./briefing.js";
import { Clock } from "./clock.js";
import { explain, mountCoach } from "./coach.js";
import { find, h, render } from "./dom.js";
import { confirmAbandoning, showEnding } from "./ending.js";
import { listenForKeys } from "./keys.js";
import { announce, showConnection, showLatest, showRefusal, showUnseated } from "./notices.js";
import { mountPanes } from "./panes.js";
import { Socket } from "./socket.js";
import { seatTitle } from "./words.js";

/** @import {Desk, DrillEvent, Hello, Update, View} from "./types.js" */

const root = find(document, "#console");

/** @type {{update(update: Update): void, clock: Clock} | undefined} */
let seat;
let awaited = 0;

const socket = new Socket(root.dataset.socket ?? "", {
  greeted(hello) {
    showConnection(0);
    seat ??= takeSeat(hello);
  },
  updated: (update) => seat?.update(update),
  refused: showRefusal,
  dropped(attempts) {
    showConnection(attempts);
    seat?.clock.stop();
  },
  unseated() {
    showUnseated();
    seat?.clock.stop();
  },
});

/** @param {Record<string, unknown>} message */
async function send(message) {
  showRefusal(null);
  root.toggleAttribute("data-waiting", ++awaited > 0);
  const accepted = await socket.send(message);
  root.toggleAttribute("data-waiting", --awaited > 0);
  return accepted;
}

/** @param {Hello} hello */
function takeSeat({ setting, drill }) {
  /** @type {Desk} */
  const desk = {
    setting,
    mode: drill.mode,
    act: (name, values = {}) => send({ type: "command", do: name, values }),
    call: (to) => panes.call(to),
  };
  const clock = new Clock(find(root, "#clock"), setting, send);
  const panes = mountPanes(find(root, "#panes"), find(root, "#tabs"), desk);
  const coach = drill.mode === "guided" ? mountCoach(find(root, "#coach"), setting) : null;
  /** @type {DrillEvent[]} */
  const log = [];
  /** @type {View | undefined} */
  let last;

  const brief = () => clock.holdFor(showBriefing(setting, drill.mode, "Back to the drill"));

  async function begin() {
    await showBriefing(setting, drill.mode, "Sign on");
    clock.run(1);
  }

  function signOff() {
    if (last?.work_done) desk.act("sign_off");
    else clock.holdFor(confirmAbandoning().then((sure) => sure && desk.act("sign_off")));
  }

  /** @param {View} view */
  function drawDuty(view) {
    const prominent = "button button-small button-brass";
    render(
      find(root, "#duty"),
      h("button", { type: "button", class: "bar-button", title: "Briefing (B)", "aria-keyshortcuts": "B", onclick: brief }, "Briefing"),
      view.ending
        ? h("a", { class: prominent, href: drill.debrief_url }, "Debrief")
        : h("button", { type: "button", class: view.work_done ? prominent : "bar-button", "data-do": "sign_off", "data-due": view.work_done, onclick: signOff }, "Sign off"),
    );
  }

  /** @param {Update} update */
  function update({ view, clock: reading, events, coach: step }) {
    const before = last;
    last = view;
    for (const event of events) log.push(event);
    clock.set(reading, view.ending !== null);
    drawDuty(view);
    panes.update(view, events);
    showLatest(events);
    if (coach) panes.point(view.ending ? coach.leave() : coach.show(step, view.work_done));
    if (view.ending && !before?.ending) showEnding(setting, view.ending, log, drill.debrief_url);
    if (!before) {
      if (!view.ending && reading.now === 0 && reading.rate === 0) begin();
      return;
    }
    announce(events);
    const breaches = events.filter((event) => event.kind === "breach");
    if (breaches.length) clock.holdFor(explain(breaches));
  }

  function frame() {
    requestAnimationFrame(frame);
    clock.frame();
    panes.frame(clock.now);
  }

  document.title = `${setting.title} · Trainstaff`;
  render(find(root, "#console-title"), h("h1", null, seatTitle(setting)), h("p", null, `${setting.title} · ${drill.mode}`));
  listenForKeys({
    p: () => clock.toggle(),
    "[": () => clock.step(-1),
    "]": () => clock.step(1),
    n: () => clock.skip(),
    r: () => panes.call(),
    b: brief,
  });
  requestAnimationFrame(frame);
  return { update, clock };
}
