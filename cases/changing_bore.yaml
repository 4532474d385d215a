# A tank empties through three bores in a row, with the fittings between them.
#
# What to look for, best in the report's grade lines:
# - Where the water enters the narrow "throat", four metres of its pressure head turn into velocity.
#   See pipes/static_pressure_from.
# - The diffuser gives back most of the throat's velocity head. A sudden step loses it, and the flow falls:
#   --set "links.throat.fittings.1={type: expansion, diameter: 125 mm}"
title: A line of changing bore
defaults:
  pipe: {material: steel, friction_law: altshul}
nodes:
  tank: {type: reservoir, head: 9 m, elevation: 2 m}
  narrowing: {elevation: 1.5 m}
  widening: {elevation: 1.5 m}
  spout: {type: outlet, elevation: 1 m}
links:
  feed: {from: tank, to: narrowing, length: 14 m, diameter: 100 mm, fittings: [entrance, {type: bend, count: 2}, {type: gate, opening: 75 %}]}
  throat:
    from: narrowing
    to: widening
    length: 2 m
    diameter: 65 mm
    fittings: [{type: contraction, diameter: 100 mm}, {type: diffuser, diameter: 125 mm, angle: 10 deg}]
  tail: {from: widening, to: spout, length: 18 m, diameter: 125 mm, fittings: [elbow]}
