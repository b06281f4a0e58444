// What the server sends a console. Distances are in millimetres, and times in milliseconds from
// the drill's start. The shapes are those of apps/engine/console.py.

/**
 * @typedef {"up" | "down"} Direction
 * @typedef {"main" | "loop" | "siding"} RoadKind
 * @typedef {"normal" | "reverse"} Lie
 * @typedef {"stop" | "caution" | "proceed"} Aspect
 * @typedef {"in_clear" | "at_far_clearance" | "foul"} Standing
 * @typedef {"staff" | "ticket" | "spa" | "manual_block" | "none"} Token
 * @typedef {"arrived" | "departed"} Movement
 * @typedef {"red" | "green" | "white" | "yellow"} Colour
 * @typedef {"round" | "triangle" | "square" | "diamond"} Aperture
 * @typedef {"controller" | "driver" | "signaller" | "operations_manager" | "handsignaller"
 *   | "protection_officer" | "shunter"} Role
 * @typedef {"guided" | "practice" | "assessment"} Mode
 * @typedef {"completed" | "incident" | "time_limit" | "abandoned"} Ending
 * @typedef {[string, number, number]} Span road, lower end, higher end
 */

/**
 * The fixed railway.
 * @typedef {{location: string, kind: RoadKind, road: string, lo: number, hi: number}} Berth
 * @typedef {{id: string, kind: RoadKind, lo: number, hi: number, lane: number, berth: Berth | null,
 *   name?: string, joins?: [string, string], is_crossover?: boolean, runs?: Direction | null}} Road
 *   The optional parts, here and in a picture, are missing from drills that were stored without them.
 * @typedef {{id: string, name: string, location: string, at: number, facing: Direction,
 *   through: string, branch: string, clearance: number}} Points
 * @typedef {{wait_s: number, max_kmh: number | null, call: boolean}} Sign
 * @typedef {{id: string, name: string, location: string, at: number, road: string, direction: Direction,
 *   designation: "distant" | "home" | "starting" | "indicator" | "automatic", sign: Sign | null}} Signal
 * @typedef {{id: string, name: string, code: string, at: number, lo: number, hi: number, is_station: boolean,
 *   berths: Partial<Record<RoadKind, Berth>>, more_berths?: Berth[], track_indicator: boolean}} Location
 * @typedef {{id: string, name: string, ends: [string, string], lo: number, hi: number, colour: Colour,
 *   aperture: Aperture, tickets: boolean}} Section Its colour and aperture are null on a line with no staffs.
 * @typedef {{slug: string, name: string, note: string, line_kmh: number, turnout_kmh: number, sighting: number,
 *   signal_sighting: number, roads: Record<string, Road>, points: Record<string, Points>,
 *   signals: Record<string, Signal>, locations: Record<string, Location>, sections: Record<string, Section>,
 *   features?: Record<string, any>}} Line
 */

/**
 * Forms, and what does not change in a drill.
 * @typedef {string | number | boolean | null | string[]} Value
 * @typedef {Record<string, Value>} Values
 * @typedef {{name: string, label: string, kind: string, required: boolean, options: [string, string][],
 *   row?: Blank[]}} Blank
 * @typedef {{title: string, group: string, can_say: boolean, needs_read_back: boolean, blanks: Blank[]}} Phrase
 * @typedef {{id: string, role: Role, call_sign: string, train: string | null, location: string | null,
 *   name?: string | null}} Seat
 * @typedef {{title: string, code: string, offered: boolean, can_write: boolean, blanks: Blank[]}} Sheet
 * @typedef {{to: string | null, km: number | null, depart_min: number}} Leg
 * @typedef {{number: string, name: string, length_m: number, at: string | null, work: Leg[],
 *   locomotive?: string | null, working?: string}} TimetabledTrain
 * @typedef {{title: string, briefing: string, clock_start: number, time_limit: number, reaction: number,
 *   line: Line, seats: Seat[], trains: TimetabledTrain[]}} CommonSetting
 * @typedef {CommonSetting & {seat: string, role: Role, seat_briefing: string, goals: string[],
 *   actions: Record<string, Blank[]>, phrases: Record<string, Phrase>, sheets: Record<string, Sheet>,
 *   systems: string[]}} Setting
 */

/**
 * The line as a diagram draws it.
 * @typedef {{number: string, direction: Direction, known_by: "sight" | "report", head: number, length: number,
 *   pieces: Span[], section: string | null, kmh: number, acceleration: number, disabled: boolean}} TrainMark
 * @typedef {{train: string, lo: number, hi: number, direction: Direction, token: string, road: string | null}} Claim
 * @typedef {{section: string, kind: "staff" | "ticket", location: string | null, train: string | null,
 *   note: string}} TokenMark
 * @typedef {{id: string, kind: string, label: string, lo: number, hi: number, since: number, until: number | null,
 *   ended: number | null, road: string | null, excludes_trains: boolean}} Area
 * @typedef {{id: string, kind: string, what: string, at: number, road: string | null, facing: Direction | null,
 *   shows: string, visible: boolean, charted: boolean}} Marker
 * @typedef {{id: string, kind: "workgroup" | "track_vehicle" | "vehicles" | "obstruction", what: string,
 *   road: string, lo: number, hi: number}} Occupant
 * @typedef {{at: number, trains: TrainMark[], claims: Claim[], points: Record<string, Lie>,
 *   signals: Record<string, Aspect>, tokens: TokenMark[], obstructions: number[], blocked: string[],
 *   areas: Area[], markers: Marker[], occupants: Occupant[], occupied: Span[], people: Record<string, number>}} Picture
 */

/**
 * On the ground.
 * @typedef {{kind: "through" | "siding" | "out_and_back" | "assist" | "return", section: string,
 *   direction: Direction, token: Token, origin: string | null, to: string | null,
 *   road: RoadKind | "yard_limit" | null, turn_at: number | null, other_train: string | null,
 *   other_train_at: number | null, given_at: number, entered: boolean, not_before: number | null}} Authority
 * @typedef {{train: string, location: string, movement: Movement, at: number, token: Token, section: string,
 *   complete: boolean}} Passage
 * @typedef {{kind: "signal" | "points" | "train" | "obstruction" | "occupant" | "marker", id: string, what: string,
 *   at: number, aspect: Aspect | null, leads_to: RoadKind | null, against: boolean, diverges: boolean, sort: string,
 *   shows: string}} Sight
 * @typedef {{location: string, points: string, lie: Lie, home: string | null, given_at: number}} LeaveAs
 * @typedef {{train: string, length: number, direction: Direction, head: number, kmh: number, acceleration: number,
 *   moving: boolean, since: number, set_kmh: number, stop_at: number | null, max_kmh: number, braking: number,
 *   stopping_distance: number, limit_kmh: number, road: RoadKind, location: string | null, in_berth: boolean,
 *   standing: Standing | null, outside: string | null, sections: string[], authority: Authority | null,
 *   limit: number, held: boolean, leave_as: LeaveAs | null, leg: number, disabled: boolean,
 *   hauled_by: string | null, hauling: string | null, within_reach: string | null, can_couple: boolean,
 *   ahead: Sight[], passages: Passage[], working: string, on: string, propelling: boolean}} Cab
 * @typedef {{train: string, locomotive: string | null, direction: Direction, at: number, time: number,
 *   gone_by: boolean, end_marker: boolean}} Sighting
 * @typedef {{at: number | null, bound_for: number | null, arrives: number | null, riding: string | null,
 *   location: string | null, sightings: Sighting[]}} Ground
 * @typedef {{id: string, sheet: string, values: Values, written_by: string, written_at: number, holder: string,
 *   amended_at: number | null, endorsed: "fulfilled" | "cancelled" | null, endorsed_at: number | null}} Paper
 * @typedef {{lie: Lie, clipped: boolean, jammed: boolean, in_use: boolean}} PointsLever
 * @typedef {{pulled: boolean, aspect: Aspect, blocked: boolean, worked_by: string | null}} SignalLever
 * @typedef {{number: string, direction: Direction, road: RoadKind, head: number, moving: boolean, since: number,
 *   standing: Standing | null, in_yard: boolean, in_berth: boolean, in_section: boolean}} TrainHere
 * @typedef {{location: string, attended: boolean, frame_unlocked: boolean, people: string[],
 *   points: Record<string, PointsLever>, signals: Record<string, SignalLever>, trains: TrainHere[],
 *   obstructed: string[], set_against: string[], passages: Passage[]}} Yard
 * @typedef {{section: string, name: string, colour: Colour, aperture: Aperture, damaged: boolean}} Engraving
 * @typedef {{id: string, holder: string | null, bracket: string | null, engraving: Engraving | null}} StaffSeen
 * @typedef {{id: string, section: string, origin: string, train: string, issued_at: number, holder: string}} Ticket
 * @typedef {{section: string, has_box: boolean, open: boolean, opened_by_staff: boolean, covered: boolean,
 *   advertised_lost: boolean}} Bracket
 * @typedef {{at: number, train: string, movement: Movement, token: Token, by: string}} RegisterEntry
 * @typedef {{location: string | null, staffs: StaffSeen[], tickets: Ticket[], brackets: Bracket[],
 *   register: RegisterEntry[]}} Tokens
 */

/**
 * At a desk.
 * @typedef {{time: number, at: number, kind: "standing" | "authorised" | "departed" | "arrived" | "position"}} Plot
 * @typedef {{number: string, length: number, direction: Direction, at: string | null, road: RoadKind | null,
 *   standing: Standing | null, reported_at: number, authority: Authority | null,
 *   occupying: Record<string, Direction>, overhangs: Record<string, string>, position: number | null, leg: number,
 *   asked_at: number | null, held: boolean, disabled: boolean, hauled_by: string | null, plots: Plot[]}} TrainRecord
 * @typedef {{last_train_unknown: boolean, condition: "clear" | "obstructed" | "unknown",
 *   obstruction_at: number | null, last_train: string | null}} SectionRecord
 * @typedef {{board: {trains: Record<string, TrainRecord>, sections: Record<string, SectionRecord>,
 *   areas: Record<string, Area>},
 *   blocked: string[]}} Control
 * @typedef {{at: string | null, with_train: string | null, by_road_to: string | null, held_by?: string | null,
 *   trouble: "missing" | "damaged" | null, trouble_at: number, manager_told: boolean, covers_asked: string[],
 *   covers_on: boolean, declared_lost: boolean, advertised: string[], report_issued: boolean,
 *   found_at: number | null, found_passed_on: boolean}} StaffRecord
 * @typedef {{seat: string, block: string, source: string, at: number, answer: string}} Enquiry
 * @typedef {"open" | "secondary" | "direct"} Channel
 * @typedef {{id: number, at: number, sender: string, to: string | null, caller: string | null, phrase: string,
 *   status: "sent" | "read_back", words: string, read_back_words: string, channel: Channel}} Call
 * @typedef {{working: boolean, emergency_by: string | null, open_calls: Call[]}} Radio
 */

/**
 * All that a seat knows now. A panel that the seat lacks is left out.
 * @typedef {{now: number, picture: Picture, work_done: boolean, ending: Ending | null, radio: Radio,
 *   ground?: Ground, clipboard?: {held: Paper[], read: Paper[]},
 *   reading?: {lines: Record<string, [string, string][]>, beside: string[]},
 *   cab?: Cab, yard?: Yard, tokens?: Tokens, control?: Control,
 *   staff_board?: {records: Record<string, StaffRecord>}, enquiries?: {made: Enquiry[]},
 *   orders?: {authorities: Record<string, Authority>, blocked: string[]}}} View
 */

/**
 * The socket, and what a panel is given.
 * @typedef {{n: number, at: number, kind: string, text: string, alert: boolean, sender: string | null,
 *   to: string | null, channel: Channel | null, emergency: boolean, duty?: string, critical?: boolean,
 *   reference?: string, should?: string, interpretation?: string}} DrillEvent
 * @typedef {{text: string, do: string | null, values: Record<string, any>}} Coaching
 * @typedef {{now: number, rate: number}} ClockReading
 * @typedef {{id: string, label: string, holder: string | null, connected: boolean, offered: boolean,
 *   signed_off: boolean}} RoomSeat
 * @typedef {{begun: boolean, paused_by: string | null, seats: RoomSeat[],
 *   watchers: {name: string, assessor: boolean}[], may: {clock: boolean, hand_over: boolean, end: boolean}}} Room
 * @typedef {{id: string, mode: Mode, shared: boolean, code: string | null, debrief_url: string,
 *   console_url: string, lobby_url: string | null}} Drill
 * @typedef {{type: "unsure", do: string | null, values: Record<string, any>,
 *   questions: {text: string, blank: string | null}[]}} Unsure
 * @typedef {{type: "ack"} | {type: "refused"} | Unsure} Answer
 * @typedef {{view: View, clock: ClockReading, events: DrillEvent[], coach: Coaching | null, room: Room}} Update
 * @typedef {Update & {drill: Drill, setting: Setting}} Hello
 * @typedef {{phrase: string, values: Values}} Begun A call with some of its blanks filled in.
 * @typedef {{setting: Setting, mode: Mode, act(name: string, values?: Record<string, any>): Promise<boolean>,
 *   call(seat: string | null, begun?: Begun): void,
 *   type?: (text: string, aim: {call: number} | {channel: Channel}) => Promise<Answer>}} Desk
 * @typedef {{update(view: View): void, frame?(now: number): void, hear?(events: DrillEvent[]): void,
 *   address?(seat: string | null, begun?: Begun): void}} Panel
 */

export {};
