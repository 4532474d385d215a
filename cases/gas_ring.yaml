# A station feeds natural gas at 4 bar into a ring with three customers, one of them up a hill.
#
# What to look for:
# - The pressure falls ever faster along a pipe, as the gas expands. The works is fed from both sides.
# - With the southern half shut, all must go round by the north, and the bakery gets under 2 bar:
#   --set links.south.status=closed
title: A medium-pressure gas ring
fluid: {name: natural_gas, temperature: 8 degC}
defaults:
  pipe: {diameter: 110 mm, material: polyethylene, friction_law: altshul}
nodes:
  station: {type: reservoir, pressure: 4 bar, position: [0, 0]}
  estate: {demand: 700 Nm3/h, elevation: 90 m, position: [1400, 1100]}
  works: {demand: 1500 Nm3/h, elevation: 20 m, position: [3200, 200]}
  bakery: {demand: 400 Nm3/h, position: [1500, -900]}
links:
  north: {from: station, to: estate, length: 1.9 km}
  hill: {from: estate, to: works, length: 2.2 km}
  south: {from: station, to: bakery, length: 1.8 km}
  river: {from: bakery, to: works, length: 2.1 km}
