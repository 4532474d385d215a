# A rail tank car of diesel drains through its bottom valve and a hose.
#
# Look at tank_level: it falls fast at first and at the end, where the surface is narrow, and slowly
# in between. The summary gives the time to empty, just over an hour.
# Half a bar of air on top nearly halves that:
#   --set "nodes.car.gas_pressure=0.5 bar"
title: A tank car drains by gravity
fluid: {density: 840 kg/m3, kinematic_viscosity: 4 cSt, bulk_modulus: 1.5 GPa, vapour_pressure: 1 kPa}
nodes:
  car:
    type: tank
    elevation: 1.2 m
    shape: {type: horizontal_cylinder, diameter: 3 m, length: 10.5 m}
    level: 2.8 m
  coupling: {elevation: 0.9 m}
  sump: {type: outlet, elevation: 0 m}
links:
  bottom_valve: {type: valve, from: car, to: coupling, diameter: 100 mm, loss: 3, opening: 0}
  hose: {from: coupling, to: sump, length: 8 m, diameter: 100 mm, roughness: 0.3 mm, loss: 2}
events:
  - {at: 10 s, link: bottom_valve, opening: 1, over: 15 s}
analysis: {type: rigid_column, duration: 90 min}
