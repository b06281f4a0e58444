// The assessor's desk, and the observer's read-only copy of it: joins the socket to the page's parts.

import { Clock } from "../console/clock.js";
import { find } from "../console/dom.js";
import { listenForKeys } from "../console/keys.js";
import { showConnection, showRefusal, showUnseated } from "../console/notices.js";
import { Socket } from "../console/socket.js";
import { mountDiagram } from "../diagram/diagram.js";
import { mountBreaches } from "./breaches.js";
import { mountDuty } from "./duty.js";
import { mountFailures } from "./failures.js";
import { mountHanding } from "./handing.js";
import { mountKnowledge } from "./knowledge.js";
import { injectFault } from "./mischief.js";
import { pinNote } from "./notes.js";
import { mountPlans } from "./plans.js";
import { mountRoster } from "./roster.js";
import { mountSituation } from "./situation.js";
import { mountTabs } from "./tabs.js";
import { mountTraffic } from "./traffic.js";

/** @import {Hello, Part, Post, Update} from "./types.js" */

const root = find(document, "#console");

/** @type {ReturnType<typeof openDesk> | undefined} */
let desk;
let awaited = 0;

const socket = new Socket(root.dataset.socket ?? "", {
  /** @param {any} hello */
  greeted(hello) {
    showConnection(0);
    desk ??= openDesk(hello);
    desk.watch();
  },
  updated: (/** @type {any} */ update) => desk?.update(update),
  // Whoever asked shows the refusal, since a form in a dialog must show its own.
  refused() {},
  dropped(attempts) {
    showConnection(attempts);
    desk?.clock.stop();
  },
  unseated(reason) {
    showUnseated(reason || "You can no longer look in on this drill.");
    desk?.clock.stop();
  },
});

/** @type {Post["ask"]} */
async function ask(message) {
  root.toggleAttribute("data-waiting", ++awaited > 0);
  const answer = await socket.ask(message);
  root.toggleAttribute("data-waiting", --awaited > 0);
  return "reason" in answer ? String(answer.reason) : null;
}

/** @type {Post["send"]} */
async function send(message) {
  showRefusal(null);
  const refusal = await ask(message);
  if (refusal) showRefusal(refusal);
  return !refusal;
}

/** @param {Hello} hello */
function openDesk({ drill, setting, settings, mischief, room }) {
  const observing = "observing" in root.dataset;
  const clock = new Clock(find(root, "#clock"), setting, send);
  clock.allow(!observing);
  /** @type {Post} */
  const post = { drill, setting, settings, mischief, observing, person: root.dataset.person ?? "", now: () => clock.now, send, ask };
  const body = (/** @type {string} */ area) => find(root, `[data-area=${area}] .pane-body`);

  // The address keeps the chosen seat across a reload.
  let seat = (room.seats.find(({ id }) => `#${id}` === location.hash) ?? room.seats.find(({ holder }) => holder) ?? room.seats[0]).id;
  /** @type {Update | undefined} */
  let last;

  const truth = mountDiagram(body("truth"), setting, {
    onTrain: (number) => choose(setting.seats.find(({ train }) => train === number)?.id),
  });
  const duty = mountDuty(find(root, "#duty"), post);
  /** @type {Part[]} */
  const parts = [
    { update: ({ view }) => truth.update(view.picture), frame: truth.frame },
    mountFailures(find(root, "#failures"), post),
    duty,
    mountSituation(find(root, "#situation"), post),
    mountRoster(find(root, "#roster"), find(root, "#watchers"), choose),
    mountKnowledge(find(root, "[data-area=seats]"), post),
    mountBreaches(body("breaches"), find(root, "#tally"), post),
    mountTraffic(body("traffic"), post),
    ...(observing ? [] : [mountHanding(find(root, "#handing"), post), mountPlans(body("plans"), post)]),
    mountTabs(find(root, "#tabs"), find(root, "#panes")),
  ];

  function watch() {
    truth.follow(seat);
    send({ type: "watch", seat });
  }

  /** @param {string | undefined} chosen */
  function choose(chosen) {
    if (!chosen || chosen === seat) return;
    seat = chosen;
    history.replaceState(null, "", `#${seat}`);
    watch();
    if (last) for (const part of parts) part.update({ ...last, events: [] }, seat);
  }

  /** @param {Update} next */
  function update(next) {
    last = next;
    clock.set(next.clock, next.view.ending !== null);
    for (const part of parts) part.update(next, seat);
  }

  function frame() {
    requestAnimationFrame(frame);
    clock.frame();
    for (const part of parts) part.frame?.(clock.now);
  }

  listenForKeys({
    ...Object.fromEntries(room.seats.map(({ id }, index) => [index + 1, () => choose(id)])),
    b: duty.brief,
    ...(!observing && {
      p: () => clock.toggle(),
      "[": () => clock.step(-1),
      "]": () => clock.step(1),
      n: () => clock.skip(),
      f: () => injectFault(post),
      m: () => pinNote(post),
    }),
  });
  requestAnimationFrame(frame);
  return { update, watch, clock };
}
