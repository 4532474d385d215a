# An air receiver at 10 bar is vented through a valve that opens after two seconds.
#
# What to look for:
# - The valve is choked until the pressure is down to 0.9 bar, and so far the fall is nearly exponential.
# - The air left inside cools as it expands. If the walls kept it warm, venting would take longer:
#   --set nodes.receiver.exponent=1
title: Blowdown of an air receiver
fluid: air
nodes:
  receiver: {type: receiver, volume: 900 L, pressure: 10 bar, exponent: 1.3}
  yard: {type: outlet}
links:
  vent: {type: valve, from: receiver, to: yard, diameter: 20 mm, loss: 2.5, opening: 0}
events:
  - {at: 2 s, link: vent, opening: 1, over: 0.5 s}
analysis: {type: rigid_column, duration: 80 s}
