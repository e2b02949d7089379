name: switches
description: Instances on which each switch of bp pays, so that the gate guards it
variants: [bp]
limits: {work: 40000000}
instances:
  # For bounds.
  - generate: {family: schwerin-waescher, items: 200, capacity: 100000, min: 0.22, max: 0.33}
  # For fill.
  - generate: {family: schwerin-waescher, items: 150, capacity: 1000, min: 0.1, max: 0.7, seed: [2, 3]}
  # For repack.
  - generate: {family: schwerin-waescher, items: 600, capacity: 1000000, min: 0.1, max: 0.4}
  - generate: {family: schwerin-waescher, items: 60, capacity: 10000, min: 0.2, max: 0.4}
  # For forced.
  - generate: {family: chained, items: 120, capacity: 5000}
  - generate: {family: chained, items: 242, capacity: 3500}
  # For aside.
  - generate: {family: chained, items: [181, 182], capacity: 10000}
  # For seed.
  - generate: {family: schwerin-waescher, items: 240, capacity: 10000, min: 0.25, max: 0.42, seed: 2}
  # For diverse.
  - generate: {family: order, items: 27000, capacity: 10000000, min: 0.05, max: 0.15, seed: [1, 2]}
  # For exchange, smoothing and rounding.
  - generate: {family: order, items: 27000, capacity: 1000000000, min: 0.05, max: 0.15, seed: [1, 2]}
  - generate: {family: order, items: 64000, capacity: 10000000, min: 0.001, max: 0.6}
  - generate: {family: schwerin-waescher, items: 200, capacity: 100000, min: 0.2, max: 0.35}
  # For waste and subsetrow.
  - generate: {family: fractions, items: 45, capacity: 42000, max: 0.0005, seed: 6}
  # For lattice.
  - generate: {family: fractions, items: 60, capacity: 4200, max: 0.001, seed: [5, 8]}
  # For diving.
  - generate: {family: schwerin-waescher, items: 120, capacity: 1000, min: 0.15, max: 0.5, seed: [1, 3]}
  # For short.
  - generate: {family: fillers, items: 27000, capacity: 10000000, min: 0.2, max: 0.5, seed: [2, 3]}
  # For grid.
  - generate: {family: schwerin-waescher, items: 1200, capacity: 1000000, min: 0.1, max: 0.7}
  # For level.
  - generate: {family: order, items: 1000000, capacity: 1000000, min: 0.05, max: 0.2}
  # For peel.
  - generate: {family: dense-planted, items: 120, bins: 15, capacity: 100000}
  - generate: {family: dense-planted, items: 240, bins: 48, capacity: 10000}
  # For halves.
  - generate: {family: dense-planted, items: 36, bins: 6, capacity: 100000000, count: 4}
  - generate: {family: dense-planted, items: 32, bins: 4, capacity: 1000000000, count: 4}
  - generate: {family: dense-planted, items: 40, bins: 8, capacity: 1000000}
  # For enumerate and cover.
  - generate: {family: dense-planted, items: 60, bins: 15, capacity: 5000}
  - generate: {family: half-planted, items: 72, capacity: 5000}
  # For partial.
  - generate: {family: chained, items: 241, capacity: 4000, seed: 2}
  # For beam.
  - generate: {family: dense-planted, items: 240, bins: 80, capacity: 20000, seed: 2}
  - generate: {family: half-planted, items: 150, capacity: 10000, seed: 2}
  # For strong.
  - generate: {family: fractions, items: 48, capacity: 8400, max: 0.0012, seed: 30}
  # For history, and a tree of some 50 nodes or more.
  - generate: {family: schwerin-waescher, items: 100, capacity: 1000, min: 0.01, max: 0.75, seed: [157, 527]}
  - generate: {family: schwerin-waescher, items: 90, capacity: 1500, min: 0.1, max: 0.65, seed: 8271}
  - generate: {family: schwerin-waescher, items: 120, capacity: 1000, min: 0.05, max: 0.7, seed: [5757, 7762]}
  # For search, and such trees too.
  - generate: {family: fractions, items: 36, capacity: 42000, max: 0.0005, seed: [17, 21, 25, 35]}
  - generate: {family: fractions, items: 40, capacity: 42000, max: 0.002, seed: [9, 37, 43]}
  - generate: {family: fractions, items: 48, capacity: 8400, max: 0.0012, seed: [3, 10]}
  - generate: {family: fractions, items: 54, capacity: 4200, max: 0.002, seed: [57, 60]}
