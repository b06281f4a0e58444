format: 1
seed: 1
scenario:
  format: 1
  slug: staff-lost
  title: Staff declared lost
  topic: Staff and Ticket
  order: 85
  rulebook:
    format: 1
    slug: othr
    name: Oberon Tarana Heritage Railway
    version: '2019-01-01'
    systems: [staff_ticket, signals]
    figures: {permissive_extra_s: 60, signal_expected_s: 120, call_within_s: 300, enquiry_fresh_s: 900,
      position_tolerance_m: 500, warning_distance_m: 1000, report_within_s: 300, register_within_s: 900,
      road_transfer_s: 1200, reaction_s: 2, call_reaction_s: 20, emergency_hold_s: 120, speed_tolerance_kmh: 2,
      reasonable_time_s: 300, sign_off_s: 600}
    duties: {ST-01: critical, ST-02: critical, ST-03: critical, ST-04: critical, ST-05: critical, ST-06: critical,
      ST-07: critical, ST-08: minor, ST-09: minor, ST-10: critical, ST-11: minor, ST-12: minor, ST-13: minor,
      ST-14: minor, ST-15: critical, ST-16: critical, ST-18: minor, ST-19: critical, ST-20: minor, ST-21: critical,
      ST-22: minor, ST-23: critical, ST-24: minor, ST-25: minor, ST-26: critical, ST-27: minor, ST-28: critical,
      ST-29: critical, ST-30: critical, ST-31: minor, ST-32: critical, SG-01: critical, SG-02: critical,
      SG-03: minor, SG-04: minor, SG-05: minor, SG-06: critical, SG-07: critical, SG-08: critical, SG-09: critical,
      SG-10: minor, SG-12: minor, SG-13: critical, SG-14: critical, SG-15: critical, SG-16: minor, SG-17: minor,
      SG-18: critical, AS-01: critical, AS-02: critical, AS-03: minor, AS-04: critical, AS-05: minor,
      AS-08: critical, AS-09: critical, AS-11: critical, AS-12: critical, AS-13: critical, AS-14: critical}
  layout:
    format: 1
    slug: oberon
    name: Oberon line
    note: 'The stations'' kilometres are from public sources. Everything else is invented for training:
      loops, sidings, yard limits, signals, speeds, and the colours and shapes of the staffs.'
    line_kmh: 40
    turnout_kmh: 15
    sighting_m: 120
    signal_sighting_m: 400
    locations:
    - id: tarana
      name: Tarana
      code: TA
      km: 198.3
      yard_m: 1000
      loop_m: 600
      signals: semaphores
      distant_sign: {wait_s: 60, max_kmh: 20}
      track_indicator: true
    - id: quarry
      name: Quarry Siding
      code: QS
      km: 202.6
      siding: {length_m: 150, entered: down}
    - id: carlwood
      name: Carlwood
      code: CW
      km: 207.9
      yard_m: 700
      loop_m: 250
      siding: {length_m: 120, entered: down}
      signals: semaphores
      distant_sign: {wait_s: 60, max_kmh: 20}
    - {id: hazelgrove, name: Hazelgrove, code: HG, km: 217.1, yard_m: 340, loop_m: 120, signals: indicators}
    - {id: oberon, name: Oberon, code: OB, km: 222.4, yard_m: 900, loop_m: 500, signals: semaphores}
    sections:
    - between: [tarana, carlwood]
      colour: red
      aperture: round
    - between: [carlwood, hazelgrove]
      colour: green
      aperture: triangle
    - between: [hazelgrove, oberon]
      colour: white
      aperture: square
      tickets: false
  summary: The staff cannot be used, a train is waiting, and the staff may yet turn up.
  briefing: ${train} is to run from Tarana to Carlwood, which is unattended. The operations manager is
    on duty.
  starts: $start
  time_limit_min: 80
  vary:
    train: {train_number: down}
    length:
      between: [60, 200]
      step: 10
    start:
      one_of: ['07:40', '10:10', '13:25']
    found_after:
      between: [120, 480]
      step: 30
    story:
      one_of:
      - {fault: staff_goes_missing, found: true}
      - {fault: staff_goes_missing, found: true}
      - {fault: staff_goes_missing, found: false}
      - {fault: staff_damaged, found: false}
  trains:
  - number: $train
    name: heritage passenger
    length_m: $length
    at: tarana
    direction: down
    work:
    - {to: carlwood}
  seats:
  - id: controller
    role: controller
    briefing: Get the train to Carlwood.
    requires: [ST-32, AS-02]
  - id: signaller-tarana
    role: signaller
    location: tarana
    briefing: Send the train out.
    requires: [ST-13, ST-14]
  - id: driver-1
    role: driver
    train: $train
    briefing: You are ready to leave Tarana.
    requires: [ST-02, ST-28, ST-31, AS-01]
  - id: manager
    role: operations_manager
    playable: false
    requires: [AS-09]
  faults:
  - {kind: $story.fault, section: tarana-carlwood}
  - {kind: staff_turns_up, section: tarana-carlwood, finder: signaller-tarana, after: loss_reported, delay_s: $found_after,
    when: $story.found}
  goals:
  - {text: 'Bring ${train} to a stand at Carlwood.', train: $train}
  exercises: [ST-02, ST-07, ST-10, ST-13, ST-14, ST-22, ST-24, ST-25, ST-26, ST-28, ST-31, ST-32, AS-01,
    AS-02, AS-03, AS-04, AS-05, AS-08, AS-09, AS-14]
commands:
  - {at: 2.0, seat: driver-1, do: say, to: controller, phrase: ready, values: {train: 3G11}}
  - {at: 4.0, seat: controller, do: say, to: driver-1, phrase: proceed, values: {origin: tarana, to: carlwood, token: staff, road: main}}
  - {at: 4.0, seat: driver-1, do: read_back, call: 400001, values: {origin: tarana, to: carlwood, token: staff, road: main}}
  - {at: 6.0, seat: controller, do: confirm, call: 400001}
  - {at: 6.0, seat: signaller-tarana, do: say, to: controller, phrase: token_trouble, values: {section: tarana-carlwood, token: staff, trouble: missing}}
  - {at: 8.0, seat: controller, do: say, to: driver-1, phrase: cancel_authority}
  - {at: 10.0, seat: controller, do: say, to: manager, phrase: staff_out_of_use, values: {section: tarana-carlwood, trouble: missing}}
  - {at: 10.0, seat: driver-1, do: read_back, call: 800001}
  - {at: 10.0, seat: manager, do: say, to: controller, phrase: roger}
  - {at: 12.0, seat: controller, do: confirm, call: 800001}
  - {at: 14.0, seat: controller, do: say, to: manager, phrase: cover_boxes, values: {section: tarana-carlwood}}
  - {at: 16.0, seat: controller, do: say, to: signaller-tarana, phrase: roger}
  - {at: 16.0, seat: manager, do: send_covers, section: tarana-carlwood}
  - {at: 18.0, seat: manager, do: say, to: controller, phrase: covers_on, values: {section: tarana-carlwood}}
  - {at: 20.0, seat: controller, do: say, to: manager, phrase: roger}
  - {at: 120.0, seat: controller, do: say, to: driver-1, phrase: proceed, values: {origin: tarana, to: carlwood, token: spa, road: main}}
  - {at: 122.0, seat: driver-1, do: read_back, call: 12000001, values: {origin: tarana, to: carlwood, token: spa, road: main}}
  - {at: 124.0, seat: controller, do: confirm, call: 12000001}
  - {at: 124.0, seat: signaller-tarana, do: work_signal, signal: TA5}
  - {at: 124.0, seat: driver-1, do: drive, kmh: 25.0, stop_at: 208.025}
  - {at: 126.0, seat: controller, do: declare_lost, section: tarana-carlwood}
  - {at: 128.0, seat: controller, do: advertise_loss, section: tarana-carlwood, location: tarana}
  - {at: 130.0, seat: controller, do: advertise_loss, section: tarana-carlwood, location: carlwood}
  - {at: 132.0, seat: controller, do: issue_control_report, section: tarana-carlwood}
  - {at: 166.375, seat: signaller-tarana, do: write_register, train: 3G11, movement: departed, token: spa}
  - {at: 166.375, seat: driver-1, do: drive, kmh: 40.0, stop_at: 208.025}
  - {at: 187.729, seat: signaller-tarana, do: say, to: controller, phrase: departed, values: {train: 3G11, location: tarana}}
  - {at: 189.729, seat: controller, do: say, to: signaller-tarana, phrase: roger}
  - {at: 374.0, seat: signaller-tarana, do: secure_staff, staff: staff-1}
  - {at: 376.0, seat: signaller-tarana, do: say, to: controller, phrase: staff_found, values: {section: tarana-carlwood, now: secured}}
  - {at: 378.0, seat: controller, do: say, to: manager, phrase: staff_found, values: {section: tarana-carlwood, now: secured}}
  - {at: 378.0, seat: manager, do: say, to: controller, phrase: roger}
  - {at: 380.0, seat: controller, do: say, to: signaller-tarana, phrase: roger}
  - {at: 921.229, seat: driver-1, do: drive, kmh: 25.0, stop_at: 207.55}
  - {at: 983.185, seat: driver-1, do: walk_in}
  - {at: 985.185, seat: driver-1, do: work_signal, signal: CW3}
  - {at: 987.185, seat: driver-1, do: drive, kmh: 25.0, stop_at: 208.025}
  - {at: 1077.84, seat: driver-1, do: say, to: controller, phrase: arrived, values: {train: 3G11, location: carlwood, road: main, standing: in_clear, section: clear}}
  - {at: 1079.84, seat: controller, do: say, to: driver-1, phrase: roger}
  - {at: 1079.84, seat: driver-1, do: write_register, train: 3G11, movement: arrived, token: spa}
