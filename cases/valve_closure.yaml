# A gravity main crosses a ridge, and its delivery valve shuts in 8 s.
#
# What to look for:
# - A wave needs 2L/a = 4.4 s to reach the reservoir and return. The closure is slower than that,
#   so the surge at "gate" stays well below Joukowsky's a*v/g, which is about 140 m here.
# - The lowest pressure is not at a node but on the ridge, when the wave swings back.
# - Shut the valve faster, and the ridge reaches vapour pressure:  --set "events.0.over=3 s"
title: Valve closure on a 2.4 km gravity main
fluid: {name: water, temperature: 12 degC}

nodes:
  intake: {type: reservoir, head: 120 m, elevation: 105 m}
  gate: {elevation: 20 m}
  basin: {type: reservoir, head: 25 m}

links:
  main:
    from: intake
    to: gate
    length: 2.4 km
    diameter: 400 mm
    roughness: 0.15 mm
    wave_speed: 1100 m/s
    profile: [[400 m, 70 m], [900 m, 62 m], [1400 m, 85 m], [1900 m, 40 m]]
  valve: {type: valve, from: gate, to: basin, initial_flow: 160 L/s}

events:
  - {at: 1 s, link: valve, opening: 0, over: 8 s}

analysis: {type: water_hammer, duration: 40 s}

output:
  probes:
    ridge: {link: main, distance: 1400 m}
