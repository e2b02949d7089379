name: random
description: BPPLIB's randomly generated instances, from the folder given with --data
variants: [bp]
limits: {work: 100000000000}
optima: "{data}/optima.tsv"
instances:
  - {path: "{data}/random", aliases: [Randomly_Generated]}
