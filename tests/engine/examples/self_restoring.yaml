# What each example must yield, read from the rule document: breaches in order, then any incident.
# An empty list is lawful play in which the duty need not be found kept.

PT-01/broken: [PT-01 driver]
PT-01/broken-dark: [PT-01 driver]
PT-01/broken-derailed: [PT-01 driver, incident derailment]
PT-01/broken-not-inspected: [PT-01 driver]
PT-01/broken-seen-unlocked: [PT-01 driver, incident derailment]
PT-01/broken-steady-yellow: [PT-01 driver]
PT-01/kept-went-red-too-late: []

PT-02/broken: [PT-02 driver]
PT-02/broken-before-release: [PT-02 driver]
PT-02/broken-door-left-open: [PT-02 driver]
PT-02/broken-door-restarts-it: [PT-02 driver]
PT-02/broken-on-the-circuit: [PT-02 driver]
PT-02/broken-service-light: [PT-02 driver, GN-04 driver]
PT-02/broken-south-door: [PT-02 driver]

PT-03/broken: [PT-03 driver]
PT-03/broken-no-warning: [PT-03 driver]
PT-03/broken-retry-too-soon: [PT-03 driver]
PT-03/broken-too-fast: [PT-03 driver]
PT-03/kept-cancelled-by-the-door: []

PT-04/broken: [PT-04 driver]
PT-04/broken-by-hand: [PT-04 driver]
PT-04/broken-target: [PT-04 driver, AS-13 driver, incident run_through]
PT-04/kept-after-a-shunt: []
PT-04/kept-already-set: []

PT-05/broken: [PT-05 driver]
PT-05/broken-hi-rail: [PT-05 officer]
PT-05/broken-setting-back: [PT-05 driver]

PT-06/broken: [PT-06 driver, PT-01 driver, incident derailment]
PT-06/broken-control-not-told: [PT-06 driver]
PT-06/broken-debris-in-motor-mode: [PT-06 driver]
PT-06/broken-left-in-hand: [PT-06 driver]
PT-06/broken-no-second-report: [PT-06 driver]
PT-06/broken-not-clamped: [PT-06 driver]
PT-06/broken-not-directed: [PT-06 driver]
PT-06/broken-target-not-checked: [PT-06 driver, PT-01 driver]
PT-06/broken-wrong-report: [PT-06 driver]
