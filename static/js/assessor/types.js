// What the server sends the desk and observers. docs/socket.md describes each part.

/** @import {Blank, ClockReading, CommonSetting, Ending, Mode, Picture, Role, Setting, Values, View} from "../console/types.js" */

/**
 * @typedef {{seat: string, holder: string | null, duty: string, critical: boolean, slip: boolean,
 *   reference: string, should: string}} Finding
 * @typedef {{n: number, at: number, kind: string, text: string, audience: string[], sender: string | null,
 *   to: string | null, channel: string | null, emergency: boolean, phrase: string | null, typed: string | null,
 *   finding: Finding | null}} Entry
 * @typedef {{fault: string, title: string, values: Values, at: number | null, after: string | null}} PendingFault
 * @typedef {{id: number, at: number, seat: string | null, author: string, text: string}} Note
 * @typedef {{now: number, work_done: boolean, ending: Ending | null, picture: Picture,
 *   goals: {text: string, met: boolean}[], watching: {seat: string, view: View} | null,
 *   failed: {signals: string[], points: string[], radios: string[]}, trainees: Record<string, string>, notes: Note[] | null,
 *   pending: {faults: PendingFault[], slips: {seat: string, kind: string, summary: string}[]} | null}} Truth
 * @typedef {{id: string, label: string, holder: string | null, connected: boolean, offered: boolean,
 *   signed_off: boolean, from_desk: boolean}} Holding
 * @typedef {{begun: boolean, seats: Holding[], watchers: {name: string, assessor: boolean}[]}} Room
 * @typedef {{faults: Record<string, {title: string, blanks: Blank[]}>,
 *   slips: Record<string, {summary: string, roles: Role[]}>}} Mischief
 * @typedef {{view: Truth, clock: ClockReading, events: Entry[], room: Room}} Update
 * @typedef {Update & {setting: CommonSetting, settings: Record<string, Setting>, mischief: Mischief | null,
 *   drill: {mode: Mode, debrief_url: string, console_url: string, lobby_url: string}}} Hello
 */

/**
 * What every part of the page is given.
 * @typedef {object} Post
 * @property {Hello["drill"]} drill
 * @property {CommonSetting} setting
 * @property {Record<string, Setting>} settings each seat's own
 * @property {Mischief | null} mischief
 * @property {boolean} observing
 * @property {string} person the name of whoever is looking
 * @property {() => number} now
 * @property {(message: Record<string, unknown>) => Promise<boolean>} send shows a refusal itself
 * @property {(message: Record<string, unknown>) => Promise<string | null>} ask resolves to the refusal, if any
 */

/** @typedef {{update(update: Update, seat: string): void, frame?(now: number): void}} Part */

export {};
