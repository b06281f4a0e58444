// The console: joins the socket to the clock, the panels and the drill's beginning and end.

import { showBriefing } from "./briefing.js";
import { Clock } from "./clock.js";
import { explain, mountCoach } from "./coach.js";
import { find, h, render } from "./dom.js";
import { confirmAbandoning, confirmLeaving, showEnding } from "./ending.js";
import { listenForKeys } from "./keys.js";
import { jotting } from "./memory.js";
import { announce, showConnection, showLatest, showRefusal, showStalemate, showUnseated } from "./notices.js";
import { mountPanes } from "./panes.js";
import { mountAlarm } from "./radio/alarm.js";
import { hasSignedOff, mountRoom } from "./room.js";
import { Socket } from "./socket.js";
import { seatTitle } from "./words.js";

/** @import {Desk, DrillEvent, Hello, Update} from "./types.js" */

const root = find(document, "#console");

/** @type {{update(update: Update): void, unseat(reason: string): void, clock: Clock} | undefined} */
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
  unseated: (reason) => (seat ? seat.unseat(reason) : showUnseated(reason)),
});

/** @param {Record<string, unknown>} message */
async function ask(message) {
  showRefusal(null);
  root.toggleAttribute("data-waiting", ++awaited > 0);
  const answer = await socket.ask(message);
  root.toggleAttribute("data-waiting", --awaited > 0);
  return answer;
}

/** @param {Record<string, unknown>} message */
const send = async (message) => (await ask(message)).type === "ack";

/** @param {Hello} hello */
function takeSeat({ setting, drill }) {
  /** @type {Desk} */
  const desk = {
    setting,
    mode: drill.mode,
    act: (name, values = {}) => send({ type: "command", do: name, values }),
    call: (to, begun) => panes.call(to, begun),
    type: (text, aim) => ask({ type: "typed", text, ...aim }),
  };
  const clock = new Clock(find(root, "#clock"), setting, send);
  const panes = mountPanes(find(root, "#panes"), find(root, "#tabs"), desk);
  const alarm = mountAlarm(find(root, "#alarm"), desk);
  const room = drill.shared ? mountRoom(find(root, "#room"), drill, setting.seat, send) : null;
  const briefed = jotting(setting.seat, "briefed");
  const coach = drill.mode === "guided" ? mountCoach(find(root, "#coach"), setting) : null;
  /** @type {DrillEvent[]} */
  const log = [];
  /** @type {Update | undefined} */
  let last;

  /** One person's reading never stops a room. @param {Promise<unknown>} reading */
  const read = (reading) => (drill.shared ? reading : clock.holdFor(reading));
  /** @param {string} button */
  const briefing = (button) => showBriefing(setting, drill.mode, button, last?.room.may.clock);
  const brief = () => read(briefing("Back to the drill"));

  /** @param {Update} first */
  async function arrive({ view, clock: reading }) {
    const isNew = drill.shared ? !briefed.get() : reading.now === 0 && reading.rate === 0;
    if (view.ending || !isNew) return;
    await briefing("Sign on");
    if (drill.shared) briefed.set("yes");
    else clock.run(1);
  }

  async function signOff() {
    if (last?.view.work_done) desk.act("sign_off");
    else if (!drill.shared) read(confirmAbandoning().then((sure) => sure && desk.act("sign_off")));
    else if ((await confirmLeaving(drill.mode === "assessment")) && (await desk.act("sign_off"))) location.assign(drill.lobby_url ?? "/");
  }

  /** @param {string} reason */
  function unseat(reason) {
    showUnseated(reason, drill.lobby_url);
    clock.stop();
    coach?.leave();
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    for (const part of ["#room", "#duty", "#alarm"]) find(root, part).hidden = true;
    find(root, "#panes").inert = true;
  }

  /** @param {Update} update */
  function drawDuty({ view, room: company }) {
    const prominent = "button button-small button-brass";
    render(
      find(root, "#duty"),
      h("button", { type: "button", class: "bar-button", title: "Briefing (B)", "aria-keyshortcuts": "B", onclick: brief }, "Briefing"),
      view.ending && h("a", { class: prominent, href: drill.debrief_url }, "Debrief"),
      !view.ending &&
        !hasSignedOff(company, setting.seat) &&
        h("button", { type: "button", class: view.work_done ? prominent : "bar-button", "data-do": "sign_off", "data-due": view.work_done, onclick: signOff }, "Sign off"),
    );
  }

  /** @param {Update} next */
  function update(next) {
    const { view, events } = next;
    const before = last;
    const finished = view.ending !== null || hasSignedOff(next.room, setting.seat);
    last = next;
    for (const event of events) log.push(event);
    clock.allow(next.room.may.clock && (next.room.begun || !drill.shared));
    clock.set(next.clock, view.ending !== null);
    drawDuty(next);
    room?.update(next);
    alarm.update(view, events);
    panes.update(view, events);
    showLatest(events);
    if (coach) panes.point(finished ? coach.leave() : coach.show(next.coach, view.work_done, next.room.may.clock));
    if (view.ending && !before?.view.ending) showEnding(setting, view.ending, log, drill.debrief_url);
    if (before) tell(events);
    else arrive(next);
  }

  /** @param {DrillEvent[]} events */
  function tell(events) {
    announce(events);
    const stalemate = events.findLast((event) => event.kind === "stalemate");
    if (stalemate) showStalemate(stalemate.text);
    const breaches = events.filter((event) => event.kind === "breach");
    if (breaches.length) read(explain(breaches));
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
    t() {
      panes.call();
      find(root, ".typing textarea").focus();
    },
    b: brief,
  });
  requestAnimationFrame(frame);
  return { update, unseat, clock };
}
