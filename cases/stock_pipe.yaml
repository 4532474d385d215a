# The smallest stock pipe that leaves a village 2.5 bar at its peak demand.
#
# Look at Solved for the bore, and at Limits for the velocity in it.
# With a hydrant open as well, it takes a larger size:
#   --set "nodes.village.demand=45 L/s"
title: A pipe size from stock
nodes:
  tank: {type: reservoir, head: 96 m}
  village: {elevation: 52 m, demand: 22 L/s}
links:
  main: {from: tank, to: village, length: 2.6 km, roughness: 0.03 mm, loss: 8}
limits: {max_velocity: 2 m/s}
solve:
  vary: links.main.diameter
  choose_from: [97 mm, 123 mm, 141 mm, 176 mm, 220 mm, 277 mm]
  until: {node: village, pressure_above: 2.5 bar}
