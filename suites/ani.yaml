name: ani
description: BPPLIB's augmented non-IRUP instances, from the folder given with --data
variants: [bp]
limits: {work: 100000000000}
optima: "{data}/optima.tsv"
instances:
  - {path: "{data}/ani-201", aliases: [ANI], prefix: "201_2500_NR", optimum: 66}
  - {path: "{data}/ani-402", aliases: [ANI], prefix: "402_10000_NR", optimum: 133}
  - {path: "{data}/ani-600", aliases: [ANI], prefix: "600_20000_NR", optimum: 199}
  - {path: "{data}/ani-801", aliases: [ANI], prefix: "801_40000_NR", optimum: 266}
  - {path: "{data}/ani-1002", aliases: [ANI], prefix: "1002_80000_NR", optimum: 333}
