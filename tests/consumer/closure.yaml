# No friction, 1 m/s and an instant closure: the 10 bar at the valve rises by rho*a*v = 9 bar.
fluid: {density: 1000 kg/m3}
nodes:
  upper: {type: reservoir, elevation: 0 m, pressure: 10 bar}
  gate: {elevation: 0 m}
  lower: {type: reservoir, head: 0 m}
links:
  main: {from: upper, to: gate, length: 900 m, diameter: 1 m, friction_factor: 0, wave_speed: 900 m/s}
  valve: {type: valve, from: gate, to: lower, initial_flow: 0.7853981634 m3/s}
events:
  - {at: 0.5 s, link: valve, opening: 0}
analysis: {type: water_hammer, duration: 6 s, time_step: 10 ms}
