// The panel of apps/engine/systems/worksites.

/** @import {View} from "../../console/types.js" */

/**
 * @typedef {{id: string, name: string, road: string, lo: number, hi: number, status: "clear" | "working" | "leaving",
 *   started: boolean, finished: boolean, work_left: number, inspected: boolean, equipment: string | null,
 *   certified: boolean, restriction_kmh: number | null}} Site
 * @typedef {{id: string, name: string, road: string, at: number, on_track: boolean, moving: boolean, max_kmh: number,
 *   start: number, to: number | null, arrived: boolean}} TrackVehicle
 * @typedef {{sites: Site[], vehicles: TrackVehicle[]}} Charges
 * @typedef {View & {worksites?: Charges}} WorksitesView
 */

export {};
