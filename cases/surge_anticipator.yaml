# A pump with a control valve loses its power. The valve shuts against the returning water, and an
# anticipator opens on the downsurge, so that it is already open when the upsurge comes.
#
# What to look for:
# - "valve_opening": the anticipator opens as the pressure falls, and then shuts slowly.
# - "discharges" has the water that it lets go.
# - Without it, the peak is over a quarter higher:
#     --set "links.anticipator.kv=0.001"
title: A pump control valve and a surge anticipator
nodes:
  sump: {type: reservoir, head: 3 m, elevation: 0 m}
  flange: {}
  header: {}
  drain: {type: outlet}
  tank: {type: reservoir, head: 110 m, elevation: 105 m}
links:
  pump:
    type: pump
    from: sump
    to: flange
    duty: {flow: 55 L/s, head: 114 m}
    rated_speed: 2900 rpm
    efficiency: 78 %
    inertia: 2.4 kg*m2
  control:
    type: valve
    from: flange
    to: header
    cv: [[20 deg, 60], [40 deg, 240], [60 deg, 650], [90 deg, 1500]]
    recovery_factor: 0.7
  anticipator: {type: valve, from: header, to: drain, kv: 30, recovery_factor: 0.9, opening: 0}
  main:
    from: header
    to: tank
    length: 2.4 km
    size: NPS 12 sch 40
    material: steel
    profile: [[2.2 km, 12 m]]
events:
  - {at: 1 s, link: pump, action: trip}
  - {when: {link: pump, speed_below: 0.9}, once: true, link: control, opening: 0, over: 3 s}
  - when: {node: header, pressure_below: 7 bar}
    once: true
    link: anticipator
    opening: [[0 s, 0], [2 s, 1], [8 s, 1], [45 s, 0]]
analysis: {type: water_hammer, duration: 70 s}
