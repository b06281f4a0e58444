# What each train order example must yield, decided from the Addendum: its breaches in order, as
# "<duty> <seat>", then any incident. [] marks a lawful case in which the duty is not in play.

AS-01/broken-train-authority: [AS-01 driver-1]

AS-04/broken-train-authority: [AS-04 driver-1]
AS-04/broken-train-authority-line: [AS-04 driver-1]
AS-04/broken-train-authority-not-in-effect: [AS-04 driver-1]

AS-06/broken: [AS-06 controller]
AS-06/broken-collision: [AS-06 controller, incident collision]
AS-06/broken-cross-cancelled: [AS-06 controller]
AS-06/broken-following: [AS-06 controller]
AS-06/broken-same-line: [AS-06 controller]
AS-06/broken-stabled-wagons: [AS-06 controller]

AS-07/broken: [AS-07 driver-1, AS-04 driver-1]
AS-07/broken-tail-foul: [AS-07 driver-1, AS-04 driver-1, incident collision]
AS-07/broken-wrong-locomotive: [AS-07 driver-1]
AS-07/kept-authority-replaced: []

AS-08/broken-train-authority: [AS-08 driver-1]
AS-08/broken-train-authority-clear-through: [AS-08 driver-1]
AS-08/broken-train-authority-cross-to-come: [AS-08 driver-1]
AS-08/broken-train-authority-given-up: [AS-08 driver-1]
AS-08/broken-train-authority-section: [AS-08 driver-1]

AS-11/broken-train-authority: [AS-11 driver-1]

CX-01/broken: [CX-01 controller]
CX-01/broken-at-a-block-point: [CX-01 controller]
CX-01/broken-first-train-never-told: [CX-01 controller]
CX-01/broken-no-line: [CX-01 controller]
CX-01/broken-pass: [CX-01 controller]
CX-01/broken-pass-from-a-stand: [CX-01 controller]
CX-01/broken-wrong-locomotive: [CX-01 controller]
CX-01/kept-first-in-first-out: []

CX-02/broken: [CX-02 driver-1, CX-03 driver-1]
CX-02/broken-early-then-late: [CX-02 driver-2]
CX-02/broken-late: [CX-02 driver-1]
CX-02/broken-open-channel: [CX-02 driver-1]
CX-02/broken-order-not-agreed: [CX-02 driver-1]
CX-02/broken-out-of-turn: [CX-02 driver-2]
CX-02/broken-too-early: [CX-02 driver-2]
CX-02/broken-wrong-position: [CX-02 driver-1]

CX-03/broken: [CX-03 driver-2]
CX-03/broken-no-stop: [CX-03 driver-1]
CX-03/broken-not-low-speed: [CX-03 driver-1]
CX-03/kept-answered-after-drawing-up: []
CX-03/kept-second-call-answered: []

CX-04/broken: [CX-04 driver-1]
CX-04/broken-nothing-in-writing: [CX-04 driver-1]
CX-04/broken-over-fifty: [CX-04 driver-2]

CX-05/broken: [CX-05 driver-1]
CX-05/broken-admits-itself-unagreed: [CX-05 driver-2]
CX-05/broken-arrival-not-reported: [CX-05 driver-1]
CX-05/broken-called-in-too-soon: [CX-05 driver-1]
CX-05/broken-first-train-moves: [CX-05 driver-1]
CX-05/broken-points-not-checked: [AS-04 driver-2, CX-05 driver-2]

CX-06/broken: [CX-06 driver-2, CX-07 driver-2]
CX-06/broken-control-not-told: [CX-06 driver-1]
CX-06/broken-crew-not-told: [CX-06 driver-1]
CX-06/broken-goes-on: [CX-06 driver-2]
CX-06/broken-incomplete-train-goes-on: [CX-06 driver-2]
CX-06/broken-read-off-the-consist: [CX-06 driver-2]

CX-07/broken: [CX-07 driver-1]
CX-07/broken-collision: [CX-07 driver-1, AS-13 driver-1, incident collision]
CX-07/broken-confirmed-too-soon: [CX-07 controller]
CX-07/broken-controller: [CX-07 controller]

CX-08/broken: [CX-08 driver-1]
CX-08/broken-defect-kept-from-control: [CX-08 driver-1]
CX-08/broken-defect-kept-from-the-crew: [CX-08 driver-1]
CX-08/broken-goes-on: [CX-08 driver-2]
CX-08/kept-nowhere-safe: []
CX-08/kept-only-just-in: []

CX-09/broken: [CX-09 controller]
CX-09/broken-leaves-without-authority: [AS-04 driver-1, CX-09 driver-1]
CX-09/broken-never-reports: [CX-09 driver-1]
CX-09/broken-not-told-to-report: [CX-09 controller]
CX-09/broken-passing-train-not-told: [CX-09 controller]
CX-09/broken-wrong-time: [CX-09 controller]

DR-06/broken: [DR-06 driver-1]
DR-06/kept-two-in-the-cab: []

TA-01/broken: [TA-01 controller]
TA-01/broken-cross-after-the-proceed: [TA-01 controller]
TA-01/kept-arrival-not-told: []

TA-02/broken: [TA-02 controller]
TA-02/broken-in-effect-at-once: [TA-02 controller]
TA-02/broken-proceed-on-the-first: [TA-02 controller]
TA-02/broken-second-cross-left-off: [TA-02 controller, CX-01 controller]

TA-03/broken: [TA-03 controller]
TA-03/kept-already-there: []

TA-04/broken: [TA-04 driver-2]
TA-04/broken-at-a-cross: [TA-04 driver-1]
TA-04/broken-no-permission: [TA-04 driver-2]

TA-05/broken: [TA-05 controller]
TA-05/broken-abbreviation: [TA-05 controller]
TA-05/broken-no-number: [TA-05 controller]
TA-05/broken-no-train: [TA-05 controller]
TA-05/broken-number-used-twice: [TA-05 controller]
TA-05/broken-wrong-date: [TA-05 controller]
TA-05/broken-wrong-place: [TA-05 controller]

TA-06/broken: [TA-06 controller]
TA-06/broken-in-free-text: [TA-06 controller]
TA-06/broken-nil-not-said: [TA-06 controller]
TA-06/broken-nil-written: [TA-06 controller]
TA-06/broken-workers-on-its-line: [TA-06 controller]
