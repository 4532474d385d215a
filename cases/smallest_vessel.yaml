# The least gas in an air vessel that keeps a rising main above atmospheric pressure at its knoll
# when the pump trips.
#
# Look at Solved for the gas volume at the start, and at Ranges for the most that it expands to: the
# vessel must hold that, with a reserve of water.
# A slightly negative pressure is often accepted, and needs a smaller vessel:
#   --set "solve.until.pressure_min=-0.3 bar"
title: The smallest air vessel
defaults:
  pipe: {diameter: 300 mm, roughness: 0.1 mm, wave_speed: 1000 m/s}
nodes:
  sump: {type: reservoir, head: 2 m}
  station: {type: air_vessel, throttle: {diameter: 150 mm, loss_in: 40, loss_out: 1.5}}
  knoll: {elevation: 36 m}
  top: {type: reservoir, head: 55 m, elevation: 50 m}
links:
  pump: {type: pump, from: sump, to: station, duty: {flow: 85 L/s, head: 62 m}, efficiency: 78 %, rated_speed: 2950 rpm, inertia: 0.6 kg*m2}
  lower: {from: station, to: knoll, length: 1.2 km}
  upper: {from: knoll, to: top, length: 1 km}
events:
  - {at: 1 s, link: pump, action: trip}
analysis: {type: water_hammer, duration: 90 s}
solve: {vary: nodes.station.gas_volume, between: [20 L, 5 m3], until: {node: knoll, pressure_min: 0 bar}}
