# A power station is left alone on its island, with 60 % of its load. Its governor closes the guide
# vanes until the speed is back.
#
# What to look for:
# - "turbine_speed" rises by a tenth, and returns to 1. At first the closing vanes raise the head,
#   and the power with it.
# - The shaft swings for minutes, and the governor works against that swing. A shaft below Thoma's
#   area never settles:
#     --set "nodes.shaft.diameter=1.5 m"
title: A governor and a surge tank
defaults:
  pipe: {roughness: 0.5 mm, wave_speed: 1100 m/s}
nodes:
  lake: {type: reservoir, head: 326 m, elevation: 290 m}
  shaft: {type: tank, elevation: 280 m, diameter: 4 m}
  inlet: {elevation: 196 m}
  tail: {type: reservoir, head: 200 m, elevation: 196 m}
links:
  tunnel: {from: lake, to: shaft, length: 2.2 km, diameter: 2 m}
  penstock: {from: shaft, to: inlet, length: 440 m, diameter: 1.3 m}
  unit:
    type: turbine
    from: inlet
    to: tail
    rated: {flow: 4 m3/s, head: 120 m}
    rated_speed: 600 rpm
    efficiency: 90 %
    inertia: 9000 kg*m2
    runaway_speed: 1.7
    runaway_flow: 0.85
controllers:
  governor:
    measure: {link: unit, speed: 1}
    link: unit
    drives: opening
    gain: 2.5
    integral_time: 7 s
    stroke_time: 8 s
events:
  - {at: 2 s, link: unit, load: 2.6 MW}
analysis: {type: water_hammer, duration: 400 s}
