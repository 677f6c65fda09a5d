# Section V of Yang and Gunduz (2015), for papermill's -f. It fits all three experiments.
n_sensors: 10
target_counts: [4, 6, 8]
protocol_runs: 5
side: 10
harvest_min: 40
harvest_max: 60
k: 0.025
exponent: 4
max_power: .inf
fixed_power: 15.625

# The paper does not give these; docs/reading-the-paper.md has our reasons.
slot: 0.05
whole_coordinates: false
