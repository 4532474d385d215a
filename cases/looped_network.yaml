# A village fed from a water tower through two loops, in the steady state.
#
# What to look for:
# - "school" stands highest, and has the lowest pressure.
# - A negative flow runs against the pipe's from-to direction.
# - Draw a fire flow, and see what is left at the school:  --set "nodes.mill.demand=25 L/s"
# - Take a pipe out of service, and the loops feed round it:  --set links.high_street.status=closed
title: A village on two loops

defaults:
  pipe: {roughness: 0.1 mm}

nodes:
  tower: {type: reservoir, head: 68 m, elevation: 35 m}
  square: {elevation: 22 m, demand: 4 L/s}
  church: {elevation: 27 m, demand: 6 L/s}
  school: {elevation: 38 m, demand: 5 L/s}
  station: {elevation: 18 m, demand: 8 L/s}
  mill: {elevation: 15 m, demand: 7 L/s}

links:
  feed: {from: tower, to: square, length: 650 m, diameter: 200 mm}
  high_street: {from: square, to: church, length: 420 m, diameter: 150 mm}
  station_road: {from: square, to: station, length: 510 m, diameter: 150 mm}
  cross_lane: {from: station, to: church, length: 300 m, diameter: 100 mm}
  hill_road: {from: church, to: school, length: 380 m, diameter: 100 mm}
  mill_lane: {from: station, to: mill, length: 460 m, diameter: 125 mm}
  back_lane: {from: school, to: mill, length: 340 m, diameter: 80 mm}
