// The panels of apps/engine/systems/toa.

/** @import {Lie, Values} from "../../console/types.js" */
/** @import {WorksitesView} from "../worksites/types.js" */

/**
 * @typedef {{road: string, lo: number, hi: number}} Stretch
 * @typedef {{id: string, kind: "signal" | "clearance" | "yard_limit" | "buffer" | "place", words: string, at: number}} Landmark
 * @typedef {{id: string, kind: "detonator" | "flag" | "light", road: string, at: number, position: "four_foot" | "cess"}} Item
 * @typedef {{holder: string, stretch: Stretch}} Twa
 * @typedef {{limits: {start: string, end: string, track: string | null}, starts: string, until: string, behind: string | null}} Terms
 * @typedef {{work_words: string, finishes: number, takes_staff: boolean, unclippable: string[], twas: Twa[],
 *   landmarks: Landmark[], items: Item[], clips: Record<string, Lie>,
 *   toa: {number: number | null, terms: Terms | null, ended_at: number | null, intruded: boolean}}} Job
 * @typedef {{holder: string, request: Values | null, requested_at: number, passed: Record<string, number>,
 *   twa_agrees: string[], asked: boolean, permits: Terms[], number: number | null, terms: Terms | null, expires: number,
 *   staff_from: string | null, repeat: {values: Values, correct: boolean | null} | null, blocking_asked_at: number | null,
 *   extension_asked: string | null, ended_at: number | null}} DeskSide
 * @typedef {{entries: {toa: DeskSide, stretch: Stretch | null}[], twas: Twa[], blocked: string[]}} ToaDesk
 * @typedef {WorksitesView & {job?: Job, toa_desk?: ToaDesk}} ToaView
 */

export {};
