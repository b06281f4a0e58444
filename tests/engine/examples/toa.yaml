# What each example must yield, read from the rule document: breaches in order, then any incident.
# An empty list is lawful play in which the duty is found neither kept nor broken.

TO-01/broken: [TO-01 officer]
TO-01/broken-no-place: [TO-01 officer]
TO-01/broken-no-work: [TO-01 officer]
TO-01/broken-no-protection: [TO-01 officer]
TO-01/broken-no-start: [TO-01 officer]
TO-01/broken-no-finish: [TO-01 officer]
TO-01/broken-wrong-place: [TO-01 officer]
TO-01/broken-wrong-work: [TO-01 officer]

TO-02/broken: [TO-02 officer]
TO-02/broken-one-limit: [TO-02 officer]
TO-02/broken-no-track: [TO-02 officer]
TO-02/broken-not-the-clearance-points: [TO-02 officer]
TO-02/broken-work-outside: [TO-02 officer]

TO-03/broken: [TO-03 manager]
TO-03/broken-disabled-train: [TO-03 manager]

TO-04/broken: [TO-04 manager]
TO-04/broken-wrong-section: [TO-04 manager]
TO-04/broken-one-way-left-open: [TO-04 manager]
TO-04/broken-lifted-early: [AS-09 manager, TO-04 manager]

TO-05/broken: [TO-05 controller]
TO-05/broken-never-asked: [TO-05 controller, TO-06 controller]
TO-05/broken-other-times: [TO-05 controller]

TO-06/broken: [TO-06 controller]
TO-06/broken-two-areas: [TO-06 controller]

TO-07/broken: [TO-07 controller]

TO-08/broken: [TO-08 controller]
TO-08/broken-signaller: [TO-08 signaller]
TO-08/broken-no-authoriser: [TO-08 controller]

TO-09/broken: [TO-09 officer]
TO-09/broken-wrong-unit: [TO-09 officer]
TO-09/broken-watched-too-far-back: [TO-09 officer]
TO-09/broken-takes-their-word: [TO-03 manager, TO-09 officer]

TO-10/kept-staff-not-there: []
TO-10/broken: [TO-10 officer]
TO-10/broken-not-recorded: [TO-10 officer]
TO-10/broken-wrong-staff: [TO-10 officer]
TO-10/broken-given-up: [TO-10 officer]

TO-11/broken: [TO-11 officer]
TO-11/broken-no-times: [TO-11 officer]

TO-12/broken: [TO-12 officer]
TO-12/broken-unattended-yard: [TO-12 officer]
TO-12/broken-no-protection: [TO-12 officer]
TO-12/broken-miscopied: [AS-02 manager, TO-12 officer]

TO-13/broken: [TO-13 officer]
TO-13/broken-no-answer: [TO-13 officer]
TO-13/broken-from-memory: [TO-12 officer, TO-13 officer]

TO-14/broken: [TO-14 officer]
TO-14/broken-managers-word: [TO-14 officer]
TO-14/broken-told-it-is-off: [TO-04 manager, TO-14 officer]

TO-15/broken: [TO-15 officer]
TO-15/broken-form-fulfilled: [TO-15 officer]
TO-15/broken-clips-early: [TO-15 officer]
TO-15/broken-work-first: [TO-15 officer, TO-19 officer]
TO-15/broken-after-handing-back: [TO-15 officer]

TO-16/broken: [TO-16 manager]
TO-16/broken-not-confirmed: [TO-16 manager]
TO-16/broken-holder-objects: [TO-16 manager]

TO-17/broken: [TO-17 officer]
TO-17/broken-wrong-direction: [TO-17 officer]
TO-17/broken-agreement-not-confirmed: [TO-17 officer]

TO-18/broken: [TO-18 controller]
TO-18/broken-not-authorised: [TO-05 controller, TO-18 controller]
TO-18/broken-manager-not-told: [TO-18 controller]
TO-18/broken-managers-record: [TO-18 manager]
TO-18/broken-officers-record: [TO-12 officer, TO-18 officer]

TO-19/broken-500-m: [TO-19 officer]
TO-19/broken-499-m: [TO-19 officer, TO-24 officer]
TO-19/broken: [TO-19 officer]
TO-19/broken-another-authority: [TO-19 officer]
TO-19/broken-another-worksite: [TO-19 officer, TO-20 officer]

TO-20/broken: [TO-20 officer, TO-20 officer]
TO-20/broken-second-site: [TO-20 officer]

TO-21/broken: [TO-21 officer]
TO-21/broken-two-detonators: [TO-21 officer]
TO-21/broken-one-side: [TO-21 officer]
TO-21/broken-lifted-early: [TO-21 officer]
TO-21/broken-loop-left-bare: [TO-21 officer]

TO-22/broken: [TO-22 officer]
TO-22/broken-beside-the-track: [TO-22 officer]
TO-22/broken-outer-detonator: [TO-22 officer]

TO-23/kept-500-m: []
TO-23/kept-501-m: []
TO-23/broken: [TO-23 officer]
TO-23/broken-not-clipped: [TO-23 officer]
TO-23/broken-clipped-towards-the-site: [TO-23 officer]
TO-23/broken-unclipped-early: [TO-23 officer]

TO-24/kept-500-m: []
TO-24/kept-501-m: []
TO-24/broken: [TO-24 officer]
TO-24/broken-no-clip-fits: [TO-24 officer]

TO-25/broken: [TO-25 officer]
TO-25/broken-not-recorded: [TO-25 officer]
TO-25/broken-no-name: [TO-25 officer]

TO-26/broken: [TO-26 manager]
TO-26/broken-wrong-time: [TO-26 manager]

TO-27/broken: [TO-27 officer]
TO-27/broken-vehicle: [TO-27 officer]
TO-27/broken-workgroup: [TO-27 officer, TO-29 officer]

TO-28/broken: [TO-28 officer]
TO-28/broken-flag: [TO-28 officer]
TO-28/broken-clip: [TO-28 officer]

TO-29/kept-no-work-done: []
TO-29/broken: [TO-29 officer]

TO-30/broken: [TO-30 officer]
TO-30/broken-too-fast: [TO-30 officer]
TO-30/broken-wrong-place: [TO-30 officer]

TO-31/broken: [TO-31 officer]
TO-31/broken-before-certified: [TO-31 officer]
TO-31/broken-staff-kept: [TO-31 officer]
TO-31/broken-wrong-end: [TO-31 officer]

AS-10/broken: [AS-10 officer]
AS-10/broken-site-outside: [AS-10 officer]
AS-10/broken-wrong-track: [AS-10 officer]
AS-10/broken-after-expiry: [AS-10 officer]
AS-10/broken-before-the-start: [AS-10 officer]
AS-10/broken-protection-outside: [AS-10 officer]

AS-08/broken-toa-fulfilled: [AS-08 officer]

AS-09/broken-toa-blocking: [AS-09 controller]

ST-07/broken-into-a-toa: [ST-07 controller]
