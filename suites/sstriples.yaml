name: sstriples
description: da Silva and Schouery's triplets in BPPLIB, from the folder given with --data
variants: [bp]
limits: {work: 100000000000}
optima: "{data}/optima.tsv"
instances:
  - {path: "{data}/sstriples-216", aliases: [SSTriples], prefix: N216W, optimum: 72}
  - {path: "{data}/sstriples-405", aliases: [SSTriples], prefix: N405W, optimum: 135}
  - {path: "{data}/sstriples-648", aliases: [SSTriples], prefix: N648W, optimum: 216}
