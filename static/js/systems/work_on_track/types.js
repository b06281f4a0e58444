// The panels of apps/engine/systems/work_on_track.

/** @import {RoadKind} from "../../console/types.js" */
/** @import {WorksitesView} from "../worksites/types.js" */

/**
 * @typedef {{lo: number, hi: number}} Stretch
 * @typedef {{protection: string, start: number, end: number, clear_by: number | null, road: RoadKind | null,
 *   vehicles: string[], report_by: number | null, behind: string | null, next_train: string | null,
 *   expected: number | null}} Terms
 * @typedef {{id: string, terms: Terms, since: number, date: string, reported: boolean, overdue: string | null, ended: number | null,
 *   cleared_at: number | null, told: string[], advices: Record<string, number>}} Access
 * @typedef {{mobile: string | null, emergency_contact: string | null, emergency_number: string | null,
 *   request: {nature: string, terms: Terms, at: number} | null, more_time: number | null, accesses: Access[],
 *   briefing: {protection: string, limits: Stretch, clear_by: number | null} | null,
 *   passings: Record<string, {locomotive: string, at: number, end_marker: boolean, time: number}>,
 *   handsignal: "stop" | "proceed" | null, beside: Record<string, number>, called_by: string[], all_clear: string[]}} Party
 * @typedef {{officer: string, company: string, machines: string[], pilots: boolean, party: Party}} Entry
 * @typedef {{train: string, seat: string, is_train: boolean, last_known: number, authorised: boolean, held: boolean}} Traffic
 * @typedef {{emergency_number: string, office_number: string, entries: Entry[], traffic: Traffic[],
 *   emergencies: {section: string, at: number | null, ink: string | null, made_safe: boolean}[],
 *   slow: {track: Stretch, kmh: number, arranged: Record<string, string>}[]}} TrackDesk
 * @typedef {{train: string, moving: boolean, crossing: {entered: boolean, danger: "lifting" | "packing" | null}}} Piloting
 * @typedef {{company: string, mobile: string, office: string, all_hours: string, booked: string | null,
 *   breaks_track: string[], beside: string[], machines: string[], convoy_to: string | null,
 *   broken_down: Record<string, number>, party: Party, held: Terms | null, obstructions: {what: string, at: number}[],
 *   pilots_at: Stretch | null, piloting: Piloting[]}} TrackJob
 * @typedef {{adjacent: {location: string, road: RoadKind, officer: string, all_clear: boolean}[],
 *   slow: {entry: number, kmh: number, arranged: string | null, pilot: string | null, entered: boolean, stopped: boolean} | null}} WorkAhead
 * @typedef {WorksitesView & {track_desk?: TrackDesk, track_job?: TrackJob, work_ahead?: WorkAhead}} TrackView
 */

export {};
