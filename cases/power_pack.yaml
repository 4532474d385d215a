# A gear pump works against a throttle, with a relief valve beside it.
#
# What to look for:
# - The pump's flow barely depends on the pressure. The throttle passes part of it, and the relief
#   valve takes the rest at just over its setting of 90 bar.
# - With a wider throttle the relief valve seats, and the throttle alone sets the pressure:
#   --set "links.throttle.diameter=2.4 mm"
title: A gear pump, a throttle and a relief valve
fluid: {name: industrial_30, temperature: 45 degC}
nodes:
  tank: {type: reservoir, head: 0 m}
  manifold: {}
  load: {}
links:
  pump: {type: displacement_pump, from: tank, to: manifold, displacement: 14 cm3, rated_speed: 1440 rpm, leakage: 0.015 L/min/bar, efficiency: 90 %}
  relief: {type: relief_valve, from: manifold, to: tank, diameter: 5 mm, loss: 5, set_pressure: 90 bar, full_open_pressure: 100 bar}
  hose: {from: manifold, to: load, length: 4 m, diameter: 10 mm, material: rubber_hose}
  throttle: {type: orifice, from: load, to: tank, diameter: 1.6 mm}
