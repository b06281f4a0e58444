# What each example must yield, read from the rule document: breaches in order, then any incident.
# An empty list is lawful play in which the duty need not be found kept.

DR-03/broken: [DR-03 driver]
DR-03/broken-moving-off: [DR-03 driver]
DR-03/broken-no-crossing: [DR-03 driver]
DR-03/broken-no-warning: [DR-03 driver]
DR-03/broken-too-early: [DR-03 driver]
DR-03/broken-worksite-code: [DR-03 driver]
DR-03/broken-wrong-code: [DR-03 driver]
DR-03/kept-nobody-near: []
DR-03/kept-testing: []

DR-04/broken: [DR-04 driver]
DR-04/broken-narrow-body: [DR-04 driver]
DR-04/broken-wide-body: [DR-04 driver]
DR-04/kept-changed-cab: []
DR-04/kept-in-the-yard: []

GN-04/broken: [GN-04 driver, GN-04 driver]
GN-04/broken-late: [GN-04 driver]
GN-04/broken-no-written-report: [GN-04 driver]
GN-04/broken-on-foot: [GN-04 officer]
GN-04/broken-written-first: [GN-04 driver]
GN-04/broken-wrong-place: [GN-04 driver, GN-04 driver]

LS-02/broken: [LS-02 driver]
LS-02/broken-arrow-loop: [LS-02 driver]
LS-02/broken-braked-late: [LS-02 driver]
LS-02/broken-just-over: [LS-02 driver]
LS-02/broken-railcar: [LS-02 driver]
LS-02/broken-rear-not-clear: [LS-02 driver]
LS-02/broken-upper-figure: [LS-02 driver]
LS-02/kept-arrow-main-line: []

LS-03/broken: [LS-03 driver]
LS-03/broken-blanket: [LS-03 driver]
LS-03/broken-rear-on-the-curve: [LS-03 driver]

LS-04/broken: [LS-04 driver]
LS-04/broken-did-not-slow: [LS-04 driver]
LS-04/broken-not-reported: [LS-04 driver, GN-04 driver]
LS-04/broken-sounded-late: [LS-04 driver]
LS-04/broken-sounded-once: [LS-04 driver]

LS-05/broken: [LS-05 driver]
LS-05/broken-crossing: [LS-05 driver]

LS-07/broken: [LS-07 driver]
LS-07/broken-dark: [LS-07 driver]
LS-07/broken-failure-not-reported: [LS-07 driver, GN-04 driver]
LS-07/broken-flood: [LS-07 driver, incident derailment]
LS-07/broken-washaway: [LS-07 driver, incident derailment]
LS-07/kept-green: []
