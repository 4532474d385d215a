# A siphon draws a pond down over its bank.
#
# Look at tank_level and flow: the flow eases as the pond falls, and stops at once when air enters
# the mouth (siphon_break). The summary gives the vacuum at the crest.
# Over a higher bank the crest reaches its vacuum limit first, and much of the pond stays:
#   --set "links.siphon.crest.elevation=17.1 m"
title: A siphon over a bank
nodes:
  pond: {type: tank, elevation: 10 m, volume_curve: [[0 m, 0 m3], [1 m, 300 m3], [3 m, 1500 m3]], level: 2.8 m}
  ditch: {type: reservoir, head: 8 m}
links:
  siphon:
    type: siphon
    from: pond
    to: ditch
    length: 45 m
    diameter: 200 mm
    roughness: 0.05 mm
    loss: 4
    inlet: 10.4 m
    crest: {elevation: 14 m, distance: 15 m, loss: 2.2}
    vacuum_limit: 7.5 m
analysis: {type: rigid_column, duration: 6 h}
