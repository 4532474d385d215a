# A rising main with no protection, with air valves and with a vessel, each under four scenarios.
#
#   pipewave study cases/rising_main_study.yaml --report
#
# What to look for:
# - Only the vessel keeps both limits in every scenario. Air valves save the main from a vacuum at
#   the crests, but not between them.
# - A different scenario governs the highest and the lowest pressure.
# - "run" takes the case as it is written, which has the vessel, or any one run of the study:
#     --set "nodes.station.gas_volume=500 L" --scenario low_tank
title: A rising main under four scenarios
nodes:
  sump: {type: reservoir, head: 12 m, elevation: 10 m}
  station: {type: air_vessel, elevation: 10 m, gas_volume: 750 L}
  tank: {type: reservoir, head: 70 m, elevation: 66 m}
defaults:
  pump: {duty: {flow: 25 L/s, head: 65 m}, efficiency: 75 %, rated_speed: 2900 rpm, inertia: 0.1 kg*m2}
  air_valve: {inflow_diameter: 50 mm, outflow_diameter: 4 mm}
links:
  duty: {type: pump, from: sump, to: station}
  assist: {type: pump, from: sump, to: station}
  main:
    from: station
    to: tank
    length: 1.8 km
    diameter: 250 mm
    roughness: 0.1 mm
    wave_speed: 1100 m/s
    profile: [[400 m, 30 m], [700 m, 22 m], [1200 m, 48 m], [1450 m, 44 m]]
events:
  - {at: 1 s, links: {type: pump}, action: trip}
analysis: {type: water_hammer, duration: 60 s}
output:
  forces: {riser: {link: main, from: 0 m, to: 60 m}}
limits: {max_pressure: 10 bar, min_pressure: -0.3 bar}
scenarios:
  power_failure: {}
  one_pump_trips: {events.0.links: [duty]}
  low_tank: {nodes.tank.head: 67 m, nodes.sump.head: 13 m}
  old_pipe: {links.main.roughness: 1.5 mm}
designs:
  unprotected: {nodes.station: {elevation: 10 m}}
  air_valves:
    nodes.station: {elevation: 10 m}
    nodes.first_crest: {type: air_valve, along: main, distance: 400 m}
    nodes.second_crest: {type: air_valve, along: main, distance: 1200 m}
  vessel: {}
