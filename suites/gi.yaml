name: gi
description: Gschwind and Irnich's instances in BPPLIB, from the folder given with --data
variants: [bp]
limits: {work: 100000000000}
optima: "{data}/optima.tsv"
instances:
  - {path: "{data}/gi", aliases: [Irnich]}
