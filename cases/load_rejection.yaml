# A Francis turbine loses its load, and its guide vanes shut in 8 s.
#
# What to look for:
# - The rotor overspeeds ("turbine_speed") while the vanes close, and the penstock takes the surge.
# - The shaft spares the tunnel, and swings for minutes afterwards.
# - A slower closure trades pressure for speed:
#     --set "events.1.over=16 s"
title: Load rejection at a small power station
defaults:
  pipe: {roughness: 0.5 mm, wave_speed: 1100 m/s}
nodes:
  lake: {type: reservoir, head: 326 m, elevation: 305 m}
  shaft: {type: tank, elevation: 295 m, diameter: 4 m}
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
    inertia: 7000 kg*m2
    runaway_speed: 1.7
    runaway_flow: 0.85
events:
  - {at: 1 s, link: unit, action: trip}
  - {at: 1 s, link: unit, opening: 0, over: 8 s}
analysis: {type: water_hammer, duration: auto}
