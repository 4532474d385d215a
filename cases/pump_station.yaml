# Three pumps share a main, and one of them loses its power.
#
# What to look for:
# - The check valve of "pump_3" shuts a third of a second after the trip.
# - The head at "header" drops, so the other two run out along their curves, from 108 to 149 L/s.
#   They settle at 125 L/s, in steps of 2L/a = 6.4 s: the station keeps 77 % of its flow.
# - With no check valve the tripped pump runs backwards as a turbine ("pump_speed"):
#     --set links.pump_3.check_valve=false
title: A station loses one pump of three

defaults:
  pump:
    curve: [[0 L/s, 62 m], [40 L/s, 60 m], [80 L/s, 54.5 m], [110 L/s, 47 m], [140 L/s, 36 m], [160 L/s, 26 m]]
    efficiency: [[0 L/s, 0 %], [40 L/s, 55 %], [80 L/s, 77 %], [110 L/s, 82 %], [140 L/s, 76 %], [160 L/s, 65 %]]
    npsh_required: [[40 L/s, 2 m], [110 L/s, 3.5 m], [160 L/s, 7 m]]
    rated_speed: 1480 rpm
    inertia: 1.8 kg*m2

nodes:
  sump: {type: reservoir, head: 3 m, elevation: 0 m}
  header: {elevation: 0 m}
  tower: {type: reservoir, head: 36 m, elevation: 10 m}

links:
  pump_1: {type: pump, from: sump, to: header}
  pump_2: {type: pump, from: sump, to: header}
  pump_3: {type: pump, from: sump, to: header}
  main: {from: header, to: tower, length: 3.2 km, diameter: 500 mm, roughness: 0.2 mm, wave_speed: 1000 m/s}

events:
  - {at: 2 s, link: pump_3, action: trip}

analysis: {type: water_hammer, duration: 60 s, friction: quasi_steady}
