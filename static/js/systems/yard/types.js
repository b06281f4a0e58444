// The yard's panels. The shapes are those of apps/engine/systems/yard/panels.py.

/** @import {Aspect, Direction, Lie, Span, Values, View} from "../../console/types.js" */

/**
 * @typedef {{id: string, length: number, has_air: boolean, hoses: boolean, handbrake: boolean, holds: boolean | null,
 *   chocked: boolean, askew: boolean, damaged: boolean, defect: "repair" | "air_brake" | null}} Wagon
 * @typedef {{id: string, wagons: string[], pipe_open: boolean, flags: Direction[]}} Rake
 * @typedef {{by: string, direction: Direction, aim: string | null, road: string | null, end: number, called: number,
 *   half: number | null, due: boolean, lapsed: boolean, stopped: boolean}} Move
 * @typedef {{train: string, side: Direction, shunter: string | null, wagons: string[], brake: boolean, field_closed: boolean,
 *   reverser: "forward" | "centre" | "reverse" | "out", tags: string[], move: Move | null, signalling: "radio" | "hand",
 *   protecting: Record<string, {work: string | null, given: boolean}>, on_running_lines: boolean,
 *   admission: {road: string | null, kmh: number | null, arrived_at: number | null} | null}} Locomotive
 * @typedef {{id: string, kind: "derail" | "gate", what: string, road: string, at: number, state: string, locked: boolean}} Gear
 * @typedef {{id: string, name: string, at: number, roads: string[], has_warning: boolean, warning_since: number | null,
 *   held_by: string | null, traffic: "flowing" | "slowing" | "stopped"}} Crossing
 * @typedef {{vehicle: string, end: Direction, repair_ends: number | null}} Between
 * @typedef {{wagons: Record<string, Wagon>, rakes: Record<string, Rake>, locomotives: Record<string, Locomotive>,
 *   gear: Record<string, Gear>, crossings: Record<string, Crossing>, between: Record<string, Between>,
 *   signs: Record<string, {id: string, road: string, at: number}>, track_work: Record<string, {road: string}>,
 *   walks: Record<string, [number, number]>, attended_by: string | null, jobs_done: string[]}} Shunting
 * @typedef {{kind: string, what: string, pieces: Span[], direction: Direction, moving: boolean, kmh: number, acceleration: number}} Body
 * @typedef {{location: string, name: string, roads: string[], emergency_phone: string, gauges: Record<string, string>,
 *   grades: {between: [number, number], falls: Direction, one_in: number}[]}} Facility
 * @typedef {{facility: Facility, yard: Shunting, bodies: Record<string, Body>, extents: Record<string, [number, number]>,
 *   lies: Record<string, Lie>, locked: string[], aspects: Record<string, Aspect>, people: Record<string, number>}} Scene
 * @typedef {{id: string, do: string, vehicle: string | null, road: string | null, km: number | null, train: string | null}} Job
 * @typedef {{values: Values, expires: number, report_at: number | null, cancelled: boolean, ended: boolean}} Access
 * @typedef {{scene: Scene, jobs: Job[], access: Access | null, representatives: string[], reach: number, end_markers: string[],
 *   card: {operator: string, phone: string, emergency_phone: string, purpose: string, hours: number} | null,
 *   intentions: Record<string, {roads: string[]}>}} OnTheGround
 * @typedef {{locomotive: Locomotive, wagons: Wagon[], has_access: boolean, stops_at: number | null}} ShuntCab
 * @typedef {{emergency_phone: string, approved_hours: Record<string, number>, keep_off: string | null, network: string[],
 *   report_after_min: number | null, requests: Record<string, Values>, unanswered: string[],
 *   authorities: Record<string, Access>, expected: string[], shunting_outside: string[]}} AccessDesk
 * @typedef {View & {shunting?: OnTheGround, shunt_cab?: ShuntCab, yard_access?: AccessDesk}} YardView
 */

export {};
