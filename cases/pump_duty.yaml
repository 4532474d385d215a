# A pump lifts warm water from a pit. The case finds the speed at which it gives 20 L/s.
#
# What to look for:
# - Solved gives the speed, and Pump the power and the NPSH available and required.
# - Throttling to the same flow at full speed takes about half as much power again:
#   --set "solve={vary: links.throttle.opening, between: [0.05, 1], until: {link: pump, flow: 20 L/s}}"
# - Solving for links.pump.trim cuts the impeller instead. At 85 degC the pump cavitates, and says so.
title: Speed control of a pump on a suction lift
fluid: {name: water, temperature: 45 degC}
defaults:
  pipe: {material: used_steel}
nodes:
  pit: {type: reservoir, head: 0 m, elevation: -1 m}
  inlet: {elevation: 3.5 m}
  outlet: {elevation: 3.5 m}
  riser: {elevation: 3.5 m}
  tank: {type: reservoir, head: 17 m, elevation: 15 m}
links:
  suction: {from: pit, to: inlet, length: 9 m, diameter: 150 mm, fittings: [strainer, bend]}
  pump:
    type: pump
    from: inlet
    to: outlet
    rated_speed: 2900 rpm
    curve: [[0, 36 m], [12 L/s, 35 m], [24 L/s, 31 m], [36 L/s, 22 m]]
    efficiency: [[0, 0], [12 L/s, 58 %], [24 L/s, 76 %], [36 L/s, 68 %]]
    npsh_required: [[12 L/s, 2.2 m], [24 L/s, 3.4 m], [36 L/s, 6 m]]
  throttle: {type: valve, from: outlet, to: riser, kv: 300}
  delivery: {from: riser, to: tank, length: 140 m, diameter: 125 mm, fittings: [check_valve, {type: bend, count: 3}, exit]}
solve: {vary: links.pump.speed, between: [0.7, 1], until: {link: pump, flow: 20 L/s}}
