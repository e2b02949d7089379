name: hard
description: Instances on which modern and bp must search
variants: [modern, bp]
limits: {work: 40000000}
instances:
  # Triplets that fill every bin.
  - generate: {family: dense-planted, items: 96, bins: 32, capacity: 10000, count: 6}
  - generate: {family: dense-planted, items: 120, bins: 40, capacity: 10000, count: 6}
  - generate: {family: dense-planted, items: 162, bins: 54, capacity: 10000, count: 6}
  # Perfect packings of four items to a bin, with few full columns to choose from.
  - generate: {family: dense-planted, items: 40, bins: 10, capacity: 5000, count: 6}
  - generate: {family: dense-planted, items: 52, bins: 13, capacity: 20000, count: 6}
  # The optimum is one bin above the value of the linear relaxation, which is a whole number.
  - generate: {family: half-planted, items: 54, capacity: 8000, count: 6}
  - generate: {family: half-planted, items: 72, capacity: 10000, count: 6}
  - generate: {family: half-planted, items: 120, capacity: 15000, count: 6}
