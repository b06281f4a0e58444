// The panels of apps/engine/systems/pilot_staff/panels.py.

/** @import {Direction} from "../../console/types.js" */
/** @import {Signalled} from "../circuits/types.js" */

/**
 * @typedef {{line: string, start: string, end: string, entry: string, exit: string, staff: string}} Section
 * @typedef {{job: string, at: number, facing: Direction | null, ready: boolean}} Post
 * @typedef {{kind: string, line: string, at: number, facing: Direction, side: string, light: string, worker: string,
 *   up: boolean}} Sign
 * @typedef {{train: string, origin: string, to: string, kind: string, entered_at: number | null, out: boolean}} Move
 * @typedef {{status: "none" | "in_force" | "suspended" | "ended", since: number, plan: Section | null,
 *   proposed: Section | null, posts: Record<string, Post>, signs: Sign[], moves: Record<string, Move>,
 *   staff_at: Record<string, string>, assured: Record<string, Record<string, number>>}} Book
 * @typedef {{line: string, start: string, end: string, staff: string}} Stretch
 * @typedef {{task: (Stretch & {block_post: boolean}) | null, adjoining: Stretch[],
 *   worksites: {holder: string, road: string, at: number, protected: boolean | null}[],
 *   possessions: {holder: string, location: string, traffic: string[]}[]}} Circumstances
 * @typedef {{id: string, name: string, aperture: string | null, inscription: string | null, is_read: boolean,
 *   marked: string | null, home: string | null, keeping: "lock" | "secured" | "hand" | "shown", holder: string | null,
 *   lock: string | null, joined_to: string | null}} Staff
 * @typedef {Signalled & {pilot_book?: Book, pilot_task?: Circumstances, pilot_signs?: {placed: Sign[], beside: Sign[]},
 *   pilot_staffs?: {site: string | null, staffs: Record<string, Staff>, beside: string[]}}} Piloted
 */

export {};
