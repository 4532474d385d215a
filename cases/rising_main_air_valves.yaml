# The main of rising_main.yaml, with an air valve on each hill.
#
# What to look for:
# - The valves admit air ("air_volume") and hold the hills at atmospheric pressure. Between them the
#   pressure still falls to about -6 m, but no cavity forms.
# - The small vents keep the air as a cushion, so the peak is about 130 m. The slam as the last air leaves
#   depends on the grid, and a warning gives its spread.
# - Large vents let the columns slam together, and the peak is worse than with no valves:
#     --set "defaults.air_valve.outflow_diameter=80 mm"
title: Pump trip on a rising main with air valves

defaults:
  pipe: {diameter: 300 mm, roughness: 0.1 mm, wave_speed: 1050 m/s}
  air_valve: {inflow_diameter: 80 mm, outflow_diameter: 5 mm}

nodes:
  sump: {type: reservoir, head: 2 m, elevation: 0 m}
  station: {elevation: 0 m}
  first_hill: {type: air_valve, elevation: 32 m}
  second_hill: {type: air_valve, elevation: 46 m}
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
