# A pump trips beside a bladder vessel. The check valve's curve is made up; use your maker's.
#
# What to look for:
# - The vessel keeps the main from parting, but drives the flow in the station back so quickly that
#   the check valve slams: the pressure at "header" jumps as it shuts.
# - A quicker valve shuts on less reverse flow, and slams less:
#     --set "links.check.reverse_velocity=[[20 m/s2, 0.2 m/s]]"
title: Pump trip with a bladder vessel
defaults:
  pipe: {size: DN250 STD, material: steel}
nodes:
  sump: {type: reservoir, head: 4 m, elevation: 0 m}
  flange: {}
  header: {}
  vessel: {type: air_vessel, volume: 4 m3, precharge: 1.5 bar, throttle: {diameter: 150 mm, loss_in: 40, loss_out: 1.5}}
  hill: {type: reservoir, head: 55 m, elevation: 20 m}
links:
  pump:
    type: pump
    from: sump
    to: flange
    duty: {flow: 70 L/s, head: 60 m}
    rated_speed: 1450 rpm
    efficiency: 78 %
    inertia: 3 kg*m2
    check_valve: false
  check:
    type: check_valve
    from: flange
    to: header
    diameter: 250 mm
    loss: 1.5
    reverse_velocity: [[2 m/s2, 0.15 m/s], [8 m/s2, 0.5 m/s], [20 m/s2, 0.9 m/s]]
  station: {from: header, to: vessel, length: 24 m}
  main: {from: vessel, to: hill, length: 1.2 km}
events:
  - {at: 1 s, link: pump, action: trip}
analysis: {type: water_hammer, duration: 60 s, accuracy: 1 %}  # given, so that the step may be halved more than twice
