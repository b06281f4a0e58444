/**
 * @typedef {{kind: string, what: string, shows: string, at: number}} Passed
 * @typedef {{body: "narrow" | "wide", long_end_leading: boolean, second_unit: boolean, cab_failed: boolean, out_of_course: boolean}} Traction
 * @typedef {{passed: Passed[], railcar: boolean, traction: Traction | null}} RouteNotes
 * @typedef {import("../../console/types.js").View & {route_notes?: RouteNotes}} DriversView
 */

export {};
