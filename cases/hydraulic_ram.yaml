# A hydraulic ram uses a fall of 3 m to lift part of the water to 12 m, with no other power.
#
# What to look for:
# - After one push the ram beats by itself, every 0.8 s. The flow in "drive" builds up, "waste" shuts,
#   and the surge forces water through "delivery" into the dome.
# - The dome's air turns those pulses into a nearly even 0.18 L/s in "riser", a fifth of what the
#   spring gives.
title: Hydraulic ram

nodes:
  spring: {type: reservoir, head: 3 m, elevation: 2.5 m}
  body: {elevation: 0 m}
  drain: {type: outlet, elevation: 0 m}
  dome: {type: air_vessel, elevation: 0 m, volume: 12 L, gas_volume: 4 L}
  cistern: {type: reservoir, head: 12 m, elevation: 11.5 m}

links:
  drive: {from: spring, to: body, length: 18 m, diameter: 50 mm, roughness: 0.1 mm, loss: 0.5, wave_speed: 1200 m/s}
  waste: {type: valve, from: body, to: drain, diameter: 50 mm, loss: 8, opening: 0}
  delivery: {type: check_valve, from: body, to: dome, diameter: 40 mm, loss: 3}
  riser: {from: dome, to: cistern, length: 60 m, diameter: 25 mm, roughness: 0.01 mm, wave_speed: 400 m/s}

events:
  # A push starts the ram.
  - {at: 0.2 s, link: waste, opening: 1, over: 20 ms}
  # The flow drags the waste valve shut, and it drops open when the recoil unloads it.
  - {when: {link: waste, flow_above: 1.8 L/s}, link: waste, opening: 0, over: 10 ms}
  - {when: {node: body, pressure_below: 0 bar}, link: waste, opening: 1, over: 20 ms}

analysis: {type: water_hammer, duration: 30 s, time_step: 1 ms, friction: unsteady}
