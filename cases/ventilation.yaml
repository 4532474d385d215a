# A fan blows through a rectangular duct with three openings, each of which is to give the same air.
#
# What to look for:
# - Solved gives the fan's speed that leaves 90 Pa at the last opening.
# - The total pressure falls along the duct, but the static pressure rises from opening to opening as
#   the air slows: see pipes/static_pressure_to. "pipewave calc duct_opening" sizes each from it.
# - A duct that years of dust have roughened needs a faster fan:
#   --set "defaults.pipe={roughness: 3 mm, width: 400 mm, height: 250 mm}"
title: A fan and a manifold
fluid: air
defaults:
  pipe: {material: sheet_steel, friction_law: altshul, width: 400 mm, height: 250 mm}
nodes:
  outside: {type: reservoir, pressure: 0 Pa}
  plenum: {}
  first: {demand: 1000 Nm3/h}
  second: {demand: 1000 Nm3/h}
  third: {demand: 1000 Nm3/h}
links:
  fan: {type: pump, from: outside, to: plenum, curve: [[0, 340 Pa], [3000 m3/h, 260 Pa], [5000 m3/h, 90 Pa]], efficiency: 68 %}
  main: {from: plenum, to: first, length: 22 m, fittings: [{type: elbow, count: 2}]}
  middle: {from: first, to: second, length: 6 m}
  end: {from: second, to: third, length: 6 m}
solve: {vary: links.fan.speed, between: [0.8, 1.5], until: {node: third, pressure: 90 Pa}}
