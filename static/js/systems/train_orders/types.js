// The panels of apps/engine/systems/train_orders/panels.py.

/** @import {Direction, RoadKind, Values, View} from "../../console/types.js" */

/**
 * @typedef {"instructions" | "supporting"} Part
 * @typedef {{address: Values, instructions: Values[], supporting: Values[], nil: boolean}} Draft
 * @typedef {{serial: number, number: number | null, holder: string, values: Record<string, any>,
 *   instructions: string[], supporting: string[], at: number, status: "live" | "fulfilled" | "cancelled",
 *   ended: number | null}} Issue
 * @typedef {{place: string, road: RoadKind | null, direction: Direction}} Block
 * @typedef {{id: string, seat: string, loco: string | null, held: Block[], last_vehicle: string,
 *   machines: string[], stops: [string, number][], asked_at: number | null, rear_foul: boolean,
 *   shunts_asked: string[], shunts_allowed: string[]}} Movement
 * @typedef {{train: string, section: string, at: number, last_vehicle: string | null, lifted: number | null}} Doubt
 * @typedef {{register: {movements: Record<string, Movement>, issues: Issue[], doubts: Doubt[]}, date: string,
 *   next_number: number, meets: {at: string, main: string, other: string}[],
 *   roads: {train: string, at: string, road: RoadKind}[], driver_only: string[],
 *   due_through: [string, string, string][]}} OrderDesk
 * @typedef {{location: string, train: string, first: string | null, admits_itself: boolean, called_at: number | null,
 *   heard: object | null, admitted: boolean, loco_seen: string | null, watching: boolean, rolled_by: boolean,
 *   defect: string | null, marker: "unchecked" | "in_place" | "missing"}} Meeting
 * @typedef {{copies: Issue[], meetings: Meeting[], walking_until: number | null, last_vehicle_seen: string | null,
 *   permits: {location: string}[]}} Crew
 * @typedef {{movement: string, loco: string | null, last_vehicle: string, date: string, is_alone: boolean,
 *   shunts: string[], no_roll_by: string[], crew: Crew}} Journey
 * @typedef {View & {order_desk?: OrderDesk, journey?: Journey}} OrdersView
 */

export {};
