# How likely is a factory's sudden shut-off to exceed the main's rating, when neither the wave speed
# nor the demands are well known? Run it with "pipewave sweep".
#
# Look at the share of runs past the limits, and at the percentiles. "pipewave run" takes the mean
# case alone, which passes: a single run would have called the main safe.
title: Uncertain wave speed and demand
defaults:
  pipe: {diameter: 250 mm, roughness: 0.1 mm, wave_speed: 1050 m/s, rating: 12 bar}
nodes:
  tower: {type: reservoir, head: 62 m}
  street: {elevation: 8 m, demand: 15 L/s}
  factory: {elevation: 4 m, demand: 24 L/s}
links:
  trunk: {from: tower, to: street, length: 1.4 km}
  spur: {from: street, to: factory, length: 700 m}
events:
  - {at: 1 s, node: factory, demand: 0, over: 2 s}
analysis: {type: water_hammer, duration: 20 s}
sweep:
  samples: 1000
  seed: 1
  vary:
    defaults.pipe.wave_speed: {normal: [1050 m/s, 80 m/s]}
    nodes.street.demand: {uniform: [2 L/s, 28 L/s]}
    nodes.factory.demand: {uniform: [16 L/s, 32 L/s]}
