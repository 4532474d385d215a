# Format 1, as released. Every later release must read this file and its results: never edit them.
format: 1
title: Насосная станция
description: A pump trip, with most sections of a case in use.
fluid: {name: water, temperature: 12 degC}
environment: {gravity: 9.81}
defaults:
  pipe: {diameter: 200 mm, material: steel, wall: {thickness: 6 mm}}
nodes:
  sump: {type: reservoir, head: 3 m, elevation: 0 m, position: [0, 0]}
  vessel: {type: air_vessel, gas_volume: 300 L, volume: 1 m3, position: [10, 0]}
  crest: {type: air_valve, elevation: 20 m, inflow_diameter: 50 mm, outflow_diameter: 5 mm, position: [300, 50]}
  Башня: {type: tank, elevation: 30 m, diameter: 4 m, level: 3 m, position: [600, 0]}
  yard: {type: outlet, elevation: 20 m, position: [300, 90]}
links:
  pump: {type: pump, from: sump, to: vessel, duty: {flow: 30 L/s, head: 34 m}, efficiency: 72 %, rated_speed: 2900 rpm, inertia: 0.1 kg*m2}
  main: {from: vessel, to: crest, length: 300 m, fittings: [{type: bend, count: 2}], profile: {file: ground.csv}, rating: 10 bar}
  spur: {from: crest, to: Башня, length: 300 m, hazen_williams: 120}
  gate: {type: valve, from: crest, to: yard, kv: 20, characteristic: gate}
events:
  - {at: 0.2 s, link: pump, action: trip}
  - {when: {link: pump, flow_below: 10 L/s}, link: gate, opening: 0, over: 0.5 s}
analysis: {type: water_hammer, duration: 3 s, time_step: 25 ms, friction: quasi_steady}
output: {interval: 0.5 s, probes: {middle: {link: main, distance: 150 m}}}
limits: {min_pressure: -0.5 bar}
sweep: {vary: {nodes.vessel.gas_volume: [200 L, 400 L], analysis.friction: [steady, unsteady]}}
