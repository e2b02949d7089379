name: frontier
description: Instances that bp leaves open
variants: [bp]
limits: {work: 5000000000}
instances:
  # Few bins of very many items, with too many sets to meet in the middle.
  - generate: {family: dense-planted, items: 52, bins: 2, capacity: 10000000000000000, count: 2}
  - generate: {family: dense-planted, items: 60, bins: 3, capacity: 10000000000000000, count: 7}
  - generate: {family: dense-planted, items: 90, bins: 9, capacity: 10000000000000000, count: 6}
  # Seven items to a bin. The full bins can be listed, but hardly any set of them is a cover.
  - generate: {family: dense-planted, items: 100, bins: 14, capacity: 300000000, count: 8}
  # Three and four items to a bin, with about one perfect packing among very many near misses.
  - generate: {family: dense-planted, items: 720, bins: 240, capacity: 60000, count: 6}
  - generate: {family: dense-planted, items: 240, bins: 60, capacity: 300000, count: 6}
  # A small capacity, and a gap of one bin. The optimum is not known.
  - generate: {family: fractions, items: 140, capacity: 8400, max: 0.002, seed: [1, 4, 10]}
  - generate: {family: fractions, items: 170, capacity: 8400, max: 0.002, seed: [5, 6, 7, 17, 19, 21]}
