# The main of rising_main.yaml, with an air vessel at the station.
#
# What to look for:
# - The pump's check valve shuts at once, and the vessel feeds the main. The pressure stays positive
#   everywhere, and the water hammer becomes a slow swing.
# - The gas expands from 1.5 to 2.3 m3, so the vessel keeps a reserve of water.
# - The throttle lets water out freely and brakes its return, so the head never passes its working
#   value. Without it the head at "station" reaches 86 m:  --set nodes.station.throttle=null
title: Pump trip on a rising main with an air vessel

defaults:
  pipe: {diameter: 300 mm, roughness: 0.1 mm, wave_speed: 1050 m/s}

nodes:
  sump: {type: reservoir, head: 2 m, elevation: 0 m}
  station:
    type: air_vessel
    elevation: 0 m
    volume: 3 m3
    gas_volume: 1.5 m3
    throttle: {diameter: 150 mm, loss_in: 60, loss_out: 1.5}
  first_hill: {elevation: 32 m}
  second_hill: {elevation: 46 m}
  basin: {type: reservoir, head: 60 m, elevation: 55 m}

links:
  pump:
    type: pump
    from: sump
    to: station
    duty: {flow: 90 L/s, head: 68 m}
    efficiency: 78 %
    rated_speed: 2950 rpm
    inertia: 0.7 kg*m2
  climb: {from: station, to: first_hill, length: 840 m, profile: [[500 m, 8 m]]}
  valley: {from: first_hill, to: second_hill, length: 840 m, profile: [[250 m, 18 m], [600 m, 24 m]]}
  last: {from: second_hill, to: basin, length: 420 m, profile: [[120 m, 36 m], [330 m, 38 m]]}

events:
  - {at: 1 s, link: pump, action: trip}

analysis: {type: water_hammer, duration: 90 s, friction: unsteady}
