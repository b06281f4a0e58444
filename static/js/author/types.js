// A draft is whatever its YAML held, so nothing about its shape can be relied on.

/** @import {Blank, CommonSetting, Picture} from "../console/types.js" */

/**
 * @typedef {Record<string, any>} Row
 * @typedef {(string | number)[]} Path
 * @typedef {[any, string][]} Options each value, with its words
 * @typedef {{cause: string, path: Path}} Problem
 * @typedef {{setting: CommonSetting, picture: Picture, faults: Record<string, {title: string, blanks: Blank[]}>,
 *   slips: Record<string, {summary: string, roles: string[]}>, workings: string[], goals: string[],
 *   events: string[], duties: {id: string, text: string, roles: string[]}[]}} Preview
 * @typedef {{data: Row, revision: number, problem: Problem | null, preview: Preview | null}} Review
 * @typedef {{data: Row, problem: Problem | null, preview: Preview | null, rulebooks: Options,
 *   changed: () => void}} Editor
 */

/**
 * One control. Its `key` may reach inside the row, as "siding.length_m" does.
 * @typedef {{key: string, label?: string, kind?: "text" | "number" | "prose" | "tick" | "several",
 *   options?: Options, unset?: string, wide?: boolean, on?: any, byDefault?: boolean,
 *   typed?: (row: Row, was: any) => void, settled?: (row: Row, was: any) => void}} Field
 *   `unset` is what leaving it out means. A tick sets `on`. `typed` follows each keystroke, and `settled` the last.
 */

export {};
