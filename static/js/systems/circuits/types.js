// The panels of apps/engine/systems/circuits/panels.py.

/** @import {View} from "../../console/types.js" */

/**
 * @typedef {{works: string[], operators: Record<string, string | null>, unindicated: number[],
 *   circuits: [string, number, number][], trains: {number: string, direction: string, next_stop: string | null}[],
 *   cleared: string[], keyed: string[], locked: string[], blocked: string[], reverse: string[], clipped: string[],
 *   jammed: string[], released: string[], switched_out: string[]}} SignalPanel
 * @typedef {{by: string, how: "word" | "handsignal" | "notice", block: string | null}} Permit
 * @typedef {{approaching: {train: string, stop: string, what: string, waved: boolean}[],
 *   instruction: {train: string, stop: string, block: string | null} | null}} Trackside
 * @typedef {View & {signal_panel?: SignalPanel, trackside?: Trackside,
 *   permits?: {held: Record<string, Permit>, cautioned: boolean, frame_released: boolean}}} Signalled
 */

export {};
