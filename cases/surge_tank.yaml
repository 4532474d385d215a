# A power station rejects its load: the gate shuts in 8 s, and a surge tank takes the tunnel's flow.
#
# What to look for:
# - The level in "shaft" swings with the period 2*pi*sqrt(L*As/(g*A)) = 211 s. It first rises 12.6 m
#   above the lake; without friction it would be v*sqrt(L*A/(g*As)) = 14.2 m.
# - The tank reflects the water hammer. The penstock rings with 4L/a = 1.2 s on top of the slow swing,
#   and the tunnel feels the swing alone.
# - A throttle damps the swing:
#     --set "nodes.shaft.throttle={diameter: 1.2 m, loss_in: 1.5, loss_out: 1.5}"
title: Load rejection on a penstock with a surge tank
fluid: {name: water, temperature: 8 degC}

nodes:
  lake: {type: reservoir, head: 420 m, elevation: 395 m}
  shaft: {type: tank, elevation: 385 m, diameter: 6 m, max_level: 55 m}
  turbine: {elevation: 240 m}
  tailwater: {type: reservoir, head: 238 m}

links:
  tunnel: {from: lake, to: shaft, length: 2.4 km, diameter: 2.8 m, manning: 0.013, wave_speed: 1200 m/s}
  penstock: {from: shaft, to: turbine, length: 360 m, diameter: 2 m, roughness: 0.1 mm, wave_speed: 1200 m/s}
  gate: {type: valve, from: turbine, to: tailwater, initial_flow: 12 m3/s}

events:
  - {at: 5 s, link: gate, opening: 0, over: 8 s}

analysis: {type: water_hammer, duration: 10 min, friction: unsteady}
