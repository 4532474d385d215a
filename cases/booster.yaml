# A variable-speed booster holds the pressure at the far end of its main, while the demand there
# rises by half.
#
# What to look for:
# - The run starts on the set point: "pump_speed" is whatever gives 4 bar at the village.
# - The pressure sags as the demand rises, and the controller brings it back.
# - The main delays what the controller sees, so a quicker one sags less but overshoots:
#     --set "controllers.hold.integral_time=0.2 s"
title: A booster that holds a far pressure
nodes:
  well: {type: reservoir, head: 12 m, elevation: 8 m}
  station: {elevation: 8 m}
  village: {elevation: 31 m, demand: 30 L/s}
links:
  pump:
    type: pump
    from: well
    to: station
    curve: [[0 L/s, 92 m], [45 L/s, 76 m], [75 L/s, 48 m]]
    npsh_required: [[10 L/s, 2 m], [45 L/s, 3.5 m], [75 L/s, 7 m]]
    check_valve: true
  main: {from: station, to: village, length: 1.8 km, size: DN200 sch 40, material: steel, roughness: 0.1 mm}
controllers:
  hold:
    measure: {node: village, pressure: 4 bar}
    link: pump
    drives: speed
    gain: 1e-7              # of the speed for each pascal: 1 % for each bar
    integral_time: 2 s
    between: [0.4, 1.05]
events:
  - {at: 5 s, node: village, demand: 45 L/s, over: 20 s}
analysis: {type: water_hammer, duration: 150 s}
