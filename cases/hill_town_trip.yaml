network: hill_town.inp
defaults: {pipe: {wave_speed: 400 m/s}}
links: {pump: {inertia: 2 kg*m2, rated_speed: 2900 rpm, efficiency: 75 %}, reducer: {stroke_time: 20 s}}
events: [{at: 1 s, link: pump, action: trip}]
analysis: {type: water_hammer, duration: 60 s}
