/**
 * @typedef {{indicator: string, run_down_light: boolean, lie: "normal" | "reverse", target: string, hand: boolean, clamped: boolean,
 *   motor_running: boolean, door_open: boolean, lamps: Record<string, boolean>, inspection: string | null, debris: boolean}} Enclosure
 * @typedef {import("../../console/types.js").View & {enclosures?: {by_points: Record<string, Enclosure>}}} PointsView
 * @typedef {{of_alice_springs?: "north" | "south", motors?: {points: string, code?: string}[]}} Motors
 */

export {};
