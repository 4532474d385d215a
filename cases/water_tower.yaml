# A borehole pump keeps a village's tower between two levels through a day.
#
# Look at tank_level and the head at the village. The tower falls even with the pump running in the
# morning and evening peaks, and refills after them; the village's head steps as the pump switches.
# A smaller pump starts less often, and lets the tower fall further:
#   --set "links.pump.duty.flow=12 L/s"
title: A water tower through a day
defaults:
  pipe: {diameter: 150 mm, hazen_williams: 130}
nodes:
  borehole: {type: reservoir, head: 5 m}
  wellhead: {elevation: 12 m}
  village: {elevation: 15 m, demand: 3 L/s}
  tower: {type: tank, elevation: 48 m, diameter: 7 m, level: 3.5 m, max_level: 5 m, overflow: true}
links:
  pump: {type: pump, from: borehole, to: wellhead, duty: {flow: 17 L/s, head: 55 m}, efficiency: 72 %, speed: 0}
  supply: {from: wellhead, to: village, length: 900 m}
  riser: {from: village, to: tower, length: 400 m}
events:
  - {at: 0 s, node: village, demand: [[0 h, 3 L/s], [5 h, 4 L/s], [7.5 h, 21 L/s], [10 h, 11 L/s], [16 h, 10 L/s], [19 h, 23 L/s], [22 h, 7 L/s], [24 h, 3 L/s]]}
  - {when: {node: tower, level_below: 3 m}, link: pump, speed: 1, over: 30 s}
  - {when: {node: tower, level_above: 4.6 m}, link: pump, speed: 0, over: 60 s}
analysis: {type: rigid_column, duration: 24 h}
