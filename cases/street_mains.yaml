# A trunk main feeds a ring of streets, each of which gives up water evenly along its length.
#
# What to look for:
# - "east_street" is fed from both ends: its flow is positive at its start and negative at its end,
#   and its lowest head lies inside it.
# - A fire at the far corner pulls the pressure there down by over a bar:
#   --set "nodes.far_corner.demand=25 L/s"
title: A ring main with draw-off along its streets
defaults:
  pipe: {diameter: 158 mm, specific_resistance: 30.7, low_velocity_correction: true}
  junction: {elevation: 12 m}
nodes:
  tower: {type: reservoir, head: 52 m, elevation: 20 m, position: [-500, 0]}
  gate: {position: [0, 0]}
  north_corner: {position: [0, 400]}
  south_corner: {position: [600, 0]}
  far_corner: {demand: 2 L/s, position: [600, 400]}
links:
  trunk: {from: tower, to: gate, length: 500 m, diameter: 209 mm, specific_resistance: 6.96}
  west_street: {from: gate, to: north_corner, length: 400 m, draw_off: 6 L/s}
  north_street: {from: north_corner, to: far_corner, length: 600 m, draw_off: 7 L/s}
  south_street: {from: gate, to: south_corner, length: 600 m, draw_off: 9 L/s}
  east_street: {from: south_corner, to: far_corner, length: 400 m, draw_off: 14 L/s}
