name: dense-hard
description: Dense instances of the hardest shape that no root bound of mt or mk settles
variants: [mbv, mt, mk, modern, bp]
limits: {work: 100000000}
instances:
  - generate: {family: dense-hard, items: [20, 32, 36, 40, 60, 100], count: 5}
