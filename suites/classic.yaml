name: classic
description: The 1,615 classic BPPLIB instances, from the folder given with --data
variants: [bp]
limits: {work: 100000000000}
optima: "{data}/optima.tsv"
instances:
  - path: "{data}/falkenauer-u"
  - path: "{data}/falkenauer-t"
  - path: "{data}/scholl-1"
  - path: "{data}/scholl-2"
  - path: "{data}/scholl-3"
  # Archivers decode the umlaut in several ways.
  - {path: "{data}/waescher", aliases: [Wäscher, Wascher]}
  - path: "{data}/schwerin-1"
  - path: "{data}/schwerin-2"
  - path: "{data}/hard28"
