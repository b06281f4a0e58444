# What each example must yield, read from the rule document: breaches in order, then any incident.
# An empty list is lawful play in which the duty is found neither kept nor broken.

PS-02/broken: [PS-02 brindle, PS-31 driver, PS-02 driver]
PS-02/broken-signal-cleared: [PS-02 brindle]

PS-03/broken: [PS-03 corella]
PS-03/broken-at-the-block-post: [PS-03 post]
PS-03/broken-early-report: [PS-03 post]
PS-03/broken-no-report: [PS-03 corella]

PS-04/broken: [PS-04 brindle]
PS-04/kept-in-use: []

PS-05/broken: [PS-05 controller]
PS-05/broken-bidirectional: [PS-05 controller]
PS-05/broken-no-sign: [PS-05 controller]
PS-05/broken-other-line: [PS-05 controller]
PS-05/broken-wrong-way: [PS-05 controller]

PS-06/broken: [PS-06 controller]
PS-06/broken-2501-m: [PS-06 controller]
PS-06/broken-further-back: [PS-06 controller]

PS-07/broken: [PS-07 controller]
PS-07/broken-half-staffs: [PS-07 controller]

PS-08/broken: [PS-08 controller, PS-26 controller]
PS-08/broken-issuer-only: [PS-08 controller]
PS-08/broken-not-assured: [PS-08 hallam]

PS-09/broken: [PS-09 controller]
PS-09/broken-by-a-signaller: [PS-09 brindle]
PS-09/broken-not-introduced: [PS-09 controller]
PS-09/broken-track-workers: [PS-09 controller]
PS-09/kept-withdrawn: []

PS-10/broken: [PS-10 controller]
PS-10/broken-no-form: [PS-10 controller]
PS-10/broken-one-end: [PS-10 controller]

PS-11/broken: [PS-11 controller]
PS-11/broken-fulfilled: [PS-11 controller]

PS-13/broken: [PS-13 controller]
PS-13/kept-not-adjoining: []

PS-14/broken: [PS-14 brindle]
PS-14/broken-no-ticket: [PS-14 brindle]

PS-15/broken: [PS-15 brindle]
PS-15/broken-too-late: [PS-15 controller]

PS-16/broken: [PS-16 controller]
PS-16/broken-block-post: [PS-16 controller]
PS-16/broken-crossing: [PS-16 controller]
PS-16/broken-entry-signal: [PS-16 controller]
PS-16/broken-failed-entry: [PS-16 controller]
PS-16/broken-failed-exit: [PS-16 controller]
PS-16/broken-nobody-free: [PS-16 controller]
PS-16/broken-not-there: [PS-16 worker]
PS-16/broken-walks-off: [PS-16 crossing]

PS-17/broken: [PS-17 controller]
PS-17/broken-by-a-signaller: [PS-17 brindle]
PS-17/broken-not-ready: [PS-17 controller]
PS-17/broken-removed: [PS-17 controller]
PS-17/broken-train-authorised: [PS-17 controller]

PS-18/broken: [PS-18 controller]
PS-18/broken-by-a-metre: [PS-18 controller]

PS-19/broken: [PS-19 post]
PS-19/broken-clearance: [PS-19 clearance]

PS-20/broken: [PS-20 brindle]
PS-20/broken-no-report: [PS-20 clearance]
PS-20/broken-not-waiting: [PS-20 brindle]
PS-20/broken-too-soon: [PS-20 clearance]
PS-20/kept-indicated: []

PS-21/broken: [PS-21 controller]
PS-21/broken-handsignaller: [PS-21 post]
PS-21/broken-removal: [PS-21 controller]
PS-21/broken-signaller: [PS-21 brindle]

PS-22/broken: [PS-22 controller]
PS-22/broken-no-blue-light: [PS-22 worker]
PS-22/broken-no-red-light: [PS-22 worker]
PS-22/broken-no-warning: [PS-22 controller]
PS-22/broken-placed-short: [PS-22 worker]
PS-22/broken-stop-99-m: [PS-22 controller]
PS-22/broken-warning-2499-m: [PS-22 controller]

PS-23/broken: [PS-23 controller]
PS-23/broken-499-m: [PS-23 controller]
PS-23/broken-no-sign: [PS-23 controller]
PS-23/broken-placed-short: [PS-23 worker]

PS-24/broken: [PS-24 controller]
PS-24/broken-entry-crossover: [PS-24 controller]
PS-24/broken-exit-crossover: [PS-24 controller]
PS-24/broken-handsignaller: [PS-24 worker]

PS-25/broken: [PS-25 controller]
PS-25/broken-obstruction: [PS-25 controller]
PS-25/broken-train-inside: [AS-09 brindle, AS-09 corella, PS-25 controller]
PS-25/broken-untrue: [PS-25 officer]
PS-25/broken-worksite: [PS-25 controller]

PS-26/broken: [PS-26 controller]
PS-26/broken-points: [PS-26 controller]
PS-26/broken-switched-out: [PS-26 corella]
PS-26/broken-unattended: [PS-08 controller, PS-26 controller]

PS-27/broken: [PS-27 controller]
PS-27/broken-left-unblocked: [PS-27 brindle]
PS-27/broken-no-train: [PS-27 brindle]
PS-27/broken-untrue: [PS-27 corella]

PS-28/broken: [PS-28 garrick]
PS-28/broken-can-instead: [PS-28 garrick]
PS-28/broken-no-can-form: [PS-28 hallam]
PS-28/broken-released: [PS-28 garrick]

PS-29/broken: [SG-01 driver, PS-29 driver]
PS-29/broken-controller: [PS-29 driver]

PS-30/broken: [PS-30 brindle]
PS-30/broken-wrong-line: [PS-30 brindle]
PS-30/broken-no-turning-place: [PS-30 garrick]

PS-31/broken: [PS-31 driver]
PS-31/broken-half-staff: [PS-31 driver]
PS-31/broken-nothing: [PS-31 driver]
PS-31/broken-ticket-and-half: [PS-31 driver]

PS-32/broken: [PS-32 brindle]

PS-33/broken: [PS-33 driver]
PS-33/broken-wrong-staff: [AS-12 brindle, PS-33 driver]

PS-34/broken: [SG-01 driver, PS-34 driver]
PS-34/broken-limit-sign: [PS-34 driver]
PS-34/broken-stop-sign: [PS-34 driver]

PS-35/broken: [PS-35 brindle]
PS-35/broken-block-occupied: [PS-35 brindle]
PS-35/broken-conflict: [PS-35 hallam, PS-02 hallam]
PS-35/broken-exit: [PS-35 brindle]
PS-35/broken-not-clipped: [SG-08 corella, PS-35 corella]

PS-36/broken: [PS-36 driver]
PS-36/broken-not-collected: [PS-47 controller, PS-36 controller]
PS-36/broken-not-fulfilled: [PS-36 driver]
PS-36/broken-wrong-end: [PS-36 driver]

PS-37/broken: [PS-37 controller, PS-37 driver]
PS-37/broken-from-a-siding: [PS-37 driver]
PS-37/broken-turned-back: [PS-37 controller, PS-37 driver]

PS-38/broken: [PS-38 driver]
PS-38/broken-block-post-not-told: [PS-38 controller]
PS-38/broken-signaller-not-told: [PS-38 controller]

PS-39/broken: [PS-39 brindle]

PS-40/broken: [PS-40 controller]
PS-40/broken-not-associated: [PS-40 controller]
PS-40/broken-not-conferred: [PS-40 controller]
PS-40/broken-occupied: [PS-40 controller]

PS-41/broken: [PS-41 corella]
PS-41/broken-no-staff: [PS-02 corella, PS-41 corella]

PS-42/broken: [PS-42 garrick]
PS-42/broken-not-assured: [PS-42 controller]
PS-42/broken-other-way: [PS-42 controller]
PS-42/broken-taken-out: [PS-42 hallam]
PS-42/broken-untrue: [PS-42 hallam]

PS-43/broken: [PS-43 controller]
PS-43/broken-not-told: [PS-43 controller]
PS-43/broken-train-let-in: [PS-43 controller]
PS-43/broken-unsent: [PS-43 worker]

PS-44/broken: [PS-44 garrick]
PS-44/broken-not-on-the-notice: [PS-44 garrick]
PS-44/broken-not-secured: [PS-44 garrick]
PS-44/broken-unseen: [PS-44 garrick]

PS-45/broken: [PS-45 controller]
PS-45/broken-by-a-signaller: [PS-45 brindle]
PS-45/broken-not-told: [PS-45 controller]
PS-45/broken-staff: [PS-45 controller]
PS-45/broken-stale-assurance: [PS-45 controller]

PS-46/broken: [PS-46 controller, PS-46 brindle, PS-46 driver]
PS-46/broken-normal-working: [PS-46 brindle, PS-35 brindle, PS-30 brindle]

PS-47/broken: [PS-47 controller]
PS-47/broken-block-post: [PS-47 controller]
PS-47/broken-clearance: [PS-47 controller]
PS-47/broken-half-staffs: [PS-47 controller]
PS-47/broken-not-told: [PS-47 controller]
PS-47/broken-staff: [PS-47 controller]

PS-48/broken: [PS-48 controller]
PS-48/broken-not-recorded: [PS-48 controller]
PS-48/broken-signaller: [PS-48 corella, PS-48 corella]
