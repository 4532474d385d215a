# A leak is placed and sized from one pressure logger, by its echo of a small surge.
#
#   pipewave run cases/leak_hunt.yaml --report
#
# The log is synthetic: this case on a 1 ms step, with a leak of 1.2 cm2 at 2140 m and a wave speed
# of 1130 m/s, a clock that is 0.35 s behind, and 2 kPa of noise.
#
# What to look for:
# - The fit starts far from all four values, and finds each within a few standard errors.
# - The report draws the readings over the fitted run.
title: Finding a leak from a logger's trace
nodes:
  reservoir: {type: reservoir, head: 140 m, elevation: 100 m}
  works: {elevation: 60 m}
  basin: {type: reservoir, head: 62 m, elevation: 60 m}
  hole: {along: main, distance: 500 m, leak: 0.3 cm2}
links:
  main: {from: reservoir, to: works, length: 3.2 km, diameter: 250 mm, roughness: 0.2 mm, wave_speed: 1000 m/s}
  inlet: {type: valve, from: works, to: basin, initial_flow: 15 L/s}
events:
  - {at: 1 s, link: inlet, opening: 0, over: 0.6 s}
analysis: {type: water_hammer, duration: 16 s}
measured:
  logger: {node: works, pressure: {file: leak_hunt_log.csv, columns: [Time, PT-12]}}
calibrate:
  vary:
    nodes.hole.distance: [100 m, 3100 m]
    nodes.hole.leak: [0.1 cm2, 10 cm2]
    links.main.wave_speed: [900 m/s, 1300 m/s]
  time_offset: [-1 s, 1 s]
report:
  project: Trunk main survey
  revision: A
  histories: [{pressure: [works, hole]}]
