# A pump lifts 90 L/s over two hills, and loses its power. Nothing protects the main.
#
# What to look for:
# - The light rotor slows within a second, and both hills fall to vapour pressure. The run warns of it.
# - "cavity_volume" at "first_hill" grows to about 50 L. When the columns meet again, the head at
#   "station" leaps to about 170 m, 2.5 times its working value.
# - A flywheel keeps the column whole:  --set "links.pump.inertia=10 kg*m2"
title: Pump trip on an unprotected rising main

defaults:
  pipe: {diameter: 300 mm, roughness: 0.1 mm, wave_speed: 1050 m/s}

nodes:
  sump: {type: reservoir, head: 2 m, elevation: 0 m}
  station: {elevation: 0 m}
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
