# A wet well with a duty pump and a standby, through a day with a storm.
#
# Look at tank_level: it saws between the duty pump's switches, until the storm at noon outruns that
# pump and the standby joins in. The summary counts each pump's starts, hours and energy.
# A wider well starts the duty pump less often:
#   --set "nodes.well.diameter=4 m"
title: Duty and standby pumps in a sump
defaults:
  pump: {curve: [[0 L/s, 24 m], [40 L/s, 18 m], [70 L/s, 8 m]], efficiency: 70 %, speed: 0}
nodes:
  well: {type: tank, diameter: 2.8 m, level: 1 m, max_level: 4 m, overflow: true, inflow: 6 L/s}
  header: {elevation: 1 m}
  works: {type: reservoir, head: 14 m}
links:
  duty: {type: pump, from: well, to: header}
  standby: {type: pump, from: well, to: header}
  main: {from: header, to: works, length: 650 m, diameter: 250 mm, roughness: 0.3 mm, loss: 6}
events:
  - {at: 0 s, node: well, inflow: [[0 h, 6 L/s], [7 h, 22 L/s], [11 h, 16 L/s], [12 h, 66 L/s], [13 h, 60 L/s], [15 h, 18 L/s], [24 h, 6 L/s]]}
  - {when: {node: well, level_above: 2 m}, link: duty, speed: 1, over: 15 s}
  - {when: {node: well, level_below: 0.7 m}, link: duty, speed: 0, over: 20 s}
  - {when: {node: well, level_above: 2.5 m}, link: standby, speed: 1, over: 15 s}
  - {when: {node: well, level_below: 1 m}, link: standby, speed: 0, over: 20 s}
analysis: {type: rigid_column, duration: 24 h}
output: {interval: 10 s}
