name: ai
description: BPPLIB's augmented IRUP instances, from the folder given with --data
variants: [bp]
limits: {work: 100000000000}
optima: "{data}/optima.tsv"
instances:
  - {path: "{data}/ai-201", aliases: [AI], prefix: "201_2500_DI", optimum: 65}
  - {path: "{data}/ai-402", aliases: [AI], prefix: "402_10000_DI", optimum: 132}
  - {path: "{data}/ai-600", aliases: [AI], prefix: "600_20000_DI", optimum: 198}
  - {path: "{data}/ai-801", aliases: [AI], prefix: "801_40000_DI", optimum: 265}
  - {path: "{data}/ai-1002", aliases: [AI], prefix: "1002_80000_DI", optimum: 332}
