name: frontier
description: Instances that bp leaves open
variants: [bp]
limits: {work: 5000000000}
instances:
  # Few bins of very many items, with too many sets to meet in the middle.
  - generate: {family: dense-planted, items: 60, bins: 3, capacity: 10000000000000000, count: 7}
  - generate: {family: dense-planted, items: 60, bins: 3, capacity: 10000000000000000, seed: [2, 3]}
  - generate: {family: dense-planted, items: 68, bins: 4, capacity: 10000000000000000, count: 6}
  - generate: {family: dense-planted, items: 96, bins: 7, capacity: 10000000000000000, count: 5}
  - generate: {family: dense-planted, items: 90, bins: 9, capacity: 10000000000000000}
  # Four items to a bin. The full bins can be listed, but hardly any set of them is a cover.
  - generate: {family: dense-planted, items: 280, bins: 70, capacity: 400000, count: 6}
  - generate: {family: dense-planted, items: 280, bins: 70, capacity: 400000, seed: [2, 3, 4, 5, 6, 7, 9, 10]}
  # Triplets with as rare a cover.
  - generate: {family: dense-planted, items: 840, bins: 280, capacity: 70000}
  # A small capacity, with thousands of lengths and no room to spare.
  - generate: {family: dense-planted, items: 4500, bins: 1500, capacity: 10000}
  - generate: {family: dense-planted, items: 6000, bins: 2000, capacity: 10000, seed: [1, 2, 3, 4]}
