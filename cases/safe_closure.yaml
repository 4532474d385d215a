# The quickest closure that keeps a gravity main within its pressure class.
#
# Look at the summary: Solved gives the closing time, and Limits shows the margin at zero. The table
# "trials" in the results has the peak for each time that was tried.
# A butterfly valve throttles earlier in its travel, so it may shut sooner:
#   --set "links.valve.characteristic=butterfly"
title: The quickest safe closure
nodes:
  lake: {type: reservoir, head: 75 m}
  gate: {elevation: 5 m}
  works: {type: reservoir, head: 8 m}
links:
  main: {from: lake, to: gate, length: 3 km, diameter: 400 mm, roughness: 0.2 mm, wave_speed: 1050 m/s, rating: 12 bar}
  valve: {type: valve, from: gate, to: works, diameter: 250 mm, loss: 12}
events:
  - {at: 1 s, link: valve, opening: 0}
analysis: {type: water_hammer, duration: 240 s}
solve: {vary: events.0.over, between: [5 s, 200 s], until: {link: main, pressure_max: 12 bar}}
